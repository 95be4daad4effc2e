package dev.edith.patch.xgit;

import dev.edith.patch.Margin;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Spelling;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The parameters at the start of a block, and the body that follows them. */
final class Parameters {
  private static final String SEPARATOR =
      "If this line starts the body, put an empty line above it.";
  private static final Pattern NAME =
      Pattern.compile("([ \t]*)([A-Za-z_][\\w-]*+)(.*)", Pattern.DOTALL);

  private record Value(Location at, List<String> lines, boolean multiline) {}

  private final Block block;
  private final List<String> known;
  private final Map<String, Value> values = new HashMap<>();
  private int line;

  Parameters(Block block, List<String> known) {
    this.block = block;
    this.known = known;
    line = block.from();
    while (line < block.to() && readParameter()) {
      line++;
    }
    if (line < block.to() && block.source().line(line).isBlank()) {
      line++;
    }
  }

  List<String> body() {
    if (line == block.to()) {
      throw Problem.syntax(
          block.at(),
          block.name() + " needs a body",
          "Put it after the parameters and an empty line.");
    }
    return block.lines(line);
  }

  void requireNoBody() {
    int text = block.source().skipBlank(line, block.to());
    if (text < block.to()) {
      String names = known.isEmpty() ? "" : " Its parameters are " + String.join(", ", known) + ".";
      throw Problem.syntax(
          block.source().at(text, 0), block.name() + " takes no body", "Remove this text." + names);
    }
  }

  /** A value that may instead be given as a body of one line. */
  @Nullable String textOrBody(String name) {
    line = block.source().skipBlank(line, block.to());
    String text = text(name);
    if (text == null && line < block.to()) {
      text = block.source().line(line++).strip();
    }
    requireNoBody();
    return text;
  }

  /** The value, or null if it is missing or empty. */
  @Nullable String text(String name) {
    Value value = values.get(name);
    String text = value == null ? "" : String.join("\n", value.lines()).strip();
    return text.isEmpty() ? null : text;
  }

  String required(String name) {
    String text = text(name);
    if (text == null) {
      throw Problem.syntax(
          block.at(),
          block.name() + " needs '" + name + "'",
          "Add a line " + name + "=… below this one.");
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
    if (keys.isEmpty() && text(name) != null) {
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
    String text = text(name);
    if (text == null) {
      return 0;
    }
    if (!text.matches("[-+]?\\d{1,9}")) {
      throw invalid(name, "is not a whole number of up to nine digits", "Write one, such as 12.");
    }
    return Integer.parseInt(text);
  }

  boolean flag(String name, boolean byDefault) {
    String text = text(name);
    return switch (text == null ? "" : text.toLowerCase(Locale.ROOT)) {
      case "" -> byDefault;
      case "1", "true", "yes", "on" -> true;
      case "0", "false", "no", "off" -> false;
      default -> throw invalid(name, "is neither on nor off", "Write 1 or 0.");
    };
  }

  Problem invalid(String name, String why, String hint) {
    Value value = values.get(name);
    return Problem.syntax(value == null ? block.at() : value.at(), "'" + name + "' " + why, hint);
  }

  /** Reads a parameter up to its last line, or says that none starts here. */
  private boolean readParameter() {
    Location at = block.source().at(line, 0);
    Matcher found = NAME.matcher(block.source().line(line));
    if (!found.matches()) {
      return false;
    }
    String name = canonical(found.group(2));
    String rest = found.group(3);
    boolean shaped = found.group(1).isEmpty();
    int close = shaped && rest.stripTrailing().equals("<") ? closingLine(name) : -1;
    if (!shaped || (!rest.startsWith("=") && close < 0)) {
      rejectMisspelt(name, rest, at);
      return false;
    }
    if (!known.contains(name)) {
      String guess = Spelling.nearest(name, known).map(n -> "Did you mean " + n + "? ").orElse("");
      throw Problem.syntax(
          at, block.name() + " has no parameter '" + name + "'", guess + SEPARATOR);
    }
    Value value = new Value(at, close < 0 ? List.of(rest.substring(1)) : upTo(close), close >= 0);
    if (values.put(name, value) != null) {
      throw Problem.syntax(at, "'" + name + "' is given twice", "Keep one. " + SEPARATOR);
    }
    return true;
  }

  private void rejectMisspelt(String name, String rest, Location at) {
    if (!known.contains(name) || rest.isBlank()) {
      return;
    }
    if (rest.strip().equals("<")) {
      throw Problem.syntax(
          at,
          "this value is not opened and closed rightly",
          "Put "
              + name
              + "< above it and >"
              + name
              + " below it, in the first column. "
              + SEPARATOR);
    }
    String next = Margin.trim(rest);
    boolean oneWord = Margin.width(rest) > 0 && next.indexOf(' ') < 0;
    if (next.startsWith(":") || next.startsWith("=") || oneWord) {
      throw Problem.syntax(
          at, "a parameter is written " + name + "=value, with no colon or spaces", SEPARATOR);
    }
  }

  private int closingLine(String name) {
    for (int i = line + 1; i < block.to(); i++) {
      String text = block.source().line(i).stripTrailing();
      if (text.startsWith(">") && canonical(text.substring(1)).equals(name)) {
        return i;
      }
    }
    return -1;
  }

  private List<String> upTo(int close) {
    List<String> lines = new ArrayList<>();
    while (++line < close) {
      String text = block.source().line(line);
      lines.add(text.startsWith(" ") ? text.substring(1) : text);
    }
    return lines;
  }

  private static String canonical(String name) {
    String plain = name.toLowerCase(Locale.ROOT).replace('-', '_');
    return plain.equals("nth") ? "nthl" : plain;
  }
}
