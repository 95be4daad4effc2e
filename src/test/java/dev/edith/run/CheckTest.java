package dev.edith.run;

import static dev.edith.run.Projects.HEAD;
import static dev.edith.run.Projects.mutant;
import static dev.edith.run.Projects.trial;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.process.Cancellation;
import dev.edith.result.RunResult;
import dev.edith.run.plan.RunOptions;
import dev.edith.run.plan.RunPlan;
import dev.edith.run.plan.Workload;
import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckTest {
  private Folder repo;

  @BeforeEach
  void start(@TempDir Path temporary) {
    repo = Projects.repository(temporary);
  }

  @Test
  void itFollowsLastingChangesAndNeitherRunsNorWrites() {
    String text = "checkout:\ncommand: touch '" + repo.path + "/ran'\nRUN\n" + trial("a", 1, 2);
    var before = repo.snapshot();
    assertThat(check(text + "pass:\nedit (a):\n REMOVE 2\nmutant:").expect(0).out())
        .isEqualTo("2 passed, 0 failed\n");
    assertThat(repo.snapshot()).isEqualTo(before);
    assertThat(repo.folder("../tmp").snapshot()).containsOnlyKeys("");
  }

  @Test
  void aStaleMutantShowsTheNearestLine() {
    repo.write("a", "limit = 16\n");
    Outcome check = check(HEAD + "edit (a):\n  REMOVE limit = 8\nmutant:\n" + mutant("b", 0));
    assertThat(check.expect(3).statuses()).isEqualTo("stale");
    assertThat(check.out()).contains("t.scenario:4:", "found:  limit = 16");
  }

  @Test
  void aCancelledCheckStopsAndSaysSo() {
    repo.write("../t.scenario", Projects.HEAD + Projects.mutant("a", 0));
    Cancellation cancellation = new Cancellation();
    var options = new RunOptions(repo.path, repo.environment, cancellation);
    Workload workload = Workload.ofFiles(List.of("../t.scenario"), options);
    cancellation.request();
    RunResult run = Session.check(new RunPlan(workload, options));
    assertThat(run.interrupted()).isTrue();
    assertThat(run.results()).isEmpty();
  }

  @Test
  void aTargetThatACommandMayMakeIsNotChecked() {
    assertThat(check(HEAD + "RUN\n" + mutant("made", 0)).expect(0).out()).contains("not checked");
    check(HEAD + mutant("made", 0)).expect(3);
  }

  @Test
  void aTargetThatWasRenamedIsStaleAlsoAfterACommand() {
    repo.sh("git mv a c").commit("Rename");
    assertThat(check(HEAD + "RUN\n" + mutant("a", 0)).expect(3).statuses()).isEqualTo("stale");
  }

  private Outcome check(String text) {
    return repo.write("../t.scenario", text).edith("check", "../t.scenario");
  }
}
