package dev.edith.change;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.concurrent.TimeUnit;

/** A file, link or folder on its way into a working copy. Its content is read only when needed. */
public interface Incoming {
  /** Where it goes, from the top of the working copy. */
  Path path();

  /** The user's own file that it stands for. */
  Path origin();

  /** A file, a link or a folder. */
  Tree.Type type();

  /** Its permission bits. */
  int mode();

  /** When it was last changed, in nanoseconds since 1970; 0 if it has no date, as in a commit. */
  long modified();

  /** The content of a file or link. */
  Entry read();

  /** Creates a file with its content, which may be too large to {@link #read}. */
  void copyTo(Path target) throws IOException;

  /** What stands on disk at {@code origin}, whose attributes were read before. */
  record OnDisk(
      @Override Path path,
      @Override Path origin,
      @Override Tree.Type type,
      @Override int mode,
      @Override long modified)
      implements Incoming {

    public OnDisk(Path path, Path origin, PosixFileAttributes found) {
      this(
          path,
          origin,
          FolderTree.typeOf(found),
          Modes.of(found.permissions()),
          found.lastModifiedTime().to(TimeUnit.NANOSECONDS));
    }

    @Override
    public Entry read() {
      return FolderTree.read(origin, path.toString());
    }

    @Override
    public void copyTo(Path target) throws IOException {
      Files.copy(origin, target);
    }
  }
}
