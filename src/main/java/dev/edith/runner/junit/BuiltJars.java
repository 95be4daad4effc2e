package dev.edith.runner.junit;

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
 * The jars that the build makes. The child makes none, so the folders from which their classes came
 * stand in for them, before a copy of the jar for its other files.
 */
final class BuiltJars {
  private final Map<String, List<String>> standIns = new HashMap<>();

  /**
   * {@code entries} are the files of the working copy in which compilers and tests seek classes.
   */
  BuiltJars(List<String> entries, List<String> classFolders, Path scratch) throws IOException {
    for (String jar : entries) {
      List<String> standIn = jar.endsWith(".jar") ? origins(jar, classFolders) : null;
      if (standIn != null) {
        Path folder = Files.createDirectory(scratch.resolve("jar-" + standIns.size()));
        standIn.add(Files.copy(Path.of(jar), folder.resolve(new File(jar).getName())).toString());
        standIns.put(jar, standIn);
      }
    }
  }

  /** Changes the two lists of a compiler or a JVM. */
  void replaceIn(List<String> options, List<String> classPath) {
    Set<String> entries = new LinkedHashSet<>();
    classPath.forEach(entry -> entries.addAll(standIns.getOrDefault(entry, List.of(entry))));
    classPath.clear();
    classPath.addAll(entries);
    standIns.forEach(
        (jar, standIn) -> {
          // On a module path, only a folder that is a whole module can stand in.
          if (standIn.size() == 2 && new File(standIn.get(0), "module-info.class").exists()) {
            options.replaceAll(option -> option.replace(jar, standIn.get(0)));
          }
        });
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
