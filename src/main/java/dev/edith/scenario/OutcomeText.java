package dev.edith.scenario;

import dev.edith.scenario.Expectations.Text;
import dev.edith.text.Cursor;
import dev.edith.text.Problem;
import java.util.List;

/** What follows {@code success} or {@code failure}: a name, which may be empty, and a text. */
record OutcomeText(String name, Text text) {
  private static final String STAR = "*";

  static OutcomeText read(SectionHeader header) {
    return header.colons() == 2 ? hard(header.cursor()) : soft(header.cursor());
  }

  /** Reads a star or a heredoc. */
  static Text emptyOrExact(Cursor cursor) {
    if (cursor.acceptWord(STAR)) {
      SectionText.endLine(cursor, "After '::', a * expects no output.");
      return Text.EMPTY;
    }
    return starOnNextLine(cursor) ? Text.EMPTY : new Expectations.Exactly(Heredoc.read(cursor));
  }

  static boolean isStar(List<Cursor.Value> lines) {
    return lines.size() == 1 && !lines.get(0).quoted() && lines.get(0).text().equals(STAR);
  }

  static Text containing(List<Cursor.Value> lines) {
    return new Expectations.Containing(SectionText.joined(lines));
  }

  private static OutcomeText soft(Cursor cursor) {
    Cursor.Value first = cursor.value(true);
    cursor.nextLine();
    List<Cursor.Value> lines = SectionText.lines(cursor, Cursor::value);
    boolean rawStar = !first.quoted() && lastWord(first.text()).equals(STAR);
    if (rawStar || first.starred()) {
      if (!lines.isEmpty()) {
        throw Problem.syntax(
            lines.get(0).at(),
            "the * above says that no text is checked",
            "Remove the * or this text. A name that ends in * needs quotes.");
      }
      return new OutcomeText(rawStar ? withoutLastWord(first.text()) : first.text(), Text.ANY);
    }
    if (lines.isEmpty()) {
      return new OutcomeText("", first.text().isEmpty() ? Text.ANY : containing(List.of(first)));
    }
    return new OutcomeText(first.text(), isStar(lines) ? Text.ANY : containing(lines));
  }

  private static OutcomeText hard(Cursor cursor) {
    cursor.skipSpaces();
    Cursor.Mark start = cursor.mark();
    String quoted = cursor.string();
    Cursor.Mark afterQuotes = cursor.mark();
    if (quoted != null && withoutLastWord(cursor.raw()).isEmpty()) {
      cursor.reset(afterQuotes);
      SectionText.skipEmptyLines(cursor);
      if (cursor.mark().column() == 0 && SectionText.atSectionEnd(cursor)) {
        cursor.reset(afterQuotes);
      }
      return new OutcomeText(quoted, emptyOrExact(cursor));
    }
    cursor.reset(start);
    String text = cursor.raw();
    if (starOnNextLine(cursor)) {
      return new OutcomeText(text, Text.EMPTY);
    }
    cursor.reset(start);
    cursor.advance(text.length() - lastWord(text).length());
    return new OutcomeText(withoutLastWord(text), emptyOrExact(cursor));
  }

  /** Moves past a star that is all that the section has left. Any other is a heredoc's content. */
  private static boolean starOnNextLine(Cursor cursor) {
    Cursor.Mark start = cursor.mark();
    if (cursor.atLineEnd()) {
      SectionText.skipEmptyLines(cursor);
      if (cursor.acceptWord(STAR) && cursor.atLineEnd()) {
        SectionText.skipEmptyLines(cursor);
        if (SectionText.atSectionEnd(cursor)) {
          return true;
        }
      }
    }
    cursor.reset(start);
    return false;
  }

  private static String lastWord(String text) {
    int start = text.length();
    while (start > 0 && !Cursor.isSpace(text.charAt(start - 1))) {
      start--;
    }
    return text.substring(start);
  }

  private static String withoutLastWord(String text) {
    return text.substring(0, text.length() - lastWord(text).length()).strip();
  }
}
