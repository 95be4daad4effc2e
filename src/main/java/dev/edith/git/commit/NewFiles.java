package dev.edith.git.commit;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.edith.change.Entry;
import dev.edith.change.Modes;
import dev.edith.process.Subprocess;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Set;
import org.apache.commons.io.IOUtils;

/** Creates files and links. It never opens an existing file, which might have other hard links. */
final class NewFiles {
  /**
   * Creates the entry at a path that holds nothing.
   *
   * @param exactMode if false, only the execute bit counts, and the umask decides the rest
   * @param durable whether the content must be on the disk before this returns
   */
  static void create(Path path, Entry entry, boolean exactMode, boolean durable)
      throws IOException {
    if (!(entry instanceof Entry.File file)) {
      link(path, ((Entry.Link) entry).target());
      return;
    }
    int mode = exactMode ? 0600 : file.isExecutable() ? 0777 : 0666;
    var permissions = PosixFilePermissions.asFileAttribute(Modes.permissions(mode));
    try (FileChannel out = FileChannel.open(path, Set.of(CREATE_NEW, WRITE), permissions)) {
      // Java copies each write into native memory, so a large one goes in pieces.
      IOUtils.writeChunked(file.bytes(), Channels.newOutputStream(out));
      if (durable) {
        out.force(false);
      }
    }
    if (exactMode) {
      Files.setPosixFilePermissions(path, Modes.permissions(file.mode()));
    }
  }

  private static void link(Path path, String target) throws IOException {
    try {
      if (Path.of(target).toString().equals(target)) {
        Files.createSymbolicLink(path, Path.of(target));
        return;
      }
      // Java would drop a final or doubled slash, and Git would then see another link.
      if (Subprocess.run(List.of("/bin/ln", "-s", "--", target, path.toString())).code() != 0) {
        throw new IOException("ln failed");
      }
    } catch (InvalidPathException e) {
      throw new IOException("the target of the link is no path", e);
    }
  }
}
