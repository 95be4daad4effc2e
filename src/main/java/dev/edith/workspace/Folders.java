package dev.edith.workspace;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.edith.change.Modes;
import dev.edith.text.Io;
import dev.edith.text.Utf8;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;
import org.apache.commons.io.function.IORunnable;
import org.jspecify.annotations.Nullable;

/**
 * File operations for scratch folders, in which commands may have left anything. None follows a
 * symbolic link, and none is stopped by a read-only folder.
 */
final class Folders {
  static final int OWNER_ALL = 0700;

  /** Null if nothing is there. */
  static @Nullable PosixFileAttributes attributes(Path path) throws IOException {
    try {
      return Files.readAttributes(path, PosixFileAttributes.class, NOFOLLOW_LINKS);
    } catch (NoSuchFileException e) {
      return null;
    }
  }

  static int mode(PosixFileAttributes found) {
    return Modes.of(found.permissions());
  }

  static void setMode(Path path, int mode) throws IOException {
    Files.setPosixFilePermissions(path, Modes.permissions(mode));
  }

  static List<Path> children(Path folder) throws IOException {
    try (Stream<Path> all = Files.list(folder)) {
      return all.toList();
    }
  }

  /** Some attributes, by which to tell later whether it has changed. Empty if it is gone. */
  static Map<String, Object> stamp(Path path, String attributes) {
    try {
      return Files.readAttributes(path, attributes, NOFOLLOW_LINKS);
    } catch (IOException e) {
      return Map.of();
    }
  }

  /** None unless it is a real folder that can be read. */
  static List<Path> inside(Path path) {
    return Files.isDirectory(path, NOFOLLOW_LINKS)
            && Files.isReadable(path)
            && Files.isExecutable(path)
        ? Io.get("list " + path, () -> children(path))
        : List.of();
  }

  /** Carries out an operation on {@code path}, opening its folder for that long if need be. */
  static void beside(Path path, IORunnable operation) throws IOException {
    try {
      operation.run();
    } catch (AccessDeniedException e) {
      Path folder = Objects.requireNonNull(path.getParent());
      // Another thread must not take the opened mode for the folder's own.
      synchronized (Folders.class) {
        int mode = Modes.of(Files.getPosixFilePermissions(folder));
        setMode(folder, mode | OWNER_ALL);
        try {
          operation.run();
        } finally {
          setMode(folder, mode);
        }
      }
    }
  }

  /** Makes {@code folder} and those above it, up to {@code root}, real folders. */
  static void ensure(Path root, Path folder) throws IOException {
    if (!folder.equals(root)) {
      ensure(root, Objects.requireNonNull(folder.getParent()));
    }
    PosixFileAttributes found = attributes(folder);
    if (found == null || !found.isDirectory()) {
      remove(folder);
      beside(folder, () -> Files.createDirectory(folder));
    } else if ((mode(found) & 0500) != 0500) {
      setMode(folder, mode(found) | OWNER_ALL);
    }
  }

  /** Whether every folder above {@code path}, up to {@code root}, is a real one. */
  static boolean isReachable(Path root, Path path) throws IOException {
    if (path.equals(root)) {
      return true;
    }
    Path folder = Objects.requireNonNull(path.getParent());
    PosixFileAttributes found = isReachable(root, folder) ? attributes(folder) : null;
    return found != null && found.isDirectory();
  }

  /** Removes whatever is there, with all that it holds. */
  static void remove(Path path) throws IOException {
    PosixFileAttributes found = attributes(path);
    if (found == null) {
      return;
    }
    if (found.isDirectory()) {
      if ((mode(found) & OWNER_ALL) != OWNER_ALL) {
        setMode(path, OWNER_ALL);
      }
      for (Path child : children(path)) {
        remove(child);
      }
    }
    beside(path, () -> Files.deleteIfExists(path));
  }

  /** The text of a tool's file of settings, which is empty if there is none to be read. */
  static String settings(Path file) {
    boolean readable = Files.isRegularFile(file) && Files.isReadable(file);
    return readable ? Utf8.decode(Io.get("read " + file, () -> Files.readAllBytes(file))) : "";
  }

  static void addWithParents(Path path, Set<Path> paths) {
    Path each = path;
    while (each != null && paths.add(each)) {
      each = each.getParent();
    }
  }

  static boolean removeIfEmpty(Path folder) throws IOException {
    boolean empty = Files.isDirectory(folder, NOFOLLOW_LINKS) && PathUtils.isEmptyDirectory(folder);
    if (empty) {
      remove(folder);
    }
    return empty;
  }
}
