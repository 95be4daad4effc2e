package dev.edith.edit;

import dev.edith.edit.LineEdit.Place;
import dev.edith.regex.PythonRegex;
import dev.edith.regex.Template;
import dev.edith.text.Cursor.Value;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Spelling;
import java.util.ArrayList;
import java.util.List;

/** Reads one instruction, and leaves the text at the start of whatever follows it. */
final class InstructionParser {
  static final String KEYWORDS_HINT =
      "An instruction starts with DIFF, INSERT, REMOVE, REPLACE, PREFIX, UNPREF, AFTER or BEFORE.";

  private static final List<String> KEYWORDS =
      List.of("DIFF", "INSERT", "REMOVE", "REPLACE", "PREFIX", "UNPREF", "AFTER", "BEFORE");

  private final EditText text;
  private final Location at;
  private boolean slash;
  private int stars;
  private boolean all;

  private InstructionParser(EditText text) {
    this.text = text;
    this.at = text.cursor.location();
  }

  static List<EditInstruction> parseAll(EditText text) {
    text.cursor.skipSpaces();
    if (text.cursor.atLineEnd()) {
      text.nextLine();
    }
    List<EditInstruction> instructions = new ArrayList<>();
    while (!text.ended()) {
      instructions.add(new InstructionParser(text).instruction());
    }
    return List.copyOf(instructions);
  }

  private EditInstruction instruction() {
    return switch (keyword()) {
      case "DIFF" -> diff();
      case "INSERT" -> insert();
      case "REMOVE" -> remove();
      case "PREFIX" -> prefix();
      case "UNPREF" -> unprefix();
      case "AFTER" -> new Bound(true, bound("AFTER"));
      case "BEFORE" -> new Bound(false, bound("BEFORE"));
      default -> ReplaceParser.parse(text, at);
    };
  }

  private String keyword() {
    for (String keyword : KEYWORDS) {
      if (text.sees(keyword) && text.acceptWord(keyword, "/", "*", "(", "\"", "'")) {
        return keyword;
      }
    }
    String word = text.cursor.word();
    throw switch (word.charAt(0)) {
      case '~' -> stray("~ line", "DIFF", "A DIFF has one new line; add more with INSERT.");
      case '+' -> stray("+ line", "INSERT", "Put it directly below an INSERT or another + line.");
      case '/' -> stray("/ line", "REPLACE", "Only a REPLACE on several lines goes on with /.");
      default ->
          word.equals("BY") ? stray("BY", "REPLACE", "A REPLACE has one BY.") : unknown(word);
    };
  }

  private Problem stray(String what, String keyword, String hint) {
    return Problem.syntax(at, "this " + what + " belongs to no " + keyword, hint);
  }

  private Problem unknown(String word) {
    String guess = Spelling.nearest(word, KEYWORDS).map(k -> "Did you mean " + k + "? ").orElse("");
    boolean header = at.column() > 1 && at.text().indexOf(':') >= 0 && guess.isEmpty();
    String hint = guess + KEYWORDS_HINT + (header ? " A section starts in column 1." : "");
    return Problem.syntax(at, "expected an edit instruction", hint);
  }

  /** Reads the marks that are attached to a keyword, and then ALL. */
  private void marks() {
    slash |= text.accept("/");
    while (text.accept("*")) {
      stars++;
    }
    slash |= stars > 0 && text.accept("/");
    all = text.acceptWord("ALL", "* ");
  }

  private EditInstruction diff() {
    marks();
    BodyLine match = BodyLine.readMatch(text, stars);
    LinePattern pattern = match.pattern(slash);
    if (!text.accept("~")) {
      throw Problem.syntax(
          text.ended() ? at : text.cursor.location(),
          "DIFF lacks its new line",
          "Below the line to match, write ~ and the line that replaces it.");
    }
    NewLine line = BodyLine.readNew(text).newLine(match, pattern);
    return new LineEdit("DIFF", pattern, all, Place.INSTEAD, List.of(line));
  }

  private EditInstruction insert() {
    slash = text.accept("/");
    boolean above = text.acceptWord("ABOVE", "/");
    boolean below = !above && text.acceptWord("BELOW", "/");
    slash |= text.accept("/");
    if (above && text.cursor.atLineEnd()) {
      text.nextLine();
    }
    above |= !below && seesNewLine();
    List<BodyLine> added = above ? newLines(true) : List.of();
    if (above && text.ended()) {
      throw Problem.syntax(
          at, "INSERT lacks the line to match", "Write it, indented, below the last + line.");
    }
    if (above) {
      all = text.acceptWord("ALL", "* ");
    } else {
      marks();
    }
    BodyLine match = BodyLine.readMatch(text, stars);
    LinePattern pattern = match.pattern(slash);
    added = above ? added : newLines(false);
    List<NewLine> lines = added.stream().map(line -> line.newLine(match, pattern)).toList();
    return new LineEdit("INSERT", pattern, all, above ? Place.ABOVE : Place.BELOW, lines);
  }

  /** Where a line to match could stand too, {@code ++i;} is that. */
  private boolean seesNewLine() {
    return text.sees("+") && !text.sees("++");
  }

  private List<BodyLine> newLines(boolean above) {
    List<BodyLine> lines = new ArrayList<>();
    while (above ? seesNewLine() : text.sees("+")) {
      text.cursor.skipSpaces();
      text.cursor.advance(1);
      lines.add(BodyLine.readNew(text));
    }
    if (lines.isEmpty()) {
      throw Problem.syntax(
          at,
          "INSERT has no line to insert",
          "Start each new line with +, " + (above ? "above" : "below") + " the line to match.");
    }
    return lines;
  }

  private EditInstruction remove() {
    marks();
    LinePattern pattern = BodyLine.readMatch(text, stars).pattern(slash);
    return new LineEdit("REMOVE", pattern, all, Place.INSTEAD, List.of());
  }

  private LinePattern bound(String keyword) {
    marks();
    if (all) {
      throw Problem.syntax(
          at, keyword + " takes no ALL", "If it belongs to the text, quote the line.");
    }
    return BodyLine.readMatch(text, stars).pattern(slash);
  }

  private EditInstruction prefix() {
    BodyLine line = lineWithTuple("PREFIX (#) text");
    int size = line.tuple().size();
    if (size > 2 || (slash && size < 2)) {
      throw Problem.syntax(
          line.at(),
          slash
              ? "PREFIX/ takes (pattern, replacement)"
              : "PREFIX takes (extra) or (prefix, extra)",
          "Quote an item that holds a comma or a parenthesis.");
    }
    LinePattern pattern = line.pattern(size == 2 ? line.tuple().get(0) : null, slash, size == 1);
    Value extra = line.tuple().get(size - 1);
    PythonRegex regex = pattern.regex();
    NewLine result =
        regex == null
            ? new NewLine(true, true, Prefixes.expand(extra), null, null)
            : new NewLine(false, false, "", regex.template(extra.text(), extra.at()), null);
    return new LineEdit("PREFIX", pattern, all, Place.INSTEAD, List.of(result));
  }

  private EditInstruction unprefix() {
    BodyLine line = lineWithTuple("UNPREF (#) text");
    LinePattern pattern = line.pattern(line.item(), slash, true);
    PythonRegex regex = pattern.regex();
    Template kept = regex == null || regex.groupCount() == 0 ? null : regex.template("\\1", at);
    NewLine result = new NewLine(true, false, "", kept, null);
    return new LineEdit("UNPREF", pattern, all, Place.INSTEAD, List.of(result));
  }

  private BodyLine lineWithTuple(String example) {
    marks();
    all = all || text.acceptWord("ALL", "(");
    BodyLine line = BodyLine.readMatch(text, stars);
    if (line.tuple().isEmpty()) {
      throw Problem.syntax(
          line.at(),
          "a prefix in parentheses must come here, with a space after it",
          "Write it as in: " + example + ". Quote an item that holds a comma or a parenthesis.");
    }
    return line;
  }
}
