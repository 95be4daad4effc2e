package dev.edith.patch.xgit;

import dev.edith.patch.LineParser;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import dev.edith.text.Spaces;
import dev.edith.text.Spelling;
import dev.edith.text.Typography;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One instruction: its frame, the parameters at its start, and the body that follows them. */
public final class Block extends LineParser {
  private static final String FENCE = "===";
  private static final String SHAPE = "A block opens with === instruction: \"path\" ===.";

  private static final String INSTRUCTIONS =
      "line.insert_before, line.insert_block_before, line.insert, line.insert_after,"
          + " line.insert_block_after, line.append, line.replace_line, line.replace,"
          + " line.replace_block, line.delete_line, line.delete, line.delete_block, block.replace,"
          + " block.delete, file.write, file.append, file.prepend, file.delete, file.move, file.chmod,"
          + " file.eol, file.binary, file.image, git.diff, git.revert, git.tag, git.commit, git.reset";
  private static final List<String> NAMES = List.of(INSTRUCTIONS.split(", "));
  private static final String SEPARATOR =
      "If this line starts the body, put an empty line above it.";
  private static final Pattern NAME =
      Pattern.compile("([ \t]*)([A-Za-z_][\\w-]*+)(.*)", Pattern.DOTALL);

  private record Value(Location at, List<String> lines, boolean multiline) {}

  final Location at;
  final String instruction;
  final String path;

  /** The index of the line that closes it. */
  final int end;

  private final Map<String, Value> values = new HashMap<>();
  private List<String> known = List.of();

  /** Reads the frame of the block that opens at a line. */
  Block(Source source, int opening) {
    super(source, opening + 1);
    at = source.at(opening, 0);
    String text = Spaces.trim(source.line(opening));
    instruction = nameIn(text);
    if (!text.startsWith(FENCE) || instruction.isEmpty() || text.equals(XgitParser.END)) {
      String hint = SHAPE + " The patch closes with " + XgitParser.EOF + ".";
      throw malformed("this text stands between blocks", hint);
    }
    String named = Spaces.trim(text.substring(FENCE.length()));
    String rest = Spaces.trim(named.substring(instruction.length()));
    if (!rest.endsWith(FENCE)) {
      throw malformed("this line lacks its closing " + FENCE, SHAPE);
    } else if (!NAMES.contains(instruction)) {
      throw malformed(
          "'" + instruction + "' is no XGit instruction",
          Spelling.nearest(instruction, NAMES)
              .map(guess -> "Did you mean " + guess + "?")
              .orElse("They are " + INSTRUCTIONS + "."));
    }
    String quoted = rest.substring(rest.startsWith(":") ? 1 : 0, rest.length() - FENCE.length());
    path = instruction.startsWith("git.") ? "" : unquote(Spaces.trim(quoted));
    end = source.find(line, Block::isFrame);
    if (!Spaces.trim(source.lineOrEmpty(end)).equals(XgitParser.END)) {
      String hint = "Close it with " + XgitParser.END + " in the first column.";
      throw unclosed(source, opening, end, hint);
    }
  }

  /** Whether the line is meant as a block's first, however wrong the rest of it is. */
  public static boolean opens(String line) {
    if (!line.startsWith(FENCE)) {
      return false;
    }
    String name = nameIn(line);
    return name.matches("(line|block|git)\\..*")
        || (name.startsWith("file.") && line.contains("\""))
        || NAMES.contains(name)
        || (name.contains(".") && line.contains(": \"") && line.endsWith(FENCE));
  }

  /** Whether a body cannot hold the line, since it would be read as part of the frame. */
  private static boolean isFrame(String line) {
    String text = line.startsWith(FENCE) ? Spaces.trim(line) : "";
    return text.equals(XgitParser.END)
        || text.equals(XgitParser.EOF)
        || (opens(text) && text.endsWith(FENCE) && text.contains("\""));
  }

  private static String nameIn(String line) {
    String text = Spaces.trim(line.substring(Math.min(FENCE.length(), line.length())));
    return text.split("[^\\w.-]", 2)[0].toLowerCase(Locale.ROOT);
  }

  private String unquote(String text) {
    if (text.length() >= 2 && text.startsWith("\"") && text.endsWith("\"")) {
      return text.substring(1, text.length() - 1);
    }
    boolean curly = Typography.plain(text).startsWith("\"") && !text.startsWith("\"");
    throw malformed(
        curly ? "this path is in curly quotes" : "the path must be in double quotes", SHAPE);
  }

  Problem malformed(String message, String hint) {
    return Problem.syntax(at, message, hint);
  }

  /** Reads the parameters, which may have these names. Without this, all of the block is body. */
  Block takes(String... names) {
    known = List.of(names);
    while (line < end && readParameter()) {
      line++;
    }
    line += line < end && text().isBlank() ? 1 : 0;
    return this;
  }

  List<String> body() {
    if (line == end) {
      throw noBody();
    }
    return List.copyOf(source.lines().subList(line, end));
  }

  Problem noBody() {
    return malformed(
        instruction + " needs a body",
        known.isEmpty()
            ? "Put it on the lines below this one. To make an empty file, use git.diff."
            : "Put it after the parameters and an empty line.");
  }

  Block withoutBody() {
    if (skipBlank(end)) {
      String names = known.isEmpty() ? "" : " Its parameters are " + String.join(", ", known) + ".";
      throw error(instruction + " takes no body", "Remove this text." + names);
    }
    return this;
  }

  /** A value that may instead be given as a body of one line. */
  @Nullable String textOrBody(String name) {
    String text = value(name);
    if (text == null && skipBlank(end)) {
      text = source.line(line++).strip();
    }
    withoutBody();
    return text;
  }

  /** The value, or null if it is missing or empty. */
  @Nullable String value(String name) {
    Value value = values.get(name);
    String text = value == null ? "" : String.join("\n", value.lines()).strip();
    return text.isEmpty() ? null : text;
  }

  String required(String name) {
    String text = value(name);
    if (text == null) {
      throw malformed(
          instruction + " needs '" + name + "'", "Add a line " + name + "=… below this one.");
    }
    return text;
  }

  /** Empty if the parameter is missing. */
  List<String> keys(String name) {
    Value value = values.get(name);
    if (value == null) {
      return List.of();
    }
    List<String> parts = value.lines();
    if (!value.multiline()) {
      parts = List.of(parts.get(0).split(parts.get(0).contains("|") ? "\\|" : ",", -1));
    }
    List<String> keys = parts.stream().map(String::strip).filter(key -> !key.isEmpty()).toList();
    if (keys.isEmpty() && value(name) != null) {
      throw invalid(name, "holds no key", "To seek | or a comma, use the form " + name + "<.");
    }
    return keys;
  }

  /** A whole number that is not negative; 0 if it is missing. */
  int count(String name) {
    int number = number(name);
    if (number < 0) {
      throw invalid(name, "cannot be negative", "Count from 1.");
    }
    return number;
  }

  int number(String name) {
    String text = value(name);
    if (text == null) {
      return 0;
    }
    if (!text.matches("[-+]?\\d{1,9}")) {
      throw invalid(name, "is not a whole number of up to nine digits", "Write one, such as 12.");
    }
    return Integer.parseInt(text);
  }

  boolean flag(String name, boolean byDefault) {
    String text = value(name);
    return switch (text == null ? "" : text.toLowerCase(Locale.ROOT)) {
      case "" -> byDefault;
      case "1", "true", "yes", "on" -> true;
      case "0", "false", "no", "off" -> false;
      default -> throw invalid(name, "is neither on nor off", "Write 1 or 0.");
    };
  }

  Problem invalid(String name, String why, String hint) {
    Value value = values.get(name);
    return Problem.syntax(value == null ? at : value.at(), "'" + name + "' " + why, hint);
  }

  /** Reads a parameter up to its last line, or says that none starts here. */
  private boolean readParameter() {
    Matcher found = NAME.matcher(text());
    if (!found.matches()) {
      return false;
    }
    String name = canonical(found.group(2));
    String rest = found.group(3);
    boolean shaped = found.group(1).isEmpty();
    int close = shaped && rest.stripTrailing().equals("<") ? closingLine(name) : -1;
    if (!shaped || (!rest.startsWith("=") && close < 0)) {
      rejectMisspelt(name, rest);
      return false;
    }
    if (!known.contains(name)) {
      String guess = Spelling.nearest(name, known).map(n -> "Did you mean " + n + "? ").orElse("");
      throw error(instruction + " has no parameter '" + name + "'", guess + SEPARATOR);
    }
    if (values.containsKey(name)) {
      throw error("'" + name + "' is given twice", "Keep one. " + SEPARATOR);
    }
    Location start = here();
    values.put(
        name, new Value(start, close < 0 ? List.of(rest.substring(1)) : upTo(close), close >= 0));
    return true;
  }

  private void rejectMisspelt(String name, String rest) {
    if (!known.contains(name) || rest.isBlank()) {
      return;
    }
    if (rest.strip().equals("<")) {
      String frame = "Put " + name + "< above it and >" + name + " below it, in the first column. ";
      throw error("this value is not opened and closed rightly", frame + SEPARATOR);
    }
    String next = Spaces.trim(rest);
    boolean oneWord = Spaces.indentEnd(rest) > 0 && next.indexOf(' ') < 0;
    if (next.startsWith(":") || next.startsWith("=") || oneWord) {
      throw error("a parameter is written " + name + "=value, with no colon or spaces", SEPARATOR);
    }
  }

  private int closingLine(String name) {
    for (int i = line + 1; i < end; i++) {
      String text = source.line(i).stripTrailing();
      if (text.startsWith(">") && canonical(text.substring(1)).equals(name)) {
        return i;
      }
    }
    return -1;
  }

  private List<String> upTo(int close) {
    List<String> lines = new ArrayList<>();
    while (++line < close) {
      lines.add(text().startsWith(" ") ? text().substring(1) : text());
    }
    return lines;
  }

  private static String canonical(String name) {
    String plain = name.toLowerCase(Locale.ROOT).replace('-', '_');
    return plain.equals("nth") ? "nthl" : plain;
  }
}
