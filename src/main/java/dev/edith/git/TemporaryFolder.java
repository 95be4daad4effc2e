package dev.edith.git;

import dev.edith.change.Modes;
import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import org.eclipse.jgit.util.FileUtils;

/** A private folder for the files that edith and git exchange. */
public record TemporaryFolder(Path path) implements AutoCloseable {
  /** {@code Files.createTempDirectory} would cost the start-up of a secure random generator. */
  public static TemporaryFolder create(Map<String, String> environment) throws IOException {
    String parent = environment.getOrDefault("TMPDIR", "");
    String name = "edith.git." + Long.toHexString(ThreadLocalRandom.current().nextLong());
    Path path = Path.of(parent.isEmpty() ? "/tmp" : parent, name).toAbsolutePath();
    return new TemporaryFolder(
        Files.createDirectory(path, PosixFilePermissions.asFileAttribute(Modes.permissions(0700))));
  }

  /** Writes a file at a path below, and returns it. */
  public Path write(String name, byte[] content) {
    try {
      Files.createDirectories(path.resolve(name).resolveSibling(""));
      return Files.write(path.resolve(name), content);
    } catch (IOException e) {
      throw Problem.io("write a temporary file", e);
    }
  }

  @Override
  public void close() {
    try {
      FileUtils.delete(path.toFile(), FileUtils.RECURSIVE | FileUtils.SKIP_MISSING);
    } catch (IOException e) {
      // What stays behind is private, and lies where the system cleans up.
    }
  }
}
