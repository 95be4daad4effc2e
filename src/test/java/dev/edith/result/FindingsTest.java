package dev.edith.result;

import static dev.edith.report.Samples.generated;
import static dev.edith.result.Status.KILLED;
import static dev.edith.result.Status.SURVIVED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.report.Samples;
import dev.edith.report.Wording;
import dev.edith.run.Projects;
import dev.edith.testing.Folder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FindingsTest {
  private static final List<String> NONE = List.of();

  @Test
  void survivorsAreGroupedByTheirGapAndTheWorstGapComesFirst() {
    List<Finding> findings =
        Findings.of(
            Samples.run(
                generated(0, "weak", "comparison", 2, 2, SURVIVED, List.of("wide", "narrow")),
                generated(1, "weak", "condition", 2, 2, SURVIVED, List.of("wide", "narrow")),
                generated(2, "weak", "call", 3, 3, KILLED, List.of("wide", "guard")),
                generated(3, "weak", "call", 4, 4, SURVIVED, NONE),
                generated(4, "weak", "call", 6, 6, SURVIVED, NONE),
                generated(5, "weak", "call", 7, 7, KILLED, List.of("wide")),
                generated(6, "weak", "throw", 8, 8, SURVIVED, NONE),
                generated(7, "unchecked", "body", 10, 15, SURVIVED, List.of("wide")),
                generated(8, "unchecked", "call", 14, 14, SURVIVED, NONE),
                generated(9, "unrun", "body", 20, 25, SURVIVED, NONE),
                generated(10, "unrun", "call", 21, 21, SURVIVED, NONE),
                generated(11, "unknown", "body", 30, 35, SURVIVED, null)));
    assertThat(findings)
        .map(each -> each.plainest().id() + " " + Wording.heading(each) + " " + each.nearestTests())
        .containsExactly(
            "id9 No test runs unrun (2 mutants) [wide]",
            "id7 Tests call unchecked, but pass without its body (2 mutants) [wide]",
            "id11 The tests pass without the body of unknown (1 mutant) [wide]",
            "id3 No test runs lines 4-6, in weak (2 mutants) [guard, wide]",
            "id6 No test runs line 8, in weak (1 mutant) [wide]",
            "id1 The tests miss a change to line 2, in weak (2 mutants) [narrow, wide]");
  }

  @Test
  void neighbouringLinesShareAFindingOnlyForTheSameKindOfChange() {
    RunResult run =
        Samples.run(
            generated(0, "f", "call", 1, 1, SURVIVED, null),
            generated(1, "f", "call", 2, 2, SURVIVED, null),
            generated(2, "f", "string", 3, 3, SURVIVED, null),
            generated(3, "f", "string", 5, 5, SURVIVED, null));
    assertThat(Findings.of(run)).map(Finding::lastLine).containsExactly(2, 3, 5);
  }

  @Test
  void nearLinesThatTheSameTestsMissShareAFinding() {
    RunResult run =
        Samples.run(
            generated(0, "f", "call", 1, 1, SURVIVED, List.of("a")),
            generated(1, "f", "string", 4, 4, SURVIVED, List.of("a")),
            generated(2, "f", "string", 8, 8, SURVIVED, List.of("a")),
            generated(3, "f", "call", 9, 9, SURVIVED, List.of("b")),
            generated(4, "g", "call", 10, 10, SURVIVED, List.of("b")));
    assertThat(Findings.of(run)).map(Finding::lastLine).containsExactlyInAnyOrder(4, 8, 9, 10);
  }

  @Test
  void aPredicateThatIsCheckedOneWayIsOnlyWeaklyTested() {
    RunResult run =
        Samples.run(
            generated(0, "p", "body", 1, 1, SURVIVED, null),
            generated(1, "p", "body", 1, 1, KILLED, null));
    assertThat(Findings.of(run)).map(Finding::kind).containsExactly(Finding.Kind.WEAK_LINES);
  }

  @Test
  void onlyAMatrixNamesTheTestsThatKillNothing(@TempDir Path temporary) {
    var evidence = new TestEvidence("jest", List.of("keen"), List.of("keen", "idle", "slow"), true);
    var killed = new Judgement(KILLED, "", "", Duration.ZERO, evidence, false);
    RunResult run =
        Samples.run(
            new Result(0, "a", "s", 1, killed, "", true, "", false, List.of(), null, ""),
            generated(1, "f", "call", 1, 1, Status.TIMEOUT, List.of("slow")));
    assertThat(run.testsThatKillNothing()).isEmpty();
    assertThat(Samples.report(Folder.in(temporary), Samples.ofMatrix(run)).out())
        .contains(
            "1 test killed no mutant, but may guard against faults that no mutant makes:\n      idle\n\n");
  }

  @Test
  void theConsoleOfGeneratedMutantsEndsWithWhatToDo(@TempDir Path temporary) {
    Folder repo = Projects.repository(temporary);
    repo.write("pool.sh", "room() { [ $1 -lt 8 ]; }\nfill() {\n  a=1\n  b=2\n  c=3\n  d=4\n}\n");
    String command = "--command=. ./pool.sh; fill; room 7 && ! room 8";
    String out = repo.edith("mutate", "pool.sh", "--run", command).expect(1).out();
    assertThat(out)
        .startsWith("1. The tests pass without the body of fill (5 mutants)\n")
        .containsSubsequence(
            "at pool.sh:2:",
            "-  a=1",
            "… and 1 more",
            "To rerun it: edith mutate pool.sh --run --command '. ./pool.sh;",
            " --id ",
            "Score  Caught")
        .doesNotContain("  killed", "passed")
        .matches("(?s).*\n\\d+ mutants: \\d+ killed, 5 survived. Score: [^\n]*\n");
    String ids = out.split(" --id |\n\n", 3)[1];
    assertThat(repo.edith("mutate", "pool.sh", "--run", command, "--id", ids).out())
        .contains("skipped, 5 survived");
    repo.edith("mutate", "pool.sh", "--run", command);
    String score = out.substring(out.lastIndexOf("Score:"));
    assertThat(repo.edith("mutate", "pool.sh", "--run", command, "--survivors").out())
        .endsWith(score);
    String verbose = repo.edith("mutate", "pool.sh", "--run", command, "-v").out();
    assertThat(verbose).contains("  killed    pool.sh:1:");
    assertThat(verbose.lines().filter(line -> line.startsWith("  survived")))
        .hasSize(5)
        .doesNotHaveDuplicates();
  }
}
