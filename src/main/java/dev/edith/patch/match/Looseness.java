package dev.edith.patch.match;

import dev.edith.text.Typography;
import java.util.List;

/** What a match may overlook. Each level includes those before it. */
public enum Looseness {
  EXACT("nothing"),
  TRAILING("trailing whitespace"),
  LEADING("indentation"),
  TYPOGRAPHY("typographic punctuation");

  final String how;

  Looseness(String ignored) {
    this.how = "ignoring " + ignored;
  }

  /** What is left of some lines to compare. */
  List<String> keys(List<String> lines) {
    return switch (this) {
      case EXACT -> lines;
      case TRAILING -> lines.stream().map(String::stripTrailing).toList();
      case LEADING -> lines.stream().map(String::strip).toList();
      case TYPOGRAPHY -> lines.stream().map(line -> Typography.plain(line).strip()).toList();
    };
  }
}
