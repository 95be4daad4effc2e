package dev.edith.runner;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.runner.child.Message;
import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * What every warm runner must get right, with real tools. A subclass writes a small project whose
 * one source file holds each {@link Trap}'s number exactly once, and the mutants turn those into 0.
 */
public abstract class RunnerContract {
  /** The project's tests must be named as these say, in any letter case. */
  protected enum Trap {
    /** A function returns it, and the test "asserted" checks that. */
    ASSERTED(9001, "killed"),
    /** A function returns it, and the test "unchecked" only calls that. */
    UNCHECKED(9002, "survived"),
    /** No test calls the function that returns it. */
    UNREACHED(9003, "survived"),
    /** It is the step of a loop up to 100000, which the test "endless" runs. */
    ENDLESS(9004, "timeout"),
    /** Where it is 0, a tested function loops for one second, and then returns as before. */
    SLOW(9005, "survived"),
    /**
     * Unless it is 0, a function sets shared state, which a test then asserts. An earlier test has
     * set that state itself and slept for 50 ms, in another file if files share a process.
     */
    HIDDEN_BY_EARLIER_TEST(9006, "survived"),
    /** Unless it is 0, a function writes the file out/report, which a test asserts to exist. */
    IGNORED_OUTPUT(9007, "killed"),
    /** It is a constant outside any function, which a test checks through another source file. */
    CONSTANT(9008, "killed"),
    /** A function returns it. The test "flaky" fails if that is 0 and it can create $OUT/once. */
    FLAKY(9009, "survived");

    final int number;
    final String verdict;

    Trap(int number, String verdict) {
      this.number = number;
      this.verdict = verdict;
    }
  }

  /** As the {@code runner:} setting spells it. */
  protected abstract String runner();

  /** Writes the project, in which Git ignores out/, and returns its source file's path. */
  protected abstract String writeProject(Folder project);

  /** The scenario's lines before the mutants, but for {@code checkout:} and {@code runner:}. */
  protected abstract String settings();

  /** Those that this runner must leave to the real build and command. */
  protected Set<Trap> leftToCommand() {
    return Set.of();
  }

  @Test
  void noTrapMisleadsIt(@TempDir Path temporary) throws IOException {
    Folder project = Folder.in(temporary).init().write(".git/info/exclude", "out/\n");
    project.environment.put("OUT", project.folder("../tmp/outside").path.toString());
    String source = writeProject(project);
    StringBuilder scenario = new StringBuilder("checkout:\n" + settings().strip());
    scenario.append("\nrunner: ").append(runner()).append('\n');
    for (Trap trap : Trap.values()) {
      scenario.append(
          "edit (%s):\n  REPLACE %s BY 0\nmutant: %s\n".formatted(source, trap.number, trap));
    }

    Outcome run =
        project.scenario(scenario.toString(), "-j2", "--audit=2", "--json=../r.json").expect(1);

    Map<Trap, Message> results = new EnumMap<>(Trap.class);
    for (Message result : Message.parse(project.read("../r.json")).list("results", Message.class)) {
      Trap trap = Trap.valueOf(result.text("name"));
      results.put(trap, result);
      assertThat(result.text("status") + " by " + result.text("runner"))
          .as("%s, after printing:%n%s", trap, run.all())
          .isEqualTo(
              trap.verdict + " by " + (leftToCommand().contains(trap) ? "command" : runner()));
    }
    assertThat(results).containsOnlyKeys(Trap.values());
    assertThat(results.get(Trap.ASSERTED).list("killedBy", String.class))
        .singleElement()
        .asString()
        .containsIgnoringCase("asserted");
    assertThat(results.get(Trap.UNCHECKED).list("coveredBy", String.class))
        .singleElement()
        .asString()
        .containsIgnoringCase("unchecked");
    assertThat(results.get(Trap.UNREACHED).flag("covered")).isFalse();
    assertThat(results.get(Trap.ENDLESS).text("message")).containsIgnoringCase("endless");
    assertThat(run.err()).containsPattern("(?i)the test .*flaky.* is flaky");
  }
}
