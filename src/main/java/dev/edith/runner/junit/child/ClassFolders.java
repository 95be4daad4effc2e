package dev.edith.runner.junit.child;

import static dev.edith.runner.junit.model.JavaProject.STALE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.edith.runner.junit.model.JavaProject;
import dev.edith.runner.junit.model.SourceFinder;
import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The build's output folders in the working copy. A mutant's classes are written there while its
 * tests run, so that a subprocess, or a test that reads class files, sees the mutant too.
 */
final class ClassFolders {
  private record Version(FileTime mtime, long size) {}

  private final JavaProject project;
  private final SourceFinder sources;

  /** For each file that the baseline left, where its copy lies. */
  private final Map<Path, Path> copies = new HashMap<>();

  /** The version in which each file was last seen to equal its copy. */
  private final Map<Path, Version> verified = new HashMap<>();

  private final Set<Path> written = new HashSet<>();

  ClassFolders(JavaProject project, Path scratch) throws IOException {
    this.project = project;
    sources = SourceFinder.of(project.sources());
    Path snapshot = scratch.resolve(JavaProject.SNAPSHOT);
    for (Path copy : list(snapshot).keySet()) {
      copies.put(Path.of(project.root()).resolve(snapshot.relativize(copy)), copy);
    }
  }

  /** What the baseline left in that file; null if it left none. */
  byte @Nullable [] original(Path file) throws IOException {
    Path copy = copies.get(file);
    return copy == null ? null : Files.readAllBytes(copy);
  }

  /**
   * What a test depends on by using that path: the source of a class, which is empty if unknown,
   * and the whole project for a package, whose classes it may list.
   */
  Path originOf(Path file) throws IOException {
    String folder = project.folders().stream().filter(file::startsWith).findFirst().orElse(null);
    if (folder == null || file.equals(Path.of(folder))) {
      return file;
    } else if (!isClass(file) || !copies.containsKey(file)) {
      return Files.isDirectory(file) ? Path.of(project.root()) : file;
    }
    return Path.of(sources.find(folder, requireNonNull(original(file))));
  }

  /** The sources of the classes that name the class in that file, as those do that inline it. */
  Set<String> sourcesMentioning(Path file) throws IOException {
    String outermost = String.join("", classNames(Set.of(file))).replaceFirst("\\$.*", "");
    Set<String> found = new HashSet<>();
    for (Path each : copies.keySet()) {
      if (isClass(each)
          && new String(original(each), UTF_8).contains(outermost.replace('.', '/'))) {
        found.add(originOf(each).toString());
      }
    }
    return found;
  }

  /** The files that differ from the baseline's. Of new files, only classes count. */
  Set<Path> differing() throws IOException {
    Map<Path, Version> now = new HashMap<>();
    for (String folder : project.folders()) {
      now.putAll(list(Path.of(folder)));
    }
    Set<Path> differing = new HashSet<>();
    for (Path file : copies.keySet()) {
      Version version = now.remove(file);
      if (version == null) {
        differing.add(file);
      } else if (!version.equals(verified.get(file))) {
        if (Arrays.equals(Files.readAllBytes(file), original(file))) {
          verified.put(file, version);
        } else {
          differing.add(file);
        }
      }
    }
    now.keySet().stream().filter(ClassFolders::isClass).forEach(differing::add);
    return differing;
  }

  /** Undoes what the real build has made of another mutant, and what tests have changed. */
  void restore() throws IOException {
    written.addAll(differing());
    undo();
  }

  /** Null removes the file. */
  void write(Path file, byte @Nullable [] content) throws IOException {
    written.add(file);
    put(file, content);
  }

  /** Undoes every {@link #write}. */
  void undo() throws IOException {
    for (Path file : written) {
      byte[] original = original(file);
      put(file, original);
      if (original != null) {
        verified.put(file, new Version(STALE, original.length));
      }
    }
    written.clear();
  }

  /** The binary names of the classes among these files. */
  Set<String> classNames(Set<Path> files) {
    Set<String> names = new HashSet<>();
    for (Path file : files) {
      for (String folder : project.folders()) {
        if (file.startsWith(folder) && isClass(file)) {
          String path = Path.of(folder).relativize(file).toString();
          names.add(path.substring(0, path.lastIndexOf('.')).replace('/', '.'));
        }
      }
    }
    return names;
  }

  private static boolean isClass(Path file) {
    return file.toString().endsWith(".class");
  }

  /** The old file is unlinked first, as some file systems flush one that is overwritten. */
  private static void put(Path file, byte @Nullable [] content) throws IOException {
    if (!Files.deleteIfExists(file) && content != null) {
      Files.createDirectories(file.getParent());
    }
    if (content != null) {
      Files.setLastModifiedTime(Files.write(file, content), STALE);
    }
  }

  private static Map<Path, Version> list(Path folder) throws IOException {
    Map<Path, Version> files = new HashMap<>();
    if (Files.isDirectory(folder)) {
      Files.walkFileTree(
          folder,
          new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
              files.put(file, new Version(attributes.lastModifiedTime(), attributes.size()));
              return FileVisitResult.CONTINUE;
            }
          });
    }
    return files;
  }
}
