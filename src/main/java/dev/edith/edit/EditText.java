package dev.edith.edit;

import dev.edith.text.Cursor;
import dev.edith.text.Cursor.Value;
import dev.edith.text.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The text of one edit section: its lines that say something, and the marks and values on them. */
final class EditText {
  final Cursor cursor;
  private final Predicate<String> startsSection;
  private final List<Pasted> pasted = new ArrayList<>(0);
  private boolean ended;

  EditText(Cursor cursor, Predicate<String> startsSection) {
    this.cursor = cursor;
    this.startsSection = startsSection;
  }

  List<Pasted> pasted() {
    return List.copyOf(pasted);
  }

  /** Whether the cursor has reached the next section, or the end. */
  boolean ended() {
    return ended;
  }

  /** Moves to the first word of the next line that is neither blank nor a comment. */
  void nextLine() {
    do {
      cursor.nextLine();
      ended = cursor.atEnd() || startsSection.test(cursor.line());
    } while (!ended && cursor.atLineEnd());
    if (!ended) {
      cursor.skipSpaces();
    }
  }

  /** Whether the next line passes the test. The caller puts the cursor back. */
  boolean looksAhead(BooleanSupplier test) {
    nextLine();
    boolean passes = !ended && test.getAsBoolean();
    ended = false;
    return passes;
  }

  /** Moves past the mark, if the current line belongs to this section and goes on with it. */
  boolean accept(String mark) {
    return !ended && cursor.accept(mark);
  }

  /** Whether the text goes on with {@code start}, after any spaces. */
  boolean sees(String start) {
    Cursor.Mark here = cursor.mark();
    cursor.skipSpaces();
    boolean found = accept(start);
    cursor.reset(here);
    return found;
  }

  /** Reads a whole word, or one that a mark in {@code followers} is attached to. */
  boolean acceptWord(String word, String... followers) {
    for (String follower : followers) {
      if (sees(word + follower)) {
        cursor.skipSpaces();
        return cursor.accept(word);
      }
    }
    return !ended && cursor.acceptWord(word);
  }

  /** Reads {@code *} or {@code **} as a mark, and returns how many stars there were. */
  int stars() {
    return cursor.acceptWord("**") ? 2 : cursor.acceptWord("*") ? 1 : 0;
  }

  /** Reads a tuple, if whitespace or the line's end follows it. */
  @Nullable List<Value> tuple() {
    Cursor.Mark start = cursor.mark();
    List<Value> items = cursor.tuple();
    if (items == null || !atWordEnd()) {
      cursor.reset(start);
      return null;
    }
    items.forEach(this::note);
    return items;
  }

  boolean atWordEnd() {
    int column = cursor.mark().column();
    return column == cursor.line().length() || Cursor.isSpace(cursor.line().charAt(column));
  }

  /** Reads the rest of a line as a body. */
  Value body(boolean afterTuple, boolean allowStar) {
    if (!afterTuple && sees("#")) {
      throw commentForText();
    }
    return note(cursor.value(allowStar));
  }

  Problem commentForText() {
    cursor.skipSpaces();
    return Problem.syntax(
        cursor.location(),
        "this # starts a comment, which leaves no text before it",
        "Quote the line if the # belongs to it, as in \"#include <x>\"; write \"\" for no text.");
  }

  /** Takes note of any sign that the value was pasted from a chat window. */
  Value note(Value value) {
    Pasted found = Pasted.in(value);
    if (found != null && pasted.stream().noneMatch(known -> isSameKind(known, found))) {
      pasted.add(found);
    }
    return value;
  }

  private static boolean isSameKind(Pasted a, Pasted b) {
    return a.character() == b.character() && a.certain() == b.certain();
  }
}
