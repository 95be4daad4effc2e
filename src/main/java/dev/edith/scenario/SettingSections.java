package dev.edith.scenario;

import dev.edith.text.Cursor;
import dev.edith.text.Cursor.Value;
import dev.edith.text.Durations;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Typography;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** The sections that say how later commands run. */
final class SettingSections {
  private static final Pattern VARIABLE = Pattern.compile("[A-Za-z_][A-Za-z0-9_]*");

  /** The sections that hold shell text. An empty build or type check ends that step. */
  static Section shell(SectionText header) {
    Supplier<String> line = () -> header.cursor.rest().strip();
    String text =
        header.colons == 2 ? header.heredoc().text() : String.join(" ", header.guardedLines(line));
    if (withoutNul(text, header.at).isBlank() && header.keyword == Keyword.COMMAND) {
      throw header.malformed("this command is empty");
    }
    return list -> {
      if (!Typography.plain(text).equals(text)) {
        String what = "curly quotes, dashes or no-break spaces";
        list.warn(header.at, "the shell takes this command's " + what + " for letters");
      }
      switch (header.keyword) {
        case BUILD -> list.build = text.isBlank() ? null : text;
        case TYPECHECK -> list.typeCheck = text.isBlank() ? null : text;
        case SETUP -> list.add(new Step.Execute(header.at, list.alone(text), true));
        default -> {
          list.command = text;
          list.chosenSuites = List.of();
        }
      }
    };
  }

  static Section suite(SectionText header) {
    List<Value> names = header.names();
    if (names.size() != 1) {
      throw header.malformed("a suite has one name");
    }
    String name = names.get(0).text();
    return list -> list.namedSuites.put(name, list.setup(header.at, "", name));
  }

  /** An empty one returns to the settings in force. */
  static Section suites(SectionText header) {
    List<Value> names = header.names();
    return list -> list.chosenSuites = names.stream().map(name -> named(name, list)).toList();
  }

  private static Setup named(Value name, StepList list) {
    Setup suite = list.namedSuites.get(name.text());
    if (suite == null) {
      String hint = "Put 'suite: " + name.text() + "' above this, after its 'command:'.";
      throw Problem.syntax(name.at(), "there is no such suite", hint);
    }
    return suite;
  }

  /** An empty one returns to the command. */
  static Section runner(SectionText header) {
    List<Value> values = header.values();
    RunnerName name = RunnerName.of(SectionText.joined(values)).orElse(null);
    if (name == null && !values.isEmpty()) {
      throw Problem.syntax(
          values.get(0).at(),
          "there is no such runner",
          "Name junit, pytest, unittest, vitest, jest, mocha or schemata, or nothing to use the command alone.");
    }
    return list -> list.runner = name;
  }

  static Section env(SectionText header) {
    Map<String, String> variables = new HashMap<>();
    header.guardedLines(() -> variable(header.cursor)).forEach(variables::putAll);
    return list -> list.variables = Map.copyOf(variables);
  }

  static Section stdin(SectionText header) {
    String text = header.heredoc().text();
    return list -> list.stdin = text;
  }

  static Section timeout(SectionText header) {
    List<Value> values = header.values();
    Location at = values.isEmpty() ? header.at : values.get(0).at();
    Duration limit =
        Durations.parse(SectionText.joined(values))
            .orElseThrow(() -> Problem.syntax(at, "this is no time limit", Durations.HINT));
    return list -> list.timeout = limit;
  }

  /** One path a line. A leading ~ stays, as only a run knows its home folder. */
  static Section writable(SectionText header) {
    List<Path> paths = new ArrayList<>();
    for (Value value : header.values()) {
      if (value.text().startsWith("~/")) {
        paths.add(Path.of(withoutNul(value.text(), value.at())));
      } else if (!value.text().isEmpty()) {
        paths.add(header.file.resolve(value).toAbsolutePath().normalize());
      }
    }
    return list -> list.writable = List.copyOf(paths);
  }

  static Section input(SectionText header) {
    Path folder = header.file.resolve(header.items(1, 1).get(0));
    header.cursor.endLine("Name the folder in the parentheses.");
    return list -> list.enter(folder, header.at);
  }

  private static Map<String, String> variable(Cursor cursor) {
    Location at = cursor.location();
    int equals = cursor.rest().indexOf('=');
    String name = cursor.rest().substring(0, Math.max(0, equals)).strip();
    if (!VARIABLE.matcher(name).matches()) {
      String hint = "Write NAME=value, with letters, digits and _ in NAME.";
      throw Problem.syntax(at, "this line sets no variable", hint);
    }
    cursor.advance(equals);
    // In COLOR=#fff the # follows no whitespace, so it starts no comment.
    boolean startsWithHash = cursor.rest().startsWith("=#");
    cursor.advance(startsWithHash ? 0 : 1);
    String value = startsWithHash ? cursor.raw().substring(1) : cursor.value().text();
    return Map.of(name, withoutNul(value, at));
  }

  private static String withoutNul(String text, Location at) {
    if (text.indexOf('\0') >= 0) {
      throw Problem.syntax(at, "a process cannot be given a NUL character", "Remove it.");
    }
    return text;
  }
}
