package dev.edith.patch.match;

import dev.edith.change.Draft;
import dev.edith.patch.Hunk;
import dev.edith.text.Typography;
import dev.edith.text.Warning;
import java.util.List;

/** What a match may overlook. Each level includes those before it. */
public enum Looseness {
  EXACT(""),
  TRAILING("trailing whitespace"),
  LEADING("indentation"),
  TYPOGRAPHY("typographic punctuation");

  private final String ignored;

  Looseness(String ignored) {
    this.ignored = ignored;
  }

  /** The levels to try, in order. */
  public static List<Looseness> levels(boolean exact) {
    return exact ? List.of(EXACT) : List.of(values());
  }

  /** As in "ignoring indentation". */
  public String how() {
    return "ignoring " + ignored;
  }

  /**
   * The hunk with its new lines indented for its match at {@code start}. It warns if that is loose.
   */
  public Hunk fit(Hunk hunk, String file, List<String> lines, int start, Draft draft) {
    if (this == EXACT) {
      return hunk;
    }
    Hunk fitted = Indents.fit(hunk, file, lines, start);
    draft.warn(
        new Warning(hunk.at(), "the hunk matches " + file + ":" + (start + 1) + " only " + how()));
    return fitted;
  }

  /** For the log. */
  public String note() {
    return this == EXACT ? "" : "matched " + how();
  }

  /** What is left of a line to compare. */
  String key(String line) {
    return switch (this) {
      case EXACT -> line;
      case TRAILING -> line.stripTrailing();
      case LEADING -> line.strip();
      case TYPOGRAPHY -> Typography.plain(line).strip();
    };
  }
}
