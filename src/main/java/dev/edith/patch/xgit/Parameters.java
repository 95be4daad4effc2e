package dev.edith.patch.xgit;

import dev.edith.patch.LineParser;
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
final class Parameters extends LineParser {
  private static final String SEPARATOR =
      "If this line starts the body, put an empty line above it.";
  private static final Pattern NAME =
      Pattern.compile("([ \t]*)([A-Za-z_][\\w-]*+)(.*)", Pattern.DOTALL);

  private record Value(Location at, List<String> lines, boolean multiline) {}

  private final Block block;
  private final List<String> known;
  private final Map<String, Value> values = new HashMap<>();

  Parameters(Block block, String... known) {
    super(block.source(), block.from());
    this.block = block;
    this.known = List.of(known);
    while (line < block.to() && readParameter()) {
      line++;
    }
    if (line < block.to() && text().isBlank()) {
      line++;
    }
  }

  List<String> body() {
    if (line == block.to()) {
      throw block.error(
          block.name() + " needs a body", "Put it after the parameters and an empty line.");
    }
    return List.copyOf(source.lines().subList(line, block.to()));
  }

  Parameters withoutBody() {
    if (skipBlank(block.to())) {
      String names = known.isEmpty() ? "" : " Its parameters are " + String.join(", ", known) + ".";
      throw error(block.name() + " takes no body", "Remove this text." + names);
    }
    return this;
  }

  /** A value that may instead be given as a body of one line. */
  @Nullable String textOrBody(String name) {

    String text = text(name);
    if (text == null && skipBlank(block.to())) {
      text = source.line(line++).strip();
    }
    withoutBody();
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
      throw block.error(
          block.name() + " needs '" + name + "'", "Add a line " + name + "=… below this one.");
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
      throw error(block.name() + " has no parameter '" + name + "'", guess + SEPARATOR);
    }
    if (values.containsKey(name)) {
      throw error("'" + name + "' is given twice", "Keep one. " + SEPARATOR);
    }
    Location at = here();
    values.put(
        name, new Value(at, close < 0 ? List.of(rest.substring(1)) : upTo(close), close >= 0));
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
    String next = Margin.trim(rest);
    boolean oneWord = Margin.width(rest) > 0 && next.indexOf(' ') < 0;
    if (next.startsWith(":") || next.startsWith("=") || oneWord) {
      throw error("a parameter is written " + name + "=value, with no colon or spaces", SEPARATOR);
    }
  }

  private int closingLine(String name) {
    for (int i = line + 1; i < block.to(); i++) {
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
