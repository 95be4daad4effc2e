package dev.edith.run.proof;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.runner.child.Message;
import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Plays an agent with prepared replies, the weak ones first. */
class AgentLoopTest {
  private static final String SUITE = "for t in tests/*.sh; do sh $t || exit; done";
  private static final String FULL = "full() { [ \"$1\" -gt 99 ]; }";
  private Folder repo;

  @BeforeEach
  void start(@TempDir Path temporary) {
    repo =
        Folder.in(temporary)
            .init()
            .write("pool.sh", "room() {\n  [ \"$1\" -lt 8 ]\n}\n")
            .write("tests/old.sh", ". ./pool.sh; room 0 && ! room 20\n")
            .commit("Start");
    repo.environment.put("OUT", repo.folder("../out").path.toString());
  }

  @Test
  void aFindingLeadsToACommittedTestThatKillsIt() throws IOException {
    Outcome run =
        repo.edith(
            "mutate",
            "pool.sh",
            "--run",
            "--operators=comparison",
            "--command",
            SUITE,
            "--format=json");
    String id =
        Message.parse(run.expect(1).out()).list("findings", Message.class).get(0).text("id");

    assertThat(refusal(test("room 1"), "--kills", id)).contains("does not kill", "-le 8");
    assertThat(refusal(test("grep -q -- '-lt 8' pool.sh"), "--kills", id))
        .contains("read the source text");
    assertThat(refusal(test("! grep -q -- -le pool.sh"), "--kills", id))
        .contains("read the source text");
    assertThat(refusal(test("echo >>\"$OUT/n\"; [ $(wc -l <\"$OUT/n\") != 2 ]"), "--kills", id))
        .contains("does not kill", "every time");
    assertThat(
            refusal(
                test("echo >>\"$OUT/m\"; [ $(wc -l <\"$OUT/m\") != 3 ] && ! room 8"),
                "--kills",
                id))
        .contains("only now and then");
    assertThat(refusal(test("! room 8") + code(FULL), "--kills", id))
        .contains("changes production code");
    assertThat(apply(test("! room 8"), "--kills", "0123456789ab").expect(3).out())
        .contains("no mutant has the id");

    apply(test("echo run >>\"$OUT/runs\"; ! room 8"), "--kills", id).expect(0);
    // One more run is without the patch.
    assertThat(repo.read("../out/runs").lines()).hasSize(4);
    assertThat(repo.git("show", "--name-only", "--format=")).isEqualTo("tests/new.sh");
    assertThat(refusal(test("! room 8").replace("new.sh", "more.sh"), "--kills", id))
        .contains("is not needed");
  }

  @Test
  void newCodeLandsOnlyWithTestsThatCatchItsMutants() {
    String weak = test("full 500 && ! full 0");
    assertThat(refusal(code(FULL) + weak, "--mutate"))
        .contains("is not tested well enough", "-ge 99")
        .doesNotContain("-le 8");
    assertThat(refusal(code(FULL + " # edith: ignore") + weak, "--mutate"))
        .contains("excuses its own mutants");
    assertThat(
            refusal(
                code(FULL) + weak + add("mutants.accepted", "pool.sh  x  [0123456789ab]"),
                "--mutate"))
        .contains("excuses its own mutants");
    assertThat(refusal(add("more.sh", "# @generated\n+" + FULL), "--mutate"))
        .contains("as generated");
    apply(
            "*** Update File: pool.sh\n*** Move to: room.sh\n+# Moved.\n room() {\n*** Update File: tests/old.sh\n-. ./pool.sh; room 0 && ! room 20\n+. ./room.sh; room 0 && ! room 20\n",
            "--mutate",
            "--check")
        .expect(0);
    apply(code(FULL + " # edith: ignore") + weak, "--mutate", "--allow-excuses", "--check")
        .expect(0);
    apply(code(FULL) + weak, "--mutate", "--min-score=10", "--check").expect(0);
    apply(code(FULL) + test("full 100 && ! full 99"), "--mutate", "-j2").expect(0);
    assertThat(repo.read("pool.sh")).contains(FULL);
  }

  @Test
  void aTrialInAScenarioIsHeldToTheSame() {
    String scenario = "checkout:\ncommand: " + SUITE + "\npatch* (reply):\npass: It works.\n";
    repo.write("../reply", envelope(code(FULL) + test("full 500 && ! full 0")));
    assertThat(repo.scenario(scenario, "--mutate", "--commit").expect(1).out())
        .contains("is not tested well enough", "-ge 99");
    assertThat(repo.read("pool.sh")).doesNotContain(FULL);
    repo.write("../reply", envelope(code(FULL) + test("full 100 && ! full 99")));
    repo.scenario(scenario, "--mutate", "--commit").expect(0);
    assertThat(repo.read("pool.sh")).contains(FULL);
  }

  private static String test(String check) {
    return add("tests/new.sh", ". ./pool.sh; " + check);
  }

  private static String code(String line) {
    return "*** Update File: pool.sh\n }\n+" + line + "\n";
  }

  private static String add(String file, String line) {
    return "*** Add File: " + file + "\n+" + line + "\n";
  }

  private static String envelope(String changes) {
    return "*** Begin Patch\n" + changes + "*** End Patch\n";
  }

  private Outcome apply(String changes, String... options) {
    List<String> words = new ArrayList<>(List.of("apply", "--format=json", "--verify", SUITE, "-"));
    words.addAll(List.of(options));
    return repo.edithWithInput(envelope(changes), words.toArray(String[]::new));
  }

  /** What the model gets back. */
  private String refusal(String changes, String... options) {
    String head = repo.git("rev-parse", "HEAD");
    String json = apply(changes, options).expect(1).out();
    assertThat(repo.git("rev-parse", "HEAD") + repo.git("status", "--porcelain")).isEqualTo(head);
    return json;
  }
}
