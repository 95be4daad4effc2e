package dev.edith.mutate;

import dev.edith.change.Entry;
import dev.edith.change.TreePath;
import dev.edith.mutate.syntax.Language;
import dev.edith.text.Lines;

/**
 * A file to mutate, as it was read.
 *
 * @param path from the top of the project
 */
record SourceFile(TreePath path, Language language, Entry content) {
  Lines lines() {
    return Lines.of(content.bytes());
  }
}
