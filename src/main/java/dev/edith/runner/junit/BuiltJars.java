package dev.edith.runner.junit;

import dev.edith.runner.junit.model.Compilation;
import dev.edith.runner.junit.model.Jvm;
import dev.edith.runner.junit.model.Suite;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/**
 * The jars that the build makes. The child makes none, so the folders from which their classes came
 * stand in for them, before a copy of the jar for its other files.
 */
final class BuiltJars {
  private final Map<String, List<String>> standIns = new HashMap<>();

  /** {@code entries} are all those of the paths on which compilers and tests look for classes. */
  BuiltJars(BuildOutputs outputs, List<String> entries, List<Compilation> compilations)
      throws IOException {
    for (String jar : entries.stream().filter(outputs::contains).distinct().toList()) {
      Set<String> origins = jar.endsWith(".jar") ? origins(jar, compilations) : null;
      if (origins != null) {
        List<String> standIn = new ArrayList<>(origins);
        Path folder = Files.createDirectory(outputs.scratch().resolve("jar-" + standIns.size()));
        standIn.add(Files.copy(Path.of(jar), folder.resolve(new File(jar).getName())).toString());
        standIns.put(jar, standIn);
      }
    }
  }

  Compilation replacedIn(Compilation real) {
    return new Compilation(
        inOptions(real.options()),
        inClassPath(real.classPath()),
        real.sources(),
        real.output(),
        real.kotlinCompiler());
  }

  Suite replacedIn(Suite real) {
    Jvm jvm = real.jvm();
    return real.in(
        jvm.with(inOptions(jvm.options()), inClassPath(jvm.classPath()), jvm.environment()));
  }

  private List<String> inClassPath(List<String> entries) {
    return entries.stream()
        .flatMap(entry -> standIns.getOrDefault(entry, List.of(entry)).stream())
        .distinct()
        .toList();
  }

  /** On a module path, only a folder that is a whole module can stand in. */
  private List<String> inOptions(List<String> options) {
    List<String> replaced = new ArrayList<>(options);
    standIns.forEach(
        (jar, standIn) -> {
          if (standIn.size() == 2 && new File(standIn.get(0), "module-info.class").exists()) {
            replaced.replaceAll(option -> option.replace(jar, standIn.get(0)));
          }
        });
    return replaced;
  }

  /** Null unless each class in the jar is just as a compiler left it. */
  private static @Nullable Set<String> origins(String jar, List<Compilation> compilations) {
    Set<String> origins = new LinkedHashSet<>();
    try (ZipFile zip = new ZipFile(jar)) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        String name = entry.getName();
        if (name.endsWith(".class") && !name.endsWith("module-info.class")) {
          byte[] packed = zip.getInputStream(entry).readAllBytes();
          Stream<String> folders = compilations.stream().map(Compilation::output);
          String origin = folders.filter(it -> has(it, name, packed)).findFirst().orElse(null);
          if (origin == null) {
            return null;
          }
          origins.add(origin);
        }
      }
      return origins;
    } catch (IOException e) {
      return null;
    }
  }

  private static boolean has(String folder, String name, byte[] content) {
    try {
      return Arrays.equals(Files.readAllBytes(Path.of(folder, name)), content);
    } catch (IOException e) {
      return false;
    }
  }
}
