package dev.edith.runner.junit;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.jr.ob.JSON;
import dev.edith.runner.junit.boot.Bootstrap;
import dev.edith.runner.junit.boot.Callbacks;
import dev.edith.runner.junit.model.JavaProject;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.ClassNode;

/** Writes the small jar through which other JVMs load the runner from edith's own class path. */
final class BootJar {
  private BootJar() {}

  static Path write(Path scratch) throws IOException {
    Files.write(
        scratch.resolve(Bootstrap.CLASS_PATH),
        Stream.of(
                Bootstrap.class, ClassReader.class, ClassNode.class, JsonFactory.class, JSON.class)
            .map(type -> type.getProtectionDomain().getCodeSource().getLocation().toString())
            .distinct()
            .toList());
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
    manifest.getMainAttributes().putValue("Premain-Class", Bootstrap.class.getName());
    manifest.getMainAttributes().putValue("Can-Retransform-Classes", "true");
    Path jar = JavaProject.bootJar(scratch);
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar), manifest)) {
      for (Class<?> type : List.of(Bootstrap.class, Callbacks.class, Callbacks.Skip.class)) {
        String name = type.getName().replace('.', '/') + ".class";
        out.putNextEntry(new JarEntry(name));
        try (InputStream in = requireNonNull(type.getResourceAsStream("/" + name))) {
          in.transferTo(out);
        }
      }
    }
    return jar;
  }
}
