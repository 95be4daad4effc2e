package dev.edith.patch.envelope;

import dev.edith.change.Draft;
import dev.edith.patch.Format;
import dev.edith.patch.Margin;
import dev.edith.patch.Operations;
import dev.edith.patch.Tally;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import java.util.List;

/** The envelope: files to add, update, move and delete, with hunks placed by their content. */
public final class EnvelopeFormat extends Format {
  public static final String BEGIN = "*** Begin Patch";
  public static final String END = "*** End Patch";
  public static final String ADD = "*** Add File:";
  public static final String UPDATE = "*** Update File:";
  public static final String DELETE = "*** Delete File:";
  public static final String MOVE = "*** Move to:";
  public static final String END_OF_FILE = "*** End of File";

  /** Operations that each see the files as the one before has left them. */
  private record Sequence(List<FileOperation> operations, boolean exact) implements Operations {
    @Override
    public void applyTo(Draft draft, Tally tally) {
      for (FileOperation operation : operations) {
        tally.attempt(operation.at(), () -> operation.applyTo(draft, tally, exact));
      }
    }
  }

  public EnvelopeFormat() {
    super("an envelope", BEGIN, END);
  }

  @Override
  public boolean opensAt(Source source, int line) {
    return Margin.trim(source.line(line)).equals(BEGIN);
  }

  @Override
  public boolean isFragment(Source source, int line) {
    return namesFile(Margin.trim(source.line(line)));
  }

  @Override
  public boolean joins(boolean fenced) {
    return true;
  }

  @Override
  public Operations join(List<Operations> pieces) {
    return (draft, tally) -> pieces.forEach(envelope -> envelope.applyTo(draft, tally));
  }

  @Override
  public Reading read(Opening opening) {
    int end = end(opening.source(), opening.line());
    List<FileOperation> operations = new EnvelopeParser(opening, end).read();
    return opening.read(new Sequence(operations, opening.given().exact()), end + 1);
  }

  static boolean namesFile(String marker) {
    return marker.startsWith(UPDATE) || marker.startsWith(ADD) || marker.startsWith(DELETE);
  }

  /**
   * An indented end marker may also be a line of context, so one in the first column goes first.
   */
  private int end(Source source, int begin) {
    int padded = -1;
    int line = begin + 1;
    for (; line < source.size(); line++) {
      boolean indented = Margin.width(source.line(line)) > 0;
      if (opensAt(source, line) && (!indented || padded >= 0)) {
        break;
      } else if (closesAt(source, line) && !indented) {
        return line;
      }
      padded = closesAt(source, line) ? line : padded;
    }
    if (padded < 0) {
      throw Problem.syntax(
          source.at(line, 0),
          "the patch is truncated: '" + END + "' is missing",
          "If nothing was cut off, close the patch with that line.");
    }
    return padded;
  }
}
