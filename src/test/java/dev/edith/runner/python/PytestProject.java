package dev.edith.runner.python;

import static dev.edith.testing.Folder.unchecked;

import dev.edith.runner.child.Message;
import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import dev.edith.testing.Tools;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** A project of one function and one test. Its commands find a folder outside the copy in $OUT. */
final class PytestProject {
  static final String KILLED = mutant("return a - b");
  static final String SURVIVES = mutant("return b + a");

  final Folder work;

  PytestProject(Path temporary) {
    Tools.need("pytest");
    work =
        Folder.in(temporary)
            .write("calc.py", "import os\n\n\ndef add(a, b):\n    return a + b\n")
            .write(
                "test_calc.py",
                "import calc\n\n\ndef test_add():\n    assert calc.add(1, 2) == 3\n");
    work.environment.put("OUT", work.folder("../out").path.toString());
  }

  static String mutant(String body) {
    return "edit (calc.py):\n  DIFF return a + b\n  ~ " + body + "\nmutant:\n";
  }

  static String scenario(String command, String rest) {
    return "copy: .\nrunner: pytest\ncommand: " + command + "\n" + rest;
  }

  Outcome run(String command, String rest, String... options) {
    work.write("../t.scenario", scenario(command, rest));
    var args = new ArrayList<>(List.of("run", "../t.scenario", "--json", "../r.json"));
    args.addAll(List.of(options));
    return work.edith(args.toArray(String[]::new));
  }

  List<Message> results() {
    return unchecked(() -> Message.parse(work.read("../r.json")).list("results", Message.class));
  }

  /** Each mutant's status and who judged it, as in "killed by pytest, survived by command". */
  String verdicts() {
    return results().stream()
        .map(result -> unchecked(() -> result.text("status") + " by " + result.text("runner")))
        .collect(Collectors.joining(", "));
  }
}
