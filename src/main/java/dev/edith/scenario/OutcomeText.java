package dev.edith.scenario;

import dev.edith.scenario.Expectations.Text;
import dev.edith.text.Cursor;
import dev.edith.text.Cursor.Value;
import dev.edith.text.Problem;
import java.util.List;
import java.util.regex.Pattern;

/** What follows {@code success} or {@code failure}: a name, which may be empty, and a text. */
record OutcomeText(String name, Text text) {
  private static final Pattern STAR = Cursor.token("\\s*+\\*(?![^\\s])");
  private static final Pattern UP_TO_LAST_WORD = Cursor.token(".*\\s|");

  static OutcomeText read(SectionText header) {
    return header.colons == 2 ? hard(header, header.cursor) : soft(header, header.cursor);
  }

  /** Reads the text of {@code stdout} or {@code stderr}, which has no name. */
  static Text stream(SectionText header) {
    if (header.colons == 2) {
      return emptyOrExact(header, header.cursor);
    }
    List<Value> lines = header.lines(header.cursor::value);
    if (lines.isEmpty()) {
      throw Problem.syntax(
          header.at, "no text is expected here", "Add the text, or a * to check nothing.");
    }
    return containing(lines);
  }

  private static OutcomeText soft(SectionText header, Cursor cursor) {
    Value first = cursor.starrableValue();
    List<Value> lines = header.lines(cursor::value);
    String name = withoutLastWord(first.text());
    boolean rawStar = !first.quoted() && first.text().equals(name + "*");
    if (rawStar || first.starred()) {
      if (!lines.isEmpty()) {
        String hint = "Remove the * or this text. A name that ends in * needs quotes.";
        throw Problem.syntax(lines.get(0).at(), "the * above says that no text is checked", hint);
      }
      return new OutcomeText(rawStar ? name.strip() : first.text(), Text.ANY);
    } else if (lines.isEmpty()) {
      return new OutcomeText("", first.text().isEmpty() ? Text.ANY : containing(List.of(first)));
    }
    return new OutcomeText(first.text(), containing(lines));
  }

  private static OutcomeText hard(SectionText header, Cursor cursor) {
    cursor.skipSpaces();
    Cursor.Mark start = cursor.mark();
    String quoted = cursor.string();
    Cursor.Mark afterQuotes = cursor.mark();
    if (quoted != null && withoutLastWord(cursor.raw()).isEmpty()) {
      cursor.reset(afterQuotes);
      cursor.skipEmptyLines();
      if (header.ended()) {
        cursor.reset(afterQuotes);
      }
      return new OutcomeText(quoted, emptyOrExact(header, cursor));
    }
    cursor.reset(start);
    String text = cursor.raw();
    if (starBelow(header, cursor)) {
      return new OutcomeText(text, Text.EMPTY);
    }
    cursor.reset(start);
    cursor.advance(withoutLastWord(text).length());
    return new OutcomeText(withoutLastWord(text).strip(), emptyOrExact(header, cursor));
  }

  /** Reads a star or a heredoc. */
  private static Text emptyOrExact(SectionText header, Cursor cursor) {
    if (cursor.accept(STAR)) {
      cursor.endLine("After '::', a * expects no output.");
      return Text.EMPTY;
    }
    return starBelow(header, cursor) ? Text.EMPTY : new Expectations.Exactly(header.heredoc());
  }

  /** Moves past a star that is all that the section has left. Any other is a heredoc's content. */
  private static boolean starBelow(SectionText header, Cursor cursor) {
    Cursor.Mark start = cursor.mark();
    cursor.skipEmptyLines();
    if (cursor.accept(STAR)) {
      cursor.skipEmptyLines();
      if (header.ended()) {
        return true;
      }
    }
    cursor.reset(start);
    return false;
  }

  /** A lone star checks nothing. */
  private static Text containing(List<Value> lines) {
    String text = SectionText.joined(lines);
    return text.equals("*") && !lines.get(0).quoted()
        ? Text.ANY
        : new Expectations.Containing(text);
  }

  private static String withoutLastWord(String text) {
    return UP_TO_LAST_WORD.matcher(text).results().findFirst().orElseThrow().group();
  }
}
