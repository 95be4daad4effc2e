package dev.edith.patch.unified;

import dev.edith.patch.Hunk;
import java.util.BitSet;

/**
 * A hunk of a unified diff, with what it says of line ends. Nothing alters the sets.
 *
 * @param index where the header puts its first line
 * @param oldCrlf which of the lines that the file must have end with CRLF
 * @param addedCrlf which of the added lines do
 * @param statesEndings false if saving the diff has changed all its line ends to CRLF
 * @param oldUnterminated whether the file ends here without a newline
 * @param newUnterminated whether it does afterwards
 */
record TextHunk(
    Hunk hunk,
    int index,
    BitSet oldCrlf,
    BitSet addedCrlf,
    boolean statesEndings,
    boolean oldUnterminated,
    boolean newUnterminated) {

  boolean speaksOfFinalNewline() {
    return oldUnterminated || newUnterminated;
  }

  TextHunk with(Hunk other) {
    return new TextHunk(
        other, index, oldCrlf, addedCrlf, statesEndings, oldUnterminated, newUnterminated);
  }
}
