package dev.edith.report;

import static dev.edith.testing.ActionsStep.commands;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.edith.testing.ActionsStep;
import dev.edith.testing.Folder;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GitHubApplyReportTest {
  private static final String SUBJECT = "::error::x ##[error]y <img src=z>";

  private Folder folder;
  private ActionsStep step;

  @BeforeEach
  void makeRepository(@TempDir Path temporary) {
    folder = Folder.in(temporary).init().write("a.txt", "ash\n").commit("Start");
    folder.write("good.lp1", "commitmsg: " + SUBJECT + "\nLP1\nF a.txt\nR\nash\n.\noak\n.\nEND\n");
    folder.write("bad.lp1", "LP1\nF a.txt\nR\n::error::elm\n.\nfir\n.\nEND\n");
    step = new ActionsStep(folder);
  }

  @Test
  void aSeriesThatStopsNamesItsCommitsAndThePatchLine() {
    var outcome = folder.edith("apply", "good.lp1", "bad.lp1", "good.lp1").expect(1);
    assertThat(commands(outcome.err())).isEmpty();
    assertThat(commands(outcome.out()))
        .singleElement()
        .asString()
        .matches("::error file=bad.lp1,line=[34],title=edith apply::.*");
    assertThat(step.outputs())
        .containsEntry("commit", folder.git("rev-parse", "HEAD"))
        .containsEntry("passed", "1")
        .containsEntry("failed", "1")
        .containsEntry("skipped", "1");
    assertThat(step.summary()).contains("failed: 1 commit", "&lt;img").doesNotContain("<img");
  }

  @Test
  void whatAVerificationPrintsIsNoCommand() {
    var outcome =
        folder.edith("apply", "good.lp1", "--verify", "echo ::error::a; exit 1").expect(1);
    assertThat(commands(outcome.err())).isEmpty();
    assertThat(commands(outcome.out())).singleElement().asString().contains("file=good.lp1,line=");
    assertThat(step.outputs()).containsEntry("commits", "");
  }

  @Test
  void jsonStaysCleanAndWhole() throws IOException {
    String json = folder.edith("apply", "--format", "json", "good.lp1").expect(0).out();
    assertThat(commands(json)).isEmpty();
    assertThat(new ObjectMapper().readTree(json).findValuesAsText("subject")).contains(SUBJECT);
  }

  @Test
  void theDiffOfACheckCanStillBeApplied() {
    folder.write("../d", folder.edith("apply", "--check", "good.lp1").expect(0).out());
    folder.git("apply", "../d");
    assertThat(folder.read("a.txt")).isEqualTo("oak\n");
  }
}
