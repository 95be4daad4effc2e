package dev.edith.runner.schemata;

import static java.util.stream.Collectors.joining;

import dev.edith.process.Shell;
import dev.edith.runner.child.SimpleCommand;
import dev.edith.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A program that a build tool has called, as record.sh noted it.
 *
 * @param variables as {@code NAME=value}, those that the tool has set
 */
record RecordedCall(Path folder, List<String> words, List<String> variables, boolean failed) {

  static List<RecordedCall> all(SwitchedCopy copy) throws IOException {
    Map<String, String> inherited = copy.bench.copy().environment();
    List<RecordedCall> calls = new ArrayList<>();
    for (int number = 1; Files.exists(copy.file("calls/" + number)); number++) {
      Path call = copy.file("calls/" + number);
      List<String> words = strings(call.resolve("words"));
      Path folder = Path.of(words.remove(0));
      Path called = folder.resolve(words.get(0));
      Path program = Files.exists(called) ? called : call.resolve("bin/" + called.getFileName());
      List<String> variables = strings(call.resolve("environment"));
      variables.removeIf(
          each -> {
            String[] pair = each.split("=", 2);
            // Each command has a mark of its own, by which its processes are ended.
            return !pair[0].matches("(?!EDITH_JOB_|_$|PWD$|SHLVL$)[A-Za-z_]\\w*")
                || pair[1].equals(inherited.get(pair[0]));
          });
      variables.replaceAll(each -> each.replace("=" + called, "=" + program));
      words.set(0, program.toString());
      calls.add(new RecordedCall(folder, words, variables, Files.exists(call.resolve("failed"))));
    }
    return calls;
  }

  String programName() {
    return SimpleCommand.program(words);
  }

  List<String> arguments() {
    return words.subList(1, words.size());
  }

  /** Shell text that makes the call again, after a word such as {@code exec}. */
  String command(String prefix) {
    return "cd "
        + Shell.quote(folder.toString())
        + variables.stream().map(each -> " && export " + Shell.quote(each)).collect(joining())
        + words.stream().map(Shell::quote).collect(joining(" ", " && " + prefix + " ", ""));
  }

  private static List<String> strings(Path file) throws IOException {
    return new ArrayList<>(List.of(Utf8.decode(Files.readAllBytes(file)).split("\0")));
  }
}
