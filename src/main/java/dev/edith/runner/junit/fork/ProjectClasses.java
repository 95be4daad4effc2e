package dev.edith.runner.junit.fork;

import dev.edith.runner.junit.boot.Callbacks;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.instrument.ClassFileTransformer;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSigner;
import java.security.CodeSource;
import java.security.ProtectionDomain;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The instrumented bytecode of the project's classes and tests. As a transformer, it also sees the
 * system class loader take one of them, which it would keep for the life of the JVM.
 */
final class ProjectClasses implements ClassFileTransformer {
  record Definition(byte[] bytes, CodeSource source) {}

  private static final String BOOT = Callbacks.class.getPackageName() + ".";

  private final List<String> folders;
  private final Map<String, URL> urls = new HashMap<>();
  private final Instrumenter instrumenter;
  private final Map<String, Optional<Definition>> unchanged = new ConcurrentHashMap<>();
  private volatile Set<String> changed = Set.of();
  private volatile boolean bypassed;

  /** The folders are in the order of the class path. */
  ProjectClasses(List<String> folders, Instrumenter instrumenter) throws IOException {
    this.folders = folders;
    this.instrumenter = instrumenter;
    for (String folder : folders) {
      urls.put(folder, Path.of(folder).toUri().toURL());
    }
  }

  /** The classes, by their binary names, that must be read anew. */
  void setChanged(Set<String> names) {
    changed = names;
  }

  boolean wasBypassed() {
    return bypassed;
  }

  Optional<Definition> find(String name) {
    if (changed.contains(name)) {
      return read(name);
    }
    Optional<Definition> known = unchanged.get(name);
    if (known == null) {
      known = read(name);
      // Names that tests make up, as for mocks, must not pile up.
      if (known.isPresent() || name.indexOf('$') < 0) {
        unchanged.put(name, known);
      }
    }
    return known;
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] bytes) {
    if (redefined != null
        || name == null
        || name.startsWith("java/")
        || !ClassLoader.getSystemClassLoader().equals(loader)) {
      return null;
    }
    for (String folder : folders) {
      if (new File(folder, name + ".class").isFile()) {
        bypassed = true;
        return instrumenter.instrument(bytes);
      }
    }
    return null;
  }

  private Optional<Definition> read(String name) {
    for (String folder : name.startsWith(BOOT) ? List.<String>of() : folders) {
      File file = new File(folder, name.replace('.', '/') + ".class");
      if (file.isFile()) {
        try {
          return Optional.of(
              new Definition(
                  instrumenter.instrument(Files.readAllBytes(file.toPath())),
                  new CodeSource(urls.get(folder), (CodeSigner[]) null)));
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
    }
    return Optional.empty();
  }
}
