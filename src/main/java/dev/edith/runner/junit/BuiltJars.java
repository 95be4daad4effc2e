package dev.edith.runner.junit;

import dev.edith.runner.junit.model.Jvm;
import dev.edith.runner.junit.model.PackedJvm;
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
import java.util.Optional;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/**
 * The jars that the build makes. The folders from which their classes came stand in for them,
 * before a copy of the jar for its other files, unless the tests need a {@link PackedJvm}.
 */
final class BuiltJars {
  private final Map<String, PackedJvm.Jar> jars = new HashMap<>();

  /** The {@code entries} are the working copy's files in which compilers and tests seek classes. */
  BuiltJars(List<String> entries, List<String> classFolders, Path scratch) throws IOException {
    for (String jar : entries) {
      List<String> folders = jar.endsWith(".jar") ? origins(jar, classFolders) : null;
      if (folders != null) {
        Path folder = Files.createDirectory(scratch.resolve("jar-" + jars.size()));
        Path copy = Files.copy(Path.of(jar), folder.resolve(new File(jar).getName()));
        jars.put(jar, new PackedJvm.Jar(jar, copy.toString(), folders));
      }
    }
  }

  boolean canStandIn(String jar) {
    return jars.containsKey(jar);
  }

  /** Changes the two lists of a compiler or a JVM. */
  void replaceIn(List<String> options, List<String> classPath) {
    Set<String> entries = new LinkedHashSet<>();
    for (String entry : classPath) {
      PackedJvm.Jar jar = jars.get(entry);
      entries.addAll(jar == null ? List.of() : jar.folders());
      entries.add(jar == null ? entry : jar.copy());
    }
    classPath.clear();
    classPath.addAll(entries);
    jars.forEach(
        (path, jar) -> {
          // On a module path, only a folder that is a whole module can stand in.
          List<String> folders = jar.folders();
          if (folders.size() == 1 && new File(folders.get(0), "module-info.class").exists()) {
            options.replaceAll(option -> option.replace(path, folders.get(0)));
          }
        });
  }

  /** Likewise for the JVM of a suite, and returns the other way to start that. */
  PackedJvm replaceIn(Jvm jvm) {
    Jvm packed =
        new Jvm(
            jvm.home(),
            new ArrayList<>(jvm.options()),
            new ArrayList<>(jvm.classPath()),
            jvm.folder(),
            jvm.environment());
    List<PackedJvm.Jar> used = jvm.searchPath().filter(this::canStandIn).map(jars::get).toList();
    // A fork knows the project's classes by their folders, wherever it loads them from.
    used.forEach(jar -> jvm.classPath().add(jar.path()));
    replaceIn(jvm.options(), jvm.classPath());
    return new PackedJvm(packed, used, jvm.modulePath().anyMatch(this::canStandIn));
  }

  /** Null unless each class in the jar is just as a compiler left it. */
  private static @Nullable List<String> origins(String jar, List<String> folders) {
    Set<String> origins = new LinkedHashSet<>();
    try (ZipFile zip = new ZipFile(jar)) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        String name = entry.getName();
        if (name.endsWith(".class") && !name.endsWith("module-info.class")) {
          byte[] packed = zip.getInputStream(entry).readAllBytes();
          Optional<String> origin =
              folders.stream().filter(it -> has(it, name, packed)).findFirst();
          if (origin.isEmpty()) {
            return null;
          }
          origins.add(origin.get());
        }
      }
      return new ArrayList<>(origins);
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
