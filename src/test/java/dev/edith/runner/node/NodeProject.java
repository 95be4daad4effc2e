package dev.edith.runner.node;

import static dev.edith.testing.Folder.unchecked;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.edith.runner.child.Message;
import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import dev.edith.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A project whose mutants are named by the verdicts that they must get. With -Dedith.noRunner=true,
 * the real command judges them, which checks those names.
 */
final class NodeProject {
  static final String CURRENT = ".ci/node";
  static final String PREVIOUS = ".ci/node/previous";
  static final String OLDEST = ".ci/node/oldest";

  private static final boolean COLD = Boolean.getBoolean("edith.noRunner");

  final Folder work;
  private final String runner;

  NodeProject(Path temporary, String runner, String packages) {
    this.runner = runner;
    work = Folder.in(temporary).write("package.json", "{}");
    work.environment.put("MODULES", modules(packages));
    work.environment.keySet().removeAll(List.of("CI", "GITHUB_ACTIONS"));
  }

  static String modules(String packages) {
    Tools.need("npm");
    Path modules = Path.of(packages, "node_modules").toAbsolutePath();
    assumeTrue(
        Files.isDirectory(modules) || Boolean.getBoolean("edith.requireTools"),
        "run npm install in " + packages);
    return modules.toString();
  }

  static String mutant(String file, String from, String to, String name) {
    String pattern = from.replaceAll("[+)]", "\\\\$0");
    return "edit (%s):\n  REPLACE %s BY %s\nmutant: %s\n".formatted(file, pattern, to, name);
  }

  /** Runs the mutants, and checks each one's verdict and who gave it. */
  Outcome check(String command, String mutants, String... options) throws IOException {
    String settings =
        """
        copy: .
        command: ln -s "$MODULES" node_modules
        RUN
        runner: %s
        command: %s
        """;
    work.write("../t.scenario", settings.formatted(runner, command) + mutants);
    var args = new ArrayList<>(List.of("run", "../t.scenario", "--json", "../r.json"));
    args.addAll(List.of(options));
    args.addAll(COLD ? List.of("--no-runner") : List.of());
    Outcome outcome = work.edith(args.toArray(String[]::new));
    assertThat(outcome.code()).as(outcome::all).isLessThan(2);
    List<String> expected = new ArrayList<>();
    List<String> actual = new ArrayList<>();
    for (Message result : results()) {
      String[] name = result.text("name").split(": ", 2);
      String[] verdicts = name[0].split("/");
      String verdict = verdicts[runner.equals("jest") ? verdicts.length - 1 : 0];
      boolean cold = !COLD && !result.text("runner").equals(runner);
      expected.add((COLD ? verdict.replace(" cold", "") : verdict) + ": " + name[1]);
      actual.add(result.text("status") + (cold ? " cold: " : ": ") + name[1]);
    }
    assertThat(actual).as(outcome.err()).isNotEmpty().containsExactlyElementsOf(expected);
    assumeTrue(!COLD, "the rest is about the runner");
    return outcome;
  }

  Message result(String name) throws IOException {
    return results().stream()
        .filter(result -> unchecked(() -> result.text("name")).endsWith(name))
        .findFirst()
        .orElseThrow();
  }

  private List<Message> results() throws IOException {
    return Message.parse(work.read("../r.json")).list("results", Message.class);
  }
}
