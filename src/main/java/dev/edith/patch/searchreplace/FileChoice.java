package dev.edith.patch.searchreplace;

import dev.edith.change.Draft;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.patch.FileLabel;
import dev.edith.patch.PatchOptions;
import dev.edith.patch.match.HunkSearch;
import dev.edith.text.Lines;
import dev.edith.text.Problem;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Decides which file a block is for, from its heading and the files that there are. */
record FileChoice(Draft draft, PatchOptions options) {
  /** The name as the patch writes it; {@code last} is that of the block before, or empty. */
  String of(SearchBlock block, String last) {
    BlockHeading heading = block.heading();
    String word = heading.word();
    if (exists(word) && (heading.label().isEmpty() || !FileLabel.isLanguage(word))) {
      return word;
    }
    Set<String> named = new LinkedHashSet<>();
    if (!word.isEmpty() && !FileLabel.isLanguage(word)) {
      named.add(word);
    }
    for (String mention : heading.mentions()) {
      if (exists(mention) || FileLabel.isFile(mention)) {
        named.add(!exists(mention) && FileLabel.agree(mention, last) ? last : mention);
      }
    }
    String chosen = heading.label();
    if (chosen.isEmpty()) {
      chosen = named.isEmpty() ? last : named.size() == 1 ? named.iterator().next() : "";
      // A sentence may only refer to a file, while the block goes on with the one before.
      named.add(chosen.equals(word) ? word : last);
    }
    named.remove(chosen);
    if (chosen.isEmpty() || named.stream().anyMatch(rival -> holds(rival, block))) {
      throw new Problem(Problem.Kind.AMBIGUOUS, "this block does not say which file it is for")
          .hint("Put the file's path alone on the line above the block.");
    }
    return chosen;
  }

  private boolean holds(String name, SearchBlock block) {
    if (!exists(name)) {
      return false;
    }
    Lines lines = Lines.of(draft.read(TreePath.of(options.path(name))).bytes());
    return new HunkSearch(lines, List.of(block.hunk()), false).has(block.search());
  }

  private boolean exists(String name) {
    try {
      return !name.isEmpty() && draft.type(TreePath.of(options.path(name))) == Tree.Type.FILE;
    } catch (Problem noPath) {
      return false;
    }
  }
}
