package dev.edith.git;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Makes edith's own files in the Git directory. Under {@code core.sharedRepository}, they get the
 * permissions that git has given the folder {@code model}.
 */
public record GitDirFiles(Path model, boolean shared) {
  /** Makes a folder and those above it, unless they exist. */
  public Path createFolder(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      createFolder(folder.resolveSibling(""));
      share(Files.createDirectories(folder));
    }
    return folder;
  }

  /** Only its owner may change the mode of what another member of the group has made. */
  public void share(Path path) throws IOException {
    if (shared && Files.getOwner(path).getName().equals(System.getProperty("user.name"))) {
      int mode = (Integer) Files.getAttribute(model, "unix:mode");
      Files.setAttribute(path, "unix:mode", mode & (Files.isDirectory(path) ? 07777 : 0666));
    }
  }
}
