package dev.edith.run.plan;

import static dev.edith.run.Projects.HEAD;
import static dev.edith.run.Projects.edit;
import static dev.edith.run.Projects.mutant;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.run.Projects;
import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The options that choose what is judged. */
class SelectionTest {
  private static final String BOTH = HEAD + mutant("a", 0) + mutant("b", 0);

  private Folder repo;

  @BeforeEach
  void start(@TempDir Path temporary) {
    repo = Projects.repository(temporary);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 7})
  void shardsMergeIntoTheReportOfTheWholeRun(int count) {
    String builds = "checkout:\ncommand: touch one\nRUN\ncommand: touch two\npass: builds\n";
    String mutants =
        "command: cat one two && ./check\n" + mutant("a", 0) + mutant("a", 2) + mutant("b", 0);
    repo.write("../s/1.scenario", builds + mutants)
        .write("../s/2.scenario", HEAD + "pass: x\npass: y\n");
    var merge = new ArrayList<>(List.of("report"));
    for (int index = 1; index <= count; index++) {
      merge.add("../" + index + ".json");
      Outcome shard =
          repo.edith("run", "../s", "--shard", index + "/" + count, "--json", merge.get(index));
      shard.expect(shard.statuses().contains("survived") ? 1 : 0);
    }
    Outcome whole = repo.edith("run", "../s");
    assertThat(whole.statuses()).isEqualTo("passed killed survived killed passed passed");
    assertThat(repo.edith(merge.toArray(String[]::new))).isEqualTo(whole);
  }

  @Test
  void shardsOfDifferentCommitsDoNotMerge() {
    repo.scenario(BOTH, "--shard", "1/2", "--json", "../1.json").expect(0);
    repo.write("c", "new\n")
        .commit("More")
        .scenario(BOTH, "--shard", "2/2", "--json", "../2.json")
        .expect(0);
    assertThat(repo.edith("report", "../1.json", "../2.json").expect(3).err())
        .contains("different runs");
  }

  @Test
  void aReportNeverOverwritesAScenario() {
    repo.scenario(BOTH, "--junit", "../t.scenario").expect(2);
    assertThat(repo.read("../t.scenario")).isEqualTo(BOTH);
  }

  @Test
  void aShardLeavesTheScoreToTheMergeAndCannotCommit() {
    repo.scenario(HEAD + mutant("a", 2), "--shard", "1/2", "--min-score", "90").expect(0);
    repo.scenario(BOTH, "--shard", "1/2", "--commit").expect(2);
  }

  @Test
  void sinceKeepsTheMutantsOfWhatDiffersFromTheMergeBase() {
    repo.write("m.scenario", BOTH).commit("Add mutants");
    assertThat(since("main")).isEqualTo("skipped skipped");
    repo.sh("git branch topic; echo >>b; git commit -qam 'Only on main'; git checkout -q topic");
    assertThat(since("main")).isEqualTo("skipped skipped");
    repo.sh("echo >>a");
    assertThat(since("main")).isEqualTo("killed skipped");
    repo.commit("On the topic");
    assertThat(since("main")).isEqualTo("killed skipped");
    repo.sh("echo '# a comment' >>m.scenario");
    assertThat(since("main")).isEqualTo("killed killed");
  }

  @Test
  void sinceFollowsACopyBackToItsSourceAndSeesADeletion() {
    String text = "copy: a -> moved\ncommand: grep 1 moved\n" + mutant("moved", 0);
    repo.write("m.scenario", text).commit("Add mutants").sh("echo >>a");
    assertThat(since("HEAD")).isEqualTo("killed");
    repo.write("m.scenario", "checkout:\ncommand: true\n" + mutant("b", 0))
        .commit("Change")
        .sh("rm b");
    assertThat(repo.edith("run", "m.scenario", "--since", "HEAD").expect(3).statuses())
        .isEqualTo("stale");
  }

  @Test
  void aShallowCloneIsToldHowToDeepen() {
    repo.write("m.scenario", BOTH)
        .commit("More")
        .git("clone", "-q", "--depth=1", "file://" + repo.path, "../c");
    Outcome run = repo.folder("../c").edith("run", "m.scenario", "--since", "HEAD~1");
    assertThat(run.expect(3).err()).contains("fetch-depth: 0");
  }

  @Test
  void aFilterSkipsTestsButNotLastingChanges() {
    String lasting = edit("a", 5).replace("edit", "edit*");
    String text =
        HEAD + lasting + edit("b", 0) + "pass: one\ncommand: cat a b\nsuccess: two\n  5 1";
    Outcome run = repo.scenario(text, "--filter", "^tw").expect(0);
    assertThat(run.out()).endsWith("1 passed, 0 failed, 1 skipped\n");
    repo.scenario(text, "--filter", "three").expect(3);
  }

  @Test
  void listRunsNothing() {
    String text = "command: touch '" + repo.path + "/ran'\npass: one\n" + mutant("a", 0);
    assertThat(repo.scenario(text, "--list").expect(0).out())
        .isEqualTo("../t.scenario:2: one\n../t.scenario:6: a is 0\n");
    assertThat(repo.has("ran")).isFalse();
  }

  @Test
  void failFastStopsAtTheFirstFailure() {
    String text = HEAD + "pass:\nfailure: x *\npass:";
    assertThat(repo.scenario(text, "--fail-fast").expect(1).statuses())
        .isEqualTo("passed failed skipped");
  }

  @Test
  void aRunWithoutTestsFailsUnlessThatIsAllowed() {
    repo.scenario(HEAD + "RUN").expect(3);
    repo.scenario(HEAD + "RUN", "--allow-empty").expect(0);
  }

  private String since(String revision) {
    return repo.edith("run", "m.scenario", "--verbose", "--since", revision).expect(0).statuses();
  }

  @Test
  void shardsOfDifferentCopiedSourcesDoNotMerge() {
    String text = "copy: .\ncommand: ./check\n" + Projects.mutant("a", 0).repeat(2);
    repo.scenario(text, "--shard=1/2", "--json=1.json", "--junit=1.xml", "--html=1.html").expect(0);
    repo.scenario(text, "--shard=2/2", "--json=2.json").expect(0);
    repo.edith("report", "1.json", "2.json").expect(0);
    repo.write("b", "2\n").scenario(text, "--shard=2/2", "--json=2.json").expect(0);
    repo.edith("report", "1.json", "2.json").expect(3);
  }
}
