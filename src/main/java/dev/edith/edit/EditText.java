package dev.edith.edit;

import dev.edith.text.Cursor;
import dev.edith.text.Cursor.Value;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** The text of one edit section: its lines that say something, and the values on them. */
final class EditText {
  private static final Pattern STARS = Cursor.token("\\*\\*?(?![^\\s])");
  private static final Pattern WORD_END = Cursor.token("\\s|\\z");
  private static final Pattern COMMENT = Cursor.token("\\s*+#");

  final Cursor cursor;
  private final Predicate<String> startsSection;

  /** The first of each kind. */
  private final Map<List<?>, Pasted> pasted = new LinkedHashMap<>();

  EditText(Cursor cursor, Predicate<String> startsSection) {
    this.cursor = cursor;
    this.startsSection = startsSection;
  }

  List<Pasted> pasted() {
    return List.copyOf(pasted.values());
  }

  /** Whether the cursor has reached the next section, or the end. */
  boolean ended() {
    return cursor.atEnd() || (cursor.mark().column() == 0 && startsSection.test(cursor.line()));
  }

  /** Moves to the next word, past comments and blank lines. */
  void nextWord() {
    cursor.skipEmptyLines();
    cursor.skipSpaces();
  }

  /** Reads the rest of a line to be matched; {@code stars} were attached to its keyword. */
  BodyLine matchLine(int stars) {
    return line(stars, true);
  }

  /** Reads the rest of the line after a {@code ~} or a {@code +}. */
  BodyLine newLine() {
    return line(0, false);
  }

  void refuseComment() {
    if (cursor.sees(COMMENT)) {
      cursor.skipSpaces();
      throw Problem.syntax(
          cursor.location(),
          "this # starts a comment, which leaves no text before it",
          "Quote the line if the # belongs to it, as in \"#include <x>\"; write \"\" for no text.");
    }
  }

  /** Takes note of any sign that the value was pasted from a chat window. */
  Value note(Value value) {
    Pasted found = Pasted.in(value);
    if (found != null) {
      pasted.putIfAbsent(List.of(found.character(), found.certain()), found);
    }
    return value;
  }

  private BodyLine line(int starsBefore, boolean isMatch) {
    cursor.skipSpaces();
    Location at = cursor.location();
    int stars = starsBefore > 0 ? starsBefore : cursor.take(STARS).length();
    Cursor.Mark start = cursor.mark();
    List<Value> tuple = cursor.tuple();
    if (tuple.isEmpty() || !cursor.sees(WORD_END)) {
      cursor.reset(start);
      tuple = List.of();
      refuseComment();
    }
    tuple.forEach(this::note);
    Value body = note(isMatch ? cursor.starrableValue() : cursor.value());
    nextWord();
    return new BodyLine(stars, tuple, body, at);
  }
}
