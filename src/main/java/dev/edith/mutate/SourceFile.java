package dev.edith.mutate;

import dev.edith.change.FolderTree;
import dev.edith.change.TreePath;
import dev.edith.mutate.token.Language;
import dev.edith.text.Lines;
import java.nio.file.Path;

/**
 * A file to mutate.
 *
 * @param path from the top of the project
 * @param ignored whether Git ignores it, so that {@code checkout} would leave it out
 */
record SourceFile(TreePath path, Language language, boolean ignored) {
  Lines read(Path root) {
    return Lines.of(new FolderTree(root).read(path).bytes());
  }
}
