package dev.edith.text;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.IORunnable;
import org.apache.commons.io.function.IOSupplier;

/** Input and output that any part of edith needs. */
public final class Io {
  /** A failure becomes the problem that edith cannot do {@code action}, such as "write a.txt". */
  public static <T> T get(String action, IOSupplier<T> work) {
    try {
      return work.get();
    } catch (IOException e) {
      throw Problem.io(action, e);
    }
  }

  public static void run(String action, IORunnable work) {
    try {
      work.run();
    } catch (IOException e) {
      throw Problem.io(action, e);
    }
  }

  /** A text in edith's jar, by its name from the package of {@code owner}. */
  public static String resource(Class<?> owner, String name) {
    return Utf8.decode(get("read " + name, () -> IOUtils.toByteArray(owner.getResource(name))));
  }

  /** The absolute path, with the links resolved in as much of it as exists. */
  public static Path real(Path path) {
    try {
      return path.toRealPath();
    } catch (IOException absent) {
      Path parent = path.toAbsolutePath().getParent();
      return parent == null ? path : real(parent).resolve(path.getFileName()).normalize();
    }
  }

  /** Writes a file in one step, so that a crash cannot damage it. Its mode stays. */
  public static void replace(Path file, byte[] bytes) throws IOException {
    Path real = real(file);
    Path folder = Files.createDirectories(real.resolveSibling(""));
    Path aside = Files.createTempFile(folder, ".edith", null);
    try {
      Files.write(aside, bytes);
      // The umask decides the mode of a new file.
      Files.setPosixFilePermissions(
          aside, Files.getPosixFilePermissions(Files.exists(real) ? real : Files.createFile(real)));
      Files.move(aside, real, ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(aside);
    }
  }
}
