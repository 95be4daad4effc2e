package dev.edith.record;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.testing.Folder;
import dev.edith.testing.Histories;
import dev.edith.testing.Outcome;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RecordTest {
  private static final int COMMITS = Integer.getInteger("edith.rounds", 25);
  private static final String SOURCE = "up() {\n  return 0\n}\ndown() {\n  return 0\n}\nx=1\n";

  private Folder repo;

  @BeforeEach
  void start(@TempDir Path temporary) {
    repo = Folder.in(temporary).init().write("f", SOURCE).commit("Start");
  }

  /** -Dedith.rounds=N makes it long. Only XGit must say more than plain text. */
  @ParameterizedTest
  @CsvSource({
    "lp1, true",
    "envelope, true",
    "xgit, true",
    "search-replace, true",
    "search-replace, false",
    "lp1, false",
    "envelope, false",
    "xgit, false"
  })
  void aRecordedCommitIsThatCommitAgain(String notation, boolean textOnly) {
    repo.git("clone", "-q", ".", "../replay");
    Folder replay = repo.folder("../replay");
    Histories history = new Histories(repo, Long.getLong("edith.seed", 5), textOnly);
    String[] last = {"log", "-1", "--format=%T %an <%ae>%n%B"};
    for (int n = 0; n < COMMITS; n++) {
      history.commit();
      Outcome recorded = repo.edith("record", "HEAD", "--as", notation);
      if (recorded.code() == 0 || textOnly || notation.equals("xgit")) {
        replay.edithWithInput(recorded.expect(0).out(), "apply", "-").expect(0);
        assertThat(replay.git(last)).as(recorded.out()).isEqualTo(repo.git(last));
      } else {
        assertThat(recorded.expect(1).out()).isEmpty();
        replay.sh("git fetch -q; git reset -q --hard origin/main");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void recordedEditsMakeTheSameTreeInAWorkingCopy(boolean textOnly) {
    Histories history = new Histories(repo, Long.getLong("edith.seed", 6), textOnly);
    for (int n = 0; n < COMMITS; n++) {
      history.commit();
      String head = "checkout (HEAD~1):\ncommand: git add -A && git write-tree\n";
      String edits = repo.edith("record", "HEAD").expect(0).out();
      repo.scenario(head + edits + "success: " + repo.git("rev-parse", "HEAD^{tree}")).expect(0);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          x=1                | x=2                | DIFF x=1⏎~    x=2
          x=1                | x=1 # one          | DIFF x=1⏎~    "x=1 # one"
          x=1                | `# x=1`            | PREFIX (#1) x=1
          x=1⏎               | ``                 | REMOVE x=1
          x=1                | x=1⏎y=2            | INSERT x=1⏎+      y=2
          up() {⏎  return 0  | up() {⏎  return 1  | AFTER up() {⏎BEFORE down() {⏎DIFF return 0⏎~    return 1
          down() {⏎  return 0| down() {⏎  return 1| AFTER down() {⏎BEFORE x=1⏎DIFF return 0⏎~    return 1
          """)
  void editsAreThePlainest(String old, String now, String instructions) {
    repo.write("f", SOURCE.replace(old.replace('⏎', '\n'), now.replace('⏎', '\n')));
    assertThat(repo.edith("record").expect(0).out())
        .isEqualTo("edit (f):\n    " + instructions.replace("⏎", "\n    ") + "\n");
  }

  @Test
  void aNamedBreakBecomesAMutantAndTheAdviceUndoesIt() {
    repo.write("m.scenario", "checkout:\ncommand: grep x=1 f && test ! -e new\n");
    repo.write("f", SOURCE.replace("x=1", "x=2")).write("new", "file\n");
    var before = repo.snapshot();
    Outcome recorded = repo.edith("record", "--name", "Off by # one").expect(0);
    assertThat(repo.snapshot()).isEqualTo(before);
    repo.sh(recorded.err().substring(recorded.err().indexOf('\n')));
    assertThat(repo.git("status", "--porcelain")).isEqualTo("?? m.scenario");
    Outcome run = repo.scenario(repo.read("m.scenario") + recorded.out()).expect(0);
    assertThat(run.out()).contains("killed    Off by # one");
  }

  @Test
  void anAuthorThatNoHeaderCanHoldIsAWarning() {
    repo.write("f", "new\n").git("commit", "-qam", "New", "--author=Build Bot <>");
    assertThat(repo.edith("record", "HEAD", "--as", "xgit").expect(0).err())
        .contains("author is left out");
  }

  @Test
  void aRangeAndPathsLimitIt() {
    repo.write("d/g", "1\n").commit("Two").write("d/g", "2\n").write("f", "").commit("Three");
    String patch =
        repo.folder("d").edith("record", "HEAD~2..HEAD", "--as", "lp1", "--", "g").expect(0).out();
    assertThat(patch).isEqualTo("LP1\nF d/g\nT\n2\n.\nEND\n");
  }

  @ParameterizedTest
  @CsvSource({
    "lp1, rm f, deleted",
    "envelope, printf '\\0' >f, binary",
    "lp1, chmod +x f, executable"
  })
  void whatANotationCannotSayIsRefusedByName(String notation, String change, String why) {
    Outcome recorded = repo.sh(change).edith("record", "--as", notation).expect(1);
    assertThat(recorded.err()).contains("f: ", why);
    assertThat(recorded.out()).isEmpty();
  }
}
