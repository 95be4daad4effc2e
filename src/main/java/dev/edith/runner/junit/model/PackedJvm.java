package dev.edith.runner.junit.model;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/**
 * A suite's JVM with its jars, as the command started it, for tests that can tell a jar from a
 * folder.
 *
 * @param isNeeded whether a jar is on the module path, and is a module that its folders are not
 */
public record PackedJvm(Jvm jvm, List<Jar> jars, boolean isNeeded) implements Serializable {
  /** A jar of the build, a copy of it, and the folders from which its classes came. */
  public record Jar(String path, String copy, List<String> folders) implements Serializable {}

  /** Makes the jars anew, with these classes as they are in the folders now. */
  public void repack(Set<String> changed) throws IOException {
    for (Jar jar : jars) {
      Path file = Path.of(jar.path);
      Files.createDirectories(file.getParent());
      Files.copy(Path.of(jar.copy), file, REPLACE_EXISTING);
      try (FileSystem zip = FileSystems.newFileSystem(file)) {
        for (String name : changed) {
          String entry = name.replace('.', '/') + ".class";
          boolean belongs = Files.exists(zip.getPath(entry.replaceFirst("\\$.*", ".class")));
          for (String folder : jar.folders) {
            if (belongs && Files.exists(Path.of(folder, entry))) {
              Files.copy(Path.of(folder, entry), zip.getPath(entry), REPLACE_EXISTING);
            }
          }
        }
      }
      Files.setLastModifiedTime(file, JavaProject.STALE);
    }
  }
}
