package dev.edith.change;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.edith.text.Limits;
import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Type;

/** The files below a folder on disk, as they are at the moment of each call. */
public record FolderTree(Path root) implements Tree {
  @Override
  public Type type(TreePath path) {
    TreePath parent = path.parent();
    if (parent != null && type(parent) != Type.FOLDER) {
      return Type.ABSENT;
    }
    try {
      return typeOf(
          Files.readAttributes(path.under(root), BasicFileAttributes.class, NOFOLLOW_LINKS));
    } catch (NoSuchFileException e) {
      return Type.ABSENT;
    } catch (IOException e) {
      throw Problem.io("read " + path, e);
    }
  }

  @Override
  public Entry read(TreePath path) {
    return read(path.under(root), path.toString());
  }

  static Type typeOf(BasicFileAttributes found) {
    if (found.isRegularFile()) {
      return Type.FILE;
    }
    return found.isDirectory() ? Type.FOLDER : found.isSymbolicLink() ? Type.LINK : Type.OPAQUE;
  }

  static Entry read(Path file, String path) {
    try {
      PosixFileAttributes found =
          Files.readAttributes(file, PosixFileAttributes.class, NOFOLLOW_LINKS);
      if (found.isSymbolicLink()) {
        return new Entry.Link(Files.readSymbolicLink(file).toString());
      }
      if (found.size() > Limits.FILE_BYTES) {
        throw Limits.tooLarge(path, Limits.FILE_BYTES).inFile(path);
      }
      return new Entry.File(Files.readAllBytes(file), Modes.of(found.permissions()));
    } catch (IOException e) {
      throw Problem.io("read " + path, e);
    }
  }

  @Override
  public List<TreePath> list(TreePath folder) {
    List<TreePath> paths = new ArrayList<>();
    try (DirectoryStream<Path> children = Files.newDirectoryStream(folder.under(root))) {
      for (Path child : children) {
        if (TreePath.isGitName(child.getFileName().toString())) {
          return List.of(folder);
        }
        TreePath path = TreePath.of(folder + "/" + child.getFileName());
        paths.addAll(Files.isDirectory(child, NOFOLLOW_LINKS) ? list(path) : List.of(path));
      }
    } catch (IOException e) {
      throw Problem.io("list " + folder, e);
    }
    paths.sort(null);
    return paths;
  }
}
