package dev.edith.change;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.commons.io.function.IOConsumer;

/**
 * A file, link or folder on its way into a working copy. Its content is read only when needed.
 *
 * @param path where it goes, from the top of the working copy
 * @param origin the user's own file that it stands for
 * @param mode its permission bits
 * @param modified in nanoseconds since 1970; 0 if it has no date, as in a commit
 * @param content that of a file or link
 * @param copier creates a file with its content, which may be too large to read
 */
public record Incoming(
    Path path,
    Path origin,
    Tree.Type type,
    int mode,
    long modified,
    Supplier<Entry> content,
    IOConsumer<Path> copier) {
  /** What stands on disk at {@code origin}, whose attributes were read before. */
  public Incoming(Path path, Path origin, PosixFileAttributes found) {
    this(
        path,
        origin,
        FolderTree.typeOf(found),
        Modes.of(found.permissions()),
        found.lastModifiedTime().to(TimeUnit.NANOSECONDS),
        () -> FolderTree.read(origin, path.toString()),
        target -> Files.copy(origin, target));
  }

  /** The same, undated, for a file that was written aside in place of the user's, and can move. */
  public Incoming standingFor(Path usersFile) {
    return new Incoming(path, usersFile, type, mode, 0, content, to -> Files.move(origin, to));
  }

  /** The same link with another target. */
  public Incoming linkingTo(String target) {
    return new Incoming(path, origin, type, mode, modified, () -> new Entry.Link(target), copier);
  }
}
