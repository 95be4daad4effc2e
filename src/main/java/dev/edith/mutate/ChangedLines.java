package dev.edith.mutate;

import dev.edith.change.Diffs;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.text.Lines;
import java.util.BitSet;
import org.eclipse.jgit.diff.Edit;

/** Tells which lines of a file are new since another tree. Line endings do not count. */
record ChangedLines(Tree base) {
  BitSet of(TreePath path, Lines now) {
    BitSet changed = new BitSet();
    byte[] old = base.type(path) == Tree.Type.FILE ? base.read(path).bytes() : new byte[0];
    for (Edit edit : Diffs.edits(Lines.of(old), now)) {
      changed.set(edit.getBeginB(), edit.getEndB());
    }
    return changed;
  }
}
