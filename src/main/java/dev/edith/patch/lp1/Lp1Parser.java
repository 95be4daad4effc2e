package dev.edith.patch.lp1;

import dev.edith.patch.Format;
import dev.edith.patch.Margin;
import dev.edith.patch.lp1.Operation.Kind;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import dev.edith.text.Typography;
import java.util.ArrayList;
import java.util.List;

/** Reads one LP1 patch, from its header to its footer. */
final class Lp1Parser {
  private static final String COMMANDS =
      "The commands are F path, R, I, P, E, T, B, N + and N -, and END closes the patch.";
  private static final int MOST_DIGITS = 9;

  record Section(Location at, String path, List<Operation> operations) {}

  private final Format.Opening opening;
  private final Source source;
  private int line;

  Lp1Parser(Format.Opening opening) {
    this.opening = opening;
    this.source = opening.source();
    this.line = opening.line() + 1;
  }

  Format.Reading read() {
    List<Section> sections = new ArrayList<>();
    skipComments(true);
    while (!command().equals("END")) {
      sections.add(section());
    }
    if (!argument().isEmpty()) {
      throw Problem.syntax(here(), "END takes nothing after it", "Put END alone on its line.");
    }
    return opening.read((draft, tally) -> Lp1File.apply(sections, draft, tally), line + 1);
  }

  private Section section() {
    Location at = here();
    if (!command().equals("F")) {
      throw Problem.syntax(at, "no file is selected yet", "Start the section with F and a path.");
    }
    String path = opening.path(path(argument()), at);
    line++;
    List<Operation> operations = new ArrayList<>();
    skipComments(false);
    while (!command().equals("F") && !command().equals("END")) {
      operations.add(operation());
      skipComments(false);
    }
    if (operations.isEmpty()) {
      throw Problem.syntax(at, "this section has no operation", "Add one, or remove the F line.");
    }
    return new Section(at, path, List.copyOf(operations));
  }

  private Operation operation() {
    Location at = here();
    Kind kind = kind();
    boolean seeks = kind.compareTo(Kind.ERASE) <= 0;
    boolean atEdge = kind == Kind.APPEND || kind == Kind.PREPEND;
    if (atEdge && !argument().isEmpty()) {
      throw Problem.syntax(
          at, command() + " takes nothing after it", "Its block starts on the next line.");
    }
    int occurrence = seeks ? occurrence(argument()) : 0;
    line++;
    List<String> match = seeks ? block(at) : List.of();
    if (seeks && match.isEmpty()) {
      throw Problem.syntax(
          at, "the block to match is empty", "Give the lines to find, or use T or B to add some.");
    }
    boolean adds = atEdge || (seeks && kind != Kind.ERASE);
    return new Operation(at, kind, occurrence, match, adds ? block(at) : List.of());
  }

  private Kind kind() {
    String command = command().equals("N") ? "N " + argument() : command();
    for (Kind kind : Kind.values()) {
      if (kind.command.equals(command)) {
        return kind;
      }
    }
    String cut = "the patch is truncated: the fence closes before END";
    throw Problem.syntax(
        here(), command.startsWith("```") ? cut : "this is no LP1 command", COMMANDS);
  }

  private int occurrence(String text) {
    if (text.isEmpty()) {
      return 0;
    }
    if (!text.matches("[1-9]\\d*")) {
      throw Problem.syntax(
          here(),
          "'" + text + "' is no occurrence",
          "Count from 1, or give no number. The block starts on the next line.");
    }
    return text.length() > MOST_DIGITS ? Integer.MAX_VALUE : Integer.parseInt(text);
  }

  private List<String> block(Location operation) {
    List<String> lines = new ArrayList<>();
    for (; line < source.size(); line++) {
      String text = source.line(line);
      if (text.indexOf('\r') >= 0) {
        throw Problem.syntax(
            source.at(line, text.indexOf('\r')), "LP1 forbids a bare CR", "Remove it.");
      }
      if (!text.startsWith(".")) {
        lines.add(text);
      } else if (text.startsWith("..")) {
        lines.add(text.substring(1));
      } else if (Margin.trim(text).equals(".")) {
        line++;
        return List.copyOf(lines);
      } else {
        throw Problem.syntax(
            here(),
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
      throw Problem.syntax(here(), "F names no file", "Write F and then the path.");
    } else if (text.matches("\"(?:[^\"\\\\]|\\\\[\"\\\\])*+\"")) {
      return text.substring(1, text.length() - 1).replaceAll("\\\\(.)", "$1");
    } else if (Typography.plain(text.charAt(0)) != '"'
        && text.matches("[^\"\\p{javaWhitespace}]+")) {
      return text;
    }
    throw Problem.syntax(
        here(),
        "this path is not quoted rightly",
        "A path with a space or a quote goes between straight quotes, and ends the line. The only escapes are \\\" and \\\\.");
  }

  private void skipComments(boolean metadata) {
    for (; line < source.size(); line++) {
      String text = Margin.trim(source.line(line));
      if (!text.isEmpty() && !text.startsWith("#")) {
        return;
      }
      if (metadata && !text.isEmpty()) {
        opening.header().offer(Margin.trim(text.substring(1)), here());
      }
    }
    throw Problem.syntax(
        source.at(line, 0),
        "the patch is truncated: END is missing",
        "If nothing was cut off, close it with a line that reads END.");
  }

  private String command() {
    return Margin.trim(source.line(line)).split("[\\h\\x00-\\x20]", 2)[0];
  }

  private String argument() {
    return Margin.trim(Margin.trim(source.line(line)).substring(command().length()));
  }

  private Location here() {
    return source.at(line, Margin.width(source.line(line)));
  }
}
