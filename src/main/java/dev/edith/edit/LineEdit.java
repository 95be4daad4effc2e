package dev.edith.edit;

import dev.edith.edit.EditSection.Instruction;
import dev.edith.text.Lines;
import java.util.ArrayList;
import java.util.List;

/**
 * DIFF, INSERT, REMOVE, PREFIX and UNPREF, which all put new lines at a line that matches. Matches
 * are found before anything changes, so an instruction never sees its own lines.
 */
record LineEdit(
    String operation, @Override LinePattern pattern, boolean all, List<NewLine> newLines)
    implements Instruction {
  /** The matched line itself, which INSERT keeps so that the new lines take its ending. */
  static final NewLine KEPT = LinePattern.Found::line;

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
    List<Lines.Splice> splices = found.stream().map(match -> splice(match, target)).toList();
    target.splice(operation, splices, newLines.indexOf(KEPT));
  }

  private Lines.Splice splice(LinePattern.Found match, EditTarget target) {
    List<String> lines = new ArrayList<>();
    long growth = -match.line().length() - 1L;
    for (NewLine newLine : newLines) {
      String text = newLine.from(match);
      growth += text.length() + 1L;
      lines.addAll(List.of(text.split("\n", -1)));
    }
    target.grow(growth, pattern.at());

    return new Lines.Splice(match.index(), match.index() + 1, lines);
  }
}
