package dev.edith.run.plan;

import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A repository whose tests check {@code room} well, and only call {@code big}. */
final class ShellProject {
  static final String ROOM = "room() {\n  [ \"$1\" -lt 8 ]\n}\n";
  static final String BIG = "big() {\n  [ \"$1\" -gt 99 ]\n}\n";
  static final String TESTS = ". ./src/a.sh; room 7 && ! room 8 && big 500\n";
  static final String HEAD = "checkout:\ncommand: sh check\n";

  private ShellProject() {}

  static Folder in(Path temporary) {
    return Folder.in(temporary)
        .init()
        .write("src/a.sh", ROOM + BIG)
        .write("check", TESTS)
        .commit("Start");
  }

  static Outcome mutateAndRun(Folder repo, String... options) {
    return repo.edith(
        Stream.concat(
                Stream.of("mutate", "src", "--run", "--command", "sh check"), Stream.of(options))
            .toArray(String[]::new));
  }

  /** The values of a text field in a JSON report, in order. */
  static List<String> field(Outcome report, String name) {
    return Pattern.compile("(?m)^      \"" + name + "\": \"(.*)\"")
        .matcher(report.out().split("\"findings\":", 2)[0])
        .results()
        .map(match -> match.group(1))
        .toList();
  }
}
