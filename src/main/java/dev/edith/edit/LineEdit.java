package dev.edith.edit;

import dev.edith.text.Lines;
import java.util.ArrayList;
import java.util.List;

/**
 * DIFF, INSERT, REMOVE, PREFIX and UNPREF, which all put new lines at a line that matches. Matches
 * are found before anything changes, so an instruction never sees its own lines.
 */
record LineEdit(
    String operation,
    @Override LinePattern pattern,
    boolean all,
    Place place,
    List<NewLine> newLines)
    implements EditInstruction {

  /** Where the new lines go, seen from the matched one. */
  enum Place {
    ABOVE,
    INSTEAD,
    BELOW
  }

  /** How to make a line from one that matched. */
  interface NewLine {
    String from(LinePattern.Found old);
  }

  @Override
  public void applyTo(EditTarget target) {
    int most = all ? Integer.MAX_VALUE : target.isConfined() ? 1 : 2;
    List<LinePattern.Found> found = pattern.find(operation, target, most);
    if (!all && found.size() > 1) {
      target.warnAmbiguous(operation, pattern.at(), found.get(0).index(), found.remove(1).index());
    }
    target.splice(operation, found.stream().map(match -> splice(match, target)).toList(), place);
  }

  /** The splice covers the matched line even where that stays, so new lines take its ending. */
  private Lines.Splice splice(LinePattern.Found match, EditTarget target) {
    List<String> lines = new ArrayList<>();
    long growth = place == Place.INSTEAD ? -match.line().length() - 1L : 0;
    for (NewLine newLine : newLines) {
      String text = newLine.from(match);
      growth += text.length() + 1L;
      lines.addAll(List.of(text.split("\n", -1)));
    }
    target.grow(growth, pattern.at());
    if (place != Place.INSTEAD) {
      lines.add(place == Place.BELOW ? 0 : lines.size(), match.line());
    }
    return new Lines.Splice(match.index(), match.index() + 1, lines);
  }
}
