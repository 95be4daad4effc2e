package dev.edith.workspace;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.FileTime;

/**
 * Tells whether a file has been read. Its atime is set far back, so that the kernel moves it at the
 * first read, under {@code relatime} too.
 */
public final class AccessTimes {
  private static final FileTime LONG_AGO = FileTime.fromMillis(1_000_000_000L);

  public static void rewind(Path file) {
    try {
      Files.getFileAttributeView(file, BasicFileAttributeView.class, NOFOLLOW_LINKS)
          .setTimes(null, LONG_AGO, null);
    } catch (IOException e) {
      // Its atime stays recent, so it counts as read, and nothing false is said of it.
    }
  }

  public static boolean wasRead(Path file) {
    try {
      return !Files.getAttribute(file, "lastAccessTime", NOFOLLOW_LINKS).equals(LONG_AGO);
    } catch (IOException e) {
      // A command has moved or removed it.
      return true;
    }
  }

  /** Whether the file system of this file, which must not be empty, keeps atimes. */
  public static boolean recordsReads(Path file) {
    rewind(file);
    boolean rewound = !wasRead(file);
    try (InputStream in = Files.newInputStream(file)) {
      return rewound && in.read() >= 0 && wasRead(file);
    } catch (IOException e) {
      return false;
    }
  }
}
