package dev.edith.patch.unified;

import dev.edith.patch.Hunk;
import dev.edith.text.Lines.Splice;
import java.util.BitSet;

/**
 * A hunk of a unified diff, with what it says of line ends. Nothing alters the sets.
 *
 * @param oldCrlf which of the lines that the file must have end with CRLF
 * @param addedCrlf which of the added lines do
 * @param statesEndings false if saving the diff has changed all its line ends to CRLF
 * @param oldUnterminated whether the file ends here without a newline
 * @param newUnterminated whether it does afterwards
 */
record TextHunk(
    Hunk hunk,
    HunkHeader header,
    BitSet oldCrlf,
    BitSet addedCrlf,
    boolean statesEndings,
    boolean oldUnterminated,
    boolean newUnterminated) {

  /** Where the header puts its first line. */
  int index() {
    return header.index();
  }

  /** Where the header puts its first line once the diff is applied. */
  int newIndex() {
    return header.reversed().index();
  }

  TextHunk reversed() {
    BitSet after = new BitSet();
    BitSet removed = new BitSet();
    int old = 0;
    int now = 0;
    int adds = 0;
    int removals = 0;
    for (Splice change : hunk.changes()) {
      while (old < change.from()) {
        after.set(now++, oldCrlf.get(old++));
      }
      while (old < change.to()) {
        removed.set(removals++, oldCrlf.get(old++));
      }
      for (int k = 0; k < change.lines().size(); k++) {
        after.set(now++, addedCrlf.get(adds++));
      }
    }
    while (old < hunk.before().size()) {
      after.set(now++, oldCrlf.get(old++));
    }
    return new TextHunk(
        hunk.reversed(),
        header.reversed(),
        after,
        removed,
        statesEndings,
        newUnterminated,
        oldUnterminated);
  }

  boolean speaksOfFinalNewline() {
    return oldUnterminated || newUnterminated;
  }

  TextHunk with(Hunk other) {
    return new TextHunk(
        other, header, oldCrlf, addedCrlf, statesEndings, oldUnterminated, newUnterminated);
  }
}
