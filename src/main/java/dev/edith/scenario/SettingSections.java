package dev.edith.scenario;

import dev.edith.text.Cursor;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Typography;
import dev.edith.text.Warning;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The sections that say how later commands run. */
final class SettingSections {
  private static final Pattern VARIABLE = Pattern.compile("[A-Za-z_][A-Za-z0-9_]*");

  private SettingSections() {}

  static Section command(SectionHeader header) {
    String text = shellText(header);
    if (text.isBlank()) {
      throw header.malformed("this command is empty");
    }
    return list -> {
      warnOfTypography(list, header.at(), text);
      list.command = text;
      list.chooseSuites(List.of());
    };
  }

  /** An empty one ends the building. */
  static Section build(SectionHeader header) {
    String text = shellText(header);
    return list -> {
      warnOfTypography(list, header.at(), text);
      list.build = text.isBlank() ? null : text;
    };
  }

  /** An empty one ends the checking. */
  static Section typeCheck(SectionHeader header) {
    String text = shellText(header);
    return list -> list.typeCheck = text.isBlank() ? null : text;
  }

  static Section setup(SectionHeader header) {
    String text = shellText(header);
    return list -> list.setUp(header.at(), text);
  }

  static Section suite(SectionHeader header) {
    List<Cursor.Value> names = SectionText.names(header.cursor());
    if (names.size() != 1) {
      throw header.malformed("a suite has one name");
    }
    return list -> list.defineSuite(header.at(), names.get(0).text());
  }

  static Section suites(SectionHeader header) {
    List<Cursor.Value> names = SectionText.names(header.cursor());
    return list -> list.chooseSuites(names);
  }

  /** An empty one returns to the command. */
  static Section runner(SectionHeader header) {
    List<Cursor.Value> values = SectionText.values(header.cursor());
    RunnerName name = RunnerName.of(SectionText.joined(values)).orElse(null);
    if (name == null && !values.isEmpty()) {
      throw Problem.syntax(
          values.get(0).at(),
          "there is no such runner",
          "Name junit, pytest, unittest, vitest, jest, mocha or schemata, or nothing to use the command alone.");
    }
    return list -> list.runner = name;
  }

  static Section env(SectionHeader header) {
    Map<String, String> variables = new HashMap<>();
    for (var entry : SectionText.guardedLines(header.cursor(), SettingSections::variable)) {
      variables.put(entry.getKey(), entry.getValue());
    }
    Map<String, String> fixed = Map.copyOf(variables);
    return list -> list.variables = fixed;
  }

  static Section stdin(SectionHeader header) {
    if (header.colons() != 2) {
      throw header.malformed("'stdin' takes a heredoc, after two colons");
    }
    String text = Heredoc.read(header.cursor()).text();
    return list -> list.stdin = text;
  }

  static Section timeout(SectionHeader header) {
    List<Cursor.Value> values = SectionText.values(header.cursor());
    Location at = values.isEmpty() ? header.at() : values.get(0).at();
    Duration limit =
        Durations.parse(SectionText.joined(values))
            .orElseThrow(() -> Problem.syntax(at, "this is no time limit", Durations.HINT));
    return list -> list.timeout = limit;
  }

  /** One path a line. A leading ~ stays, as only a run knows its home folder. */
  static Section writable(SectionHeader header) {
    List<Path> paths =
        SectionText.values(header.cursor()).stream()
            .filter(value -> !value.text().isEmpty())
            .map(
                value ->
                    value.text().startsWith("~/")
                        ? Path.of(withoutNul(value.text(), value.at()))
                        : header.resolve(value).toAbsolutePath().normalize())
            .toList();
    return list -> list.writable = paths;
  }

  static Section input(SectionHeader header) {
    Path folder = header.resolve(header.items(1, 1).get(0));
    SectionText.endLine(header.cursor(), "Name the folder in the parentheses.");
    Location at = header.at();
    return list -> list.enter(folder, at);
  }

  private static String shellText(SectionHeader header) {
    String text =
        header.colons() == 2
            ? Heredoc.read(header.cursor()).text()
            : String.join(" ", SectionText.guardedLines(header.cursor(), c -> c.rest().strip()));
    return withoutNul(text, header.at());
  }

  private static Map.Entry<String, String> variable(Cursor cursor) {
    Location at = cursor.location();
    int equals = cursor.rest().indexOf('=');
    String name = cursor.rest().substring(0, Math.max(0, equals)).strip();
    if (!VARIABLE.matcher(name).matches()) {
      throw Problem.syntax(
          at,
          "this line sets no variable",
          "Write NAME=value, with letters, digits and _ in NAME.");
    }
    cursor.advance(equals + 1);
    // In COLOR=#fff the # follows no whitespace, so it starts no comment.
    String value =
        cursor.rest().startsWith("#")
            ? cursor.line().substring(cursor.mark().column(), commentStart(cursor)).strip()
            : cursor.value().text();
    return Map.entry(name, withoutNul(value, at));
  }

  private static int commentStart(Cursor cursor) {
    return Cursor.commentStart(cursor.line(), cursor.mark().column() - 1);
  }

  private static String withoutNul(String text, Location at) {
    if (text.indexOf('\0') >= 0) {
      throw Problem.syntax(at, "a process cannot be given a NUL character", "Remove it.");
    }
    return text;
  }

  private static void warnOfTypography(StepList list, Location at, String text) {
    if (!Typography.plain(text).equals(text)) {
      list.warn(
          new Warning(
              at,
              "the shell takes this command's curly quotes, dashes or no-break spaces for letters"));
    }
  }
}
