package dev.edith.git.transaction;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import dev.edith.git.Repo;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** The flat folder in the Git directory in which a transaction prepares files. */
public final class TransactionDir {
  private TransactionDir() {}

  public static Path of(Repo repo) throws IOException {
    Path folder = location(repo);
    return Files.isDirectory(folder) ? folder : Files.createDirectories(folder);
  }

  /** Puts a prepared file in another's place in one step. A shared repository keeps its modes. */
  static void install(Path prepared, Path target) throws IOException {
    if (Files.exists(target)) {
      Files.setPosixFilePermissions(prepared, Files.getPosixFilePermissions(target));
    }
    Files.move(prepared, target, ATOMIC_MOVE);
  }

  static void makeFolderFor(Path file) throws IOException {
    Path folder = file.resolveSibling("");
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
  }

  static void remove(Repo repo) throws IOException {
    Path folder = location(repo);
    if (Files.isDirectory(folder)) {
      try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
        for (Path file : files) {
          Files.delete(file);
        }
      }
      Files.delete(folder);
    }
  }

  static Path location(Repo repo) {
    return repo.layout().own().resolve("scratch");
  }
}
