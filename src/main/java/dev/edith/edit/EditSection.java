package dev.edith.edit;

import dev.edith.change.Change;
import dev.edith.change.Draft;
import dev.edith.text.Cursor;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Instructions for one file, each of which works on the result of those before it.
 *
 * @param pasted the signs that its text was pasted from a chat window
 */
public record EditSection(
    String path, Location at, List<Instruction> instructions, List<Pasted> pasted)
    implements Change {
  /** One step of a section. */
  sealed interface Instruction permits Instruction.Bound, LineEdit, Replace {
    /** Throws a problem, located at the instruction, if it does not fit. */
    void applyTo(EditTarget target);

    /** The line that it seeks; null for REPLACE. */
    default @Nullable LinePattern pattern() {
      return null;
    }

    /** AFTER and BEFORE, which confine a section's later instructions to one side of a line. */
    record Bound(boolean isAfter, @Override LinePattern pattern) implements Instruction {
      @Override
      public void applyTo(EditTarget target) {
        target.confine(
            isAfter, pattern.find(isAfter ? "AFTER" : "BEFORE", target, 1).get(0).index());
      }
    }
  }

  /**
   * Reads instructions from just after a header's colon up to the end, or to the start of a line
   * for which {@code startsSection} holds.
   *
   * @param at the header
   */
  public static Change parse(
      Cursor cursor, String path, Location at, Predicate<String> startsSection) {
    EditText text = new EditText(cursor, startsSection);
    List<Instruction> instructions = new ArrayList<>();
    text.nextWord();
    while (!text.ended()) {
      instructions.add(new InstructionParser(text).parse());
    }
    if (instructions.isEmpty()) {
      throw Problem.syntax(
          at, "this edit section has no instruction", InstructionParser.KEYWORDS_HINT);
    }
    return new EditSection(path, at, List.copyOf(instructions), text.pasted());
  }

  @Override
  public void applyTo(Draft draft) {
    try {
      EditTarget target = new EditTarget(draft, draft.resolve(path));
      pasted.forEach(suspect -> suspect.check(target));
      instructions.forEach(instruction -> instruction.applyTo(target));
    } catch (Problem problem) {
      throw problem.at(at);
    }
  }
}
