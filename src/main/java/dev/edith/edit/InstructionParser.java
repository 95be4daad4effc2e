package dev.edith.edit;

import dev.edith.edit.EditSection.Instruction;
import dev.edith.edit.LineEdit.NewLine;
import dev.edith.text.Cursor;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Reads one instruction, and leaves the text at the start of whatever follows it. */
final class InstructionParser {
  static final String KEYWORDS_HINT =
      "An instruction starts with DIFF, INSERT, REMOVE, REPLACE, PREFIX, UNPREF, AFTER or BEFORE.";

  private static final List<String> KEYWORDS =
      List.of("DIFF", "INSERT", "REMOVE", "REPLACE", "PREFIX", "UNPREF", "AFTER", "BEFORE");
  private static final Pattern KEYWORD =
      Cursor.token("(" + String.join("|", KEYWORDS) + ")(?![^\\s/*(\"'])");
  private static final Pattern MARKS = Cursor.token("/?(\\*+/?)?");
  private static final Pattern ALL = Cursor.token("\\s*+ALL(?=\\* |\\s|\\z)");
  private static final Pattern ALL_BEFORE_TUPLE = Cursor.token("\\s*+ALL(?=\\()");
  private static final Pattern SIDE = Cursor.token("/?(\\s*+(ABOVE|BELOW)(?![^\\s/]))?/?");
  private static final Pattern PLUS = Cursor.token("\\s*+\\+");

  /** Where a line to match could stand too, {@code ++i;} is that. */
  private static final Pattern LONE_PLUS = Cursor.token("\\s*+\\+(?!\\+)");

  private final EditText text;
  private final Cursor cursor;
  private final Location at;
  private final String keyword;
  private boolean slash;
  private int stars;
  private boolean all;

  InstructionParser(EditText text) {
    this.text = text;
    this.cursor = text.cursor;
    this.at = cursor.location();
    this.keyword = cursor.take(KEYWORD);
  }

  Instruction parse() {
    return switch (keyword) {
      case "DIFF" -> diff();
      case "INSERT" -> insert();
      case "REMOVE" -> replacing(markedLine().pattern(slash), List.of());
      case "PREFIX" -> prefix();
      case "UNPREF" -> unprefix();
      case "AFTER", "BEFORE" -> bound();
      case "REPLACE" -> new ReplaceParser(text, cursor, at).parse();
      default -> throw stray(cursor.word());
    };
  }

  private Problem stray(String word) {
    return switch (word.charAt(0)) {
      case '~' -> stray("~ line", "DIFF", "A DIFF has one new line; add more with INSERT.");
      case '+' -> stray("+ line", "INSERT", "Put it directly below an INSERT or another + line.");
      case '/' -> stray("/ line", "REPLACE", "Only a REPLACE on several lines goes on with /.");
      default ->
          word.equals("BY") ? stray("BY", "REPLACE", "A REPLACE has one BY.") : unknown(word);
    };
  }

  private Problem stray(String what, String owner, String hint) {
    return Problem.syntax(at, "this " + what + " belongs to no " + owner, hint);
  }

  private Problem unknown(String word) {
    String guess = Spelling.nearest(word, KEYWORDS).map(k -> "Did you mean " + k + "? ").orElse("");
    boolean header = at.column() > 1 && at.text().indexOf(':') >= 0 && guess.isEmpty();
    String hint = guess + KEYWORDS_HINT + (header ? " A section starts in column 1." : "");
    return Problem.syntax(at, "expected an edit instruction", hint);
  }

  /** Reads the marks that are attached to a keyword, and then ALL. */
  private void marks() {
    String marks = cursor.take(MARKS);
    slash |= marks.contains("/");
    stars = marks.replace("/", "").length();
    all = cursor.accept(ALL);
  }

  private BodyLine markedLine() {
    marks();
    return text.matchLine(stars);
  }

  private LineEdit replacing(LinePattern pattern, List<NewLine> lines) {
    return new LineEdit(keyword, pattern, all, lines);
  }

  private Instruction diff() {
    BodyLine match = markedLine();
    LinePattern pattern = match.pattern(slash);
    if (!cursor.accept("~")) {
      throw Problem.syntax(
          text.ended() ? at : cursor.location(),
          "DIFF lacks its new line",
          "Below the line to match, write ~ and the line that replaces it.");
    }
    return replacing(pattern, List.of(text.newLine().toNewLine(match, pattern)));
  }

  private Instruction insert() {
    String side = cursor.take(SIDE);
    slash = side.contains("/");
    if (side.contains("ABOVE")) {
      text.nextWord();
    }
    boolean above = side.contains("ABOVE") || (!side.contains("BELOW") && cursor.sees(LONE_PLUS));
    List<BodyLine> added = above ? newLines(true) : List.of();
    if (above && text.ended()) {
      throw Problem.syntax(
          at, "INSERT lacks the line to match", "Write it, indented, below the last + line.");
    }
    all = above && cursor.accept(ALL);
    BodyLine match = above ? text.matchLine(0) : markedLine();
    LinePattern pattern = match.pattern(slash);
    added = above ? added : newLines(false);
    List<NewLine> lines = new ArrayList<>();
    added.forEach(line -> lines.add(line.toNewLine(match, pattern)));
    lines.add(above ? lines.size() : 0, LineEdit.KEPT);
    return replacing(pattern, lines);
  }

  private List<BodyLine> newLines(boolean above) {
    List<BodyLine> lines = new ArrayList<>();
    while (cursor.accept(above ? LONE_PLUS : PLUS)) {
      lines.add(text.newLine());
    }
    if (lines.isEmpty()) {
      throw Problem.syntax(
          at,
          "INSERT has no line to insert",
          "Start each new line with +, " + (above ? "above" : "below") + " the line to match.");
    }
    return lines;
  }

  private Instruction bound() {
    marks();
    if (all) {
      throw Problem.syntax(at, keyword + " takes no ALL", BodyLine.QUOTE_IT);
    }
    return new Instruction.Bound(keyword.equals("AFTER"), text.matchLine(stars).pattern(slash));
  }

  private Instruction prefix() {
    BodyLine line = lineWithTuple();
    int size = line.tuple().size();
    if (size > 2 || (slash && size < 2)) {
      String forms = slash ? "/ takes (pattern, replacement)" : " takes (extra) or (prefix, extra)";
      throw Problem.syntax(line.at(), keyword + forms, BodyLine.QUOTE_ITEM);
    }
    LinePattern pattern = line.pattern(size == 2 ? line.tuple().get(0) : null, slash, size == 1);
    NewLine extra = pattern.extra(line.tuple().get(size - 1));
    boolean keepsPrefix = !slash;
    NewLine result = old -> old.start(true, keepsPrefix) + extra.from(old) + old.bodyAndTail();
    return replacing(pattern, List.of(result));
  }

  private Instruction unprefix() {
    BodyLine line = lineWithTuple();
    LinePattern pattern = line.pattern(line.item(), slash, true);
    NewLine result = old -> old.start(true, false) + old.firstGroup() + old.bodyAndTail();
    return replacing(pattern, List.of(result));
  }

  private BodyLine lineWithTuple() {
    marks();
    all = all || cursor.accept(ALL_BEFORE_TUPLE);
    BodyLine line = text.matchLine(stars);
    if (line.tuple().isEmpty()) {
      throw Problem.syntax(
          line.at(),
          "a prefix in parentheses must come here, with a space after it",
          "Write it as in: " + keyword + " (#) text. " + BodyLine.QUOTE_ITEM);
    }
    return line;
  }
}
