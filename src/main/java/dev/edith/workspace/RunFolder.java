package dev.edith.workspace;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.edith.change.Modes;
import dev.edith.process.Mark;
import dev.edith.process.ProcessTree;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The private folder that holds all working copies of one run.
 *
 * <p>Its marker file is locked for as long as the run lives, and the kernel frees the lock however
 * it ends. So the next run can tell an abandoned run folder, which it removes, from a live one. The
 * marker holds the mark of the run's processes, which are ended then too. An empty marker means
 * hands off: the run folder is being made, or is kept.
 */
public final class RunFolder implements AutoCloseable {
  private static final String PREFIX = "edith-";
  private static final String MARKER = "edith-sandbox.lock";

  /** Closing any channel to a marker would free this process's own lock on it. */
  private static final Set<Path> OPEN_HERE = ConcurrentHashMap.newKeySet();

  private final Path root;
  private final FileChannel marker;
  final boolean keep;
  final Mark mark = Mark.random();
  private final AtomicInteger folders = new AtomicInteger();

  private RunFolder(Path root, boolean keep) throws IOException {
    this.root = root;
    this.keep = keep;
    OPEN_HERE.add(root);
    Files.createDirectory(
        root, PosixFilePermissions.asFileAttribute(Modes.permissions(Folders.OWNER_ALL)));
    marker = FileChannel.open(root.resolve(MARKER), CREATE_NEW, WRITE);
    try {
      if (!keep && marker.tryLock() != null) {
        marker.write(ByteBuffer.wrap(mark.digits().getBytes(US_ASCII)));
      }
    } catch (IOException e) {
      // Without locks or room, the marker stays empty and no other run removes the folder.
    }
  }

  /** Makes a run folder, by default a temporary one, and removes abandoned ones beside it. */
  public static RunFolder open(
      @Nullable Path parent, Map<String, String> environment, boolean keep) {
    Path folder = parent != null ? parent : temporaryFolder(environment);
    try {
      Path real =
          (Files.isDirectory(folder) ? folder : Files.createDirectories(folder)).toRealPath();
      String name = PREFIX + Long.toString(ThreadLocalRandom.current().nextLong() >>> 16, 36);
      RunFolder runFolder = new RunFolder(real.resolve(name), keep);
      runFolder.sweep(real);
      return runFolder;
    } catch (IOException e) {
      throw Problem.io("make a run folder in " + folder, e)
          .hint("Name a folder that can be written to, with TMPDIR or 'edith run -s'.");
    }
  }

  /** Whether the folder is the run folder of this or any other run. */
  public static boolean isRunFolder(Path folder) {
    return String.valueOf(folder.getFileName()).startsWith(PREFIX)
        && Files.isRegularFile(folder.resolve(MARKER), NOFOLLOW_LINKS);
  }

  public Path root() {
    return root;
  }

  /** An unused path in the run folder. All have one length, so one can replace another in place. */
  Path newFolder() {
    return root.resolve(String.format(Locale.ROOT, "%05d", folders.incrementAndGet()));
  }

  @Override
  public void close() {
    try (marker) {
      if (!keep) {
        remove(root);
      }
    } catch (IOException e) {
      throw Problem.io("remove the run folder " + root, e);
    } finally {
      OPEN_HERE.remove(root);
    }
  }

  static Path temporaryFolder(Map<String, String> environment) {
    String named = environment.getOrDefault("TMPDIR", "");
    String folder = named.isEmpty() ? System.getProperty("java.io.tmpdir") : named;
    // That of macOS is so long that it leaves a socket's path few of its 104 bytes.
    return Path.of(folder.matches("(/private)?/var/folders/.*/T/?") ? "/tmp" : folder);
  }

  /** The marker goes last, so that a removal that is cut short is finished by the next run. */
  private static void remove(Path runFolder) throws IOException {
    if (Files.isDirectory(runFolder, NOFOLLOW_LINKS)) {
      for (Path child : Folders.children(runFolder)) {
        if (!child.endsWith(MARKER)) {
          Folders.remove(child);
        }
      }
    }
    Folders.remove(runFolder);
  }

  private void sweep(Path parent) {
    try (DirectoryStream<Path> all = Files.newDirectoryStream(parent, RunFolder::isRunFolder)) {
      for (Path other : all) {
        if (OPEN_HERE.add(other)) {
          removeIfAbandoned(other);
          OPEN_HERE.remove(other);
        }
      }
    } catch (IOException e) {
      // A folder that cannot be listed can still hold this run's run folder.
    }
  }

  private void removeIfAbandoned(Path other) {
    try {
      if (Files.isDirectory(other, NOFOLLOW_LINKS)
          && Files.getOwner(other, NOFOLLOW_LINKS).equals(Files.getOwner(root))) {
        try (FileChannel channel = FileChannel.open(other.resolve(MARKER), READ, WRITE)) {
          if (channel.size() > 0 && channel.tryLock() != null) {
            String digits = Utf8.decode(Channels.newInputStream(channel).readNBytes(64));
            Mark.parse(digits).ifPresent(theirs -> new ProcessTree(theirs).kill());
            remove(other);
          }
        }
      }
    } catch (IOException e) {
      // Another run is removing it, or it holds what this user cannot remove.
    }
  }
}
