package dev.edith.patch.xgit;

import dev.edith.change.Draft;
import dev.edith.patch.Operations;
import dev.edith.patch.Tally;
import dev.edith.text.Problem;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Instructions that edit files, applied in order. */
final class XgitChange implements Operations {
  private final List<XgitInstruction> instructions;
  private final Set<String> keys = new HashSet<>();
  private final boolean anyStrict;

  XgitChange(List<XgitInstruction> instructions) {
    this.instructions = List.copyOf(instructions);
    boolean strict = false;
    for (XgitInstruction instruction : instructions) {
      if (instruction instanceof XgitLineEdit edit) {
        keys.addAll(edit.locator().line().keys().folded());
        keys.addAll(edit.locator().start().keys().folded());
        keys.addAll(edit.locator().end().keys().folded());
        strict |= edit.strict();
      }
    }
    anyStrict = strict;
  }

  @Override
  public void applyTo(Draft draft, Tally tally) {
    XgitFiles targets = new XgitFiles(draft, tally, keys, anyStrict);
    for (XgitInstruction instruction : instructions) {
      try {
        instruction.applyTo(targets);
      } catch (Problem problem) {
        tally.misfit(problem.at(instruction.at()));
      }
    }
  }
}
