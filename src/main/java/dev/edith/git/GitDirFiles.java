package dev.edith.git;

import dev.edith.git.config.GitConfig;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Gives files in the Git directory the mode and the fsync that the configuration asks for. */
public final class GitDirFiles {
  /** The components of {@code core.fsync} that edith writes. git syncs none of them by default. */
  public enum Component {
    LOOSE_OBJECT,
    REFERENCE,
    INDEX
  }

  private static final String SHARED = "core.sharedRepository";
  private static final int SETGID = 02000;

  private final Set<Component> synced;

  /** The permission bits that core.sharedRepository grants; 0 leaves them to the umask. */
  private final int granted;

  /** Whether those replace the umask's bits, instead of adding to them. */
  private final boolean exact;

  GitDirFiles(GitConfig config) {
    synced = synced(config);
    String shared = config.get(SHARED, "umask");
    int octal =
        !shared.equals("umask") && shared.matches("[0-7]{1,5}") ? Integer.parseInt(shared, 8) : -1;
    exact = octal > 2;
    if (exact && (octal & 0600) != 0600) {
      throw config.unknownValue(SHARED);
    }
    granted =
        exact
            ? octal & 0666
            : octal == 2
                ? 0664
                : switch (config.booleanOr(
                    SHARED, "umask", "umask", "group", "all", "world", "everybody")) {
                  case "umask", "false" -> 0;
                  case "group", "true" -> 0660;
                  default -> 0664;
                };
  }

  /** Whether a new file needs anything beyond being written. */
  boolean affects(Component component) {
    return granted != 0 || synced.contains(component);
  }

  /** Makes a folder and those above it, unless they exist. */
  public Path createFolder(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      createFolder(folder.resolveSibling(""));
      share(Files.createDirectories(folder));
    }
    return folder;
  }

  /** Sets the mode of a file or folder as git's {@code adjust_shared_perm} does. */
  public void share(Path path) throws IOException {
    if (granted == 0) {
      return;
    }
    int old = (Integer) Files.getAttribute(path, "unix:mode") & 07777;
    int mode = (exact ? old & ~0777 : old) | ((old & 0200) == 0 ? granted & ~0222 : granted);
    if (Files.isDirectory(path)) {
      mode |= (mode & 0444) >> 2 | ((mode & 060) == 0 ? 0 : SETGID);
    }
    if (mode != old) {
      try {
        Files.setAttribute(path, "unix:mode", mode);
      } catch (FileSystemException e) {
        // Only its owner may change the mode of what another member of the group has made.
        if (Files.getOwner(path).getName().equals(System.getProperty("user.name"))) {
          throw e;
        }
      }
    }
  }

  /** Puts a prepared file in another's place in one step. */
  public void install(Path prepared, Path target, Component component) throws IOException {
    share(prepared);
    sync(prepared, component);
    Files.move(prepared, target, StandardCopyOption.ATOMIC_MOVE);
    sync(target.resolveSibling(""), component);
  }

  /** Flushes a file, or the names in a folder, to the disk if core.fsync covers the component. */
  public void sync(Path path, Component component) throws IOException {
    if (synced.contains(component)) {
      try (FileChannel channel = FileChannel.open(path)) {
        channel.force(true);
      } catch (IOException e) {
        // Some file systems cannot sync a folder.
        if (!Files.isDirectory(path)) {
          throw e;
        }
      }
    }
  }

  /** A name with a minus takes away only from git's default, which has none of these. */
  private static Set<Component> synced(GitConfig config) {
    Set<Component> synced = new HashSet<>();
    if (config.isOn("core.fsyncObjectFiles", false)) {
      synced.add(Component.LOOSE_OBJECT);
    }
    for (String word : config.get("core.fsync", "").split(",", -1)) {
      String name = word.strip();
      synced.addAll(
          switch (name.startsWith("-") ? "" : name) {
            case "", "none", "pack", "pack-metadata", "commit-graph", "derived-metadata" ->
                List.of();
            case "loose-object", "objects" -> List.of(Component.LOOSE_OBJECT);
            case "reference" -> List.of(Component.REFERENCE);
            case "index" -> List.of(Component.INDEX);
            case "committed" -> List.of(Component.LOOSE_OBJECT, Component.REFERENCE);
            // This is "added" or "all". For a name from a later git, syncing too much is the safe
            // side.
            default -> List.of(Component.values());
          });
    }
    return synced;
  }
}
