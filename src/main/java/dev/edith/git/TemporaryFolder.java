package dev.edith.git;

import dev.edith.change.Modes;
import dev.edith.text.Io;
import dev.edith.text.Problem;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.commons.io.FileUtils;

/** A private folder for the files that edith and git exchange. */
public record TemporaryFolder(Path path) implements AutoCloseable {
  /** {@code Files.createTempDirectory} would cost the start-up of a secure random generator. */
  public static TemporaryFolder create(Map<String, String> environment) {
    String parent = environment.getOrDefault("TMPDIR", "");
    String name = "edith.git." + Long.toHexString(ThreadLocalRandom.current().nextLong());
    Path path = Path.of(parent.isEmpty() ? "/tmp" : parent, name).toAbsolutePath();
    try {
      Files.createDirectory(path, PosixFilePermissions.asFileAttribute(Modes.permissions(0700)));
    } catch (IOException e) {
      throw Problem.io("make a temporary folder", e).hint("Set TMPDIR to a writable folder.");
    }
    return new TemporaryFolder(path);
  }

  /** Writes a file at a path below, with the folders that it needs. */
  public void write(String name, byte[] content) {
    File file = path.resolve(name).toFile();
    Io.run("write a temporary file", () -> FileUtils.writeByteArrayToFile(file, content));
  }

  /** What stays behind is private, and lies where the system cleans up. */
  @Override
  public void close() {
    FileUtils.deleteQuietly(path.toFile());
  }
}
