package dev.edith.patch.envelope;

import dev.edith.patch.Format;
import dev.edith.patch.Margin;
import dev.edith.text.Source;

/** The envelope: files to add, update, move and delete, with hunks placed by their content. */
public final class EnvelopeFormat extends Format {
  public static final String BEGIN = "*** Begin Patch";
  public static final String END = "*** End Patch";
  public static final String ADD = "*** Add File:";
  public static final String UPDATE = "*** Update File:";
  public static final String DELETE = "*** Delete File:";
  public static final String MOVE = "*** Move to:";
  public static final String END_OF_FILE = "*** End of File";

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
  public Reading read(Opening opening) {
    int end = end(opening.source(), opening.line());
    return opening.read(new EnvelopeParser(opening, end).read(), end + 1);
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
      throw unended(source.at(line, 0));
    }
    return padded;
  }
}
