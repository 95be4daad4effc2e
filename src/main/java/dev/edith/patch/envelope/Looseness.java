package dev.edith.patch.envelope;

import dev.edith.text.Typography;

/** What a match may overlook. Each level includes those before it. */
enum Looseness {
  EXACT(""),
  TRAILING("trailing whitespace"),
  LEADING("indentation"),
  TYPOGRAPHY("typographic punctuation");

  final String ignored;

  Looseness(String ignored) {
    this.ignored = ignored;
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
