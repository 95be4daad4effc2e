package dev.edith.patch.lp1;

import dev.edith.patch.LineParser;
import dev.edith.patch.Opening;
import dev.edith.patch.lp1.Lp1File.Operation;
import dev.edith.patch.lp1.Lp1File.Section;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import dev.edith.text.Spaces;
import dev.edith.text.Typography;
import java.util.ArrayList;
import java.util.List;

/** Reads LP1: sections of operations on runs of whole lines, between LP1 and END. */
public final class Lp1Parser extends LineParser {
  private static final int MOST_DIGITS = 9;
  private static final int BLOCK_LINES = 200;

  private final Opening opening;

  public Lp1Parser(Opening opening) {
    super(opening.source(), opening.line() + 1);
    this.opening = opening;
  }

  /** The word LP1 alone may be a heading in prose, so a command must follow it. */
  public static boolean continuesBelow(Source source, int line) {
    String next = statement(source, line, 1);
    return next.isEmpty() || next.equals("END") || isSection(next) || isOperation(next);
  }

  public static boolean isCompleteAbove(Source source, int line) {
    String previous = statement(source, line, -1);
    return previous.equals(".") || previous.startsWith("N");
  }

  public static boolean isFragment(Source source, int line) {
    String text = Spaces.trim(source.line(line));
    if (isSection(text)) {
      return isOperation(statement(source, line, 1));
    }
    // An operation below END, with the dot that ends its block.
    return text.length() == 1
        && isOperation(text)
        && source.lines().subList(line, Math.min(source.size(), line + BLOCK_LINES)).contains(".");
  }

  public Opening.Reading read() {
    List<Section> sections = new ArrayList<>();
    skipComments(true);
    while (!command().equals("END")) {
      sections.add(section());
    }
    if (!argument().isEmpty()) {
      throw error("END takes nothing after it", "Put END alone on its line.");
    }
    return opening.read(patcher -> Lp1File.apply(sections, patcher), line + 1);
  }

  private Section section() {
    if (!command().equals("F")) {
      throw error("no file is selected yet", "Start the section with F and a path.");
    }
    Location at = here();
    String path = opening.path(path(argument()), at);
    line++;
    List<Operation> operations = new ArrayList<>();
    for (skipComments(false); !command().matches("F|END"); skipComments(false)) {
      operations.add(operation());
    }
    if (operations.isEmpty()) {
      throw Problem.syntax(at, "this section has no operation", "Add one, or remove the F line.");
    }
    return new Section(at, path, operations);
  }

  private Operation operation() {
    Location at = here();
    String command = command().equals("N") ? "N " + argument() : command();
    if (!Lp1File.COMMANDS.containsKey(command)) {
      String cut = "the patch is truncated: the fence closes before END";
      throw error(
          command.startsWith("```") ? cut : "this is no LP1 command",
          "The commands are F path, R, I, P, E, T, B, N + and N -, and END closes the patch.");
    } else if (command.matches("[TB]") && !argument().isEmpty()) {
      throw error(command + " takes nothing after it", "Its block starts on the next line.");
    }
    boolean seeks = command.matches("[RIPE]");
    int occurrence = seeks && !argument().isEmpty() ? occurrence(argument()) : 0;
    line++;
    List<String> match = seeks ? block(at) : List.of();
    if (seeks && match.isEmpty()) {
      throw Problem.syntax(
          at, "the block to match is empty", "Give the lines to find, or use T or B to add some.");
    }
    List<String> added = command.matches("[RIPTB]") ? block(at) : List.of();
    return new Operation(at, command, occurrence, match, added);
  }

  private int occurrence(String text) {
    if (!text.matches("[1-9]\\d*")) {
      throw error(
          "'" + text + "' is no occurrence",
          "Count from 1, or give no number. The block starts on the next line.");
    }
    return text.length() > MOST_DIGITS ? Integer.MAX_VALUE : Integer.parseInt(text);
  }

  private List<String> block(Location operation) {
    List<String> lines = new ArrayList<>();
    for (; line < source.size(); line++) {
      String text = text();
      if (text.indexOf('\r') >= 0) {
        throw Problem.syntax(
            source.at(line, text.indexOf('\r')), "LP1 forbids a bare CR", "Remove it.");
      } else if (!text.startsWith(".") || text.startsWith("..")) {
        lines.add(text.startsWith(".") ? text.substring(1) : text);
      } else if (trimmed().equals(".")) {
        line++;
        return lines;
      } else {
        throw error(
            "a line of a block starts with a single dot",
            "Double that dot. A dot alone on its line ends the block.");
      }
    }
    throw Problem.syntax(
        operation,
        "the patch is truncated: a block of this operation never ends",
        "End each block with a dot alone in the first column. R, I and P take two blocks.");
  }

  private String path(String text) {
    if (text.isEmpty()) {
      throw error("F names no file", "Write F and then the path.");
    } else if (text.matches("\"(?:[^\"\\\\]|\\\\[\"\\\\])*+\"")) {
      return text.substring(1, text.length() - 1).replaceAll("\\\\(.)", "$1");
    } else if (Typography.plain(text.charAt(0)) != '"'
        && text.matches("[^\"\\p{javaWhitespace}]+")) {
      return text;
    }
    throw error(
        "this path is not quoted rightly",
        "A path with a space or a quote goes between straight quotes, and ends the line. The only escapes are \\\" and \\\\.");
  }

  private void skipComments(boolean metadata) {
    for (; line < source.size(); line++) {
      if (!trimmed().isEmpty() && !trimmed().startsWith("#")) {
        return;
      } else if (metadata && !trimmed().isEmpty()) {
        opening.header().offer(Spaces.trim(trimmed().substring(1)), here());
      }
    }
    throw error(
        "the patch is truncated: END is missing",
        "If nothing was cut off, close it with a line that reads END.");
  }

  private String command() {
    return trimmed().split("[\\h\\x00-\\x20]", 2)[0];
  }

  private String argument() {
    return Spaces.trim(trimmed().substring(command().length()));
  }

  @Override
  protected Location here() {
    return source.at(line, Spaces.indentEnd(text()));
  }

  private static boolean isSection(String text) {
    return text.startsWith("F ") || text.startsWith("F\t");
  }

  private static boolean isOperation(String text) {
    return !text.isEmpty() && text.matches("[RIPE]([ \t]+\\d+)?|[TB]|N[ \t]+[+-]");
  }

  /** The nearest line in that direction that is neither blank nor a comment. */
  private static String statement(Source source, int line, int step) {
    for (int i = line + step; i >= 0 && i < source.size(); i += step) {
      String text = Spaces.trim(source.line(i));
      if (!text.isEmpty() && !text.startsWith("#")) {
        return text;
      }
    }
    return "";
  }
}
