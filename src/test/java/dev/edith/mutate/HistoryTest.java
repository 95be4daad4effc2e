package dev.edith.mutate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HistoryTest {
  private static final String START =
      """
      room() {
        [ "$1" -le 8 ]
      }

      big() {
        [ "$1" -ge 99 ]
      }

      odd() {
        [ $(($1 % 2)) = 0 ]
      }
      """;

  private Folder repo;

  @BeforeEach
  void start(@TempDir Path temporary) {
    repo =
        Folder.in(temporary)
            .init()
            .write("src/a.sh", START)
            .write("src/test_a.sh", ". ./src/a.sh\n")
            .commit("Start");
  }

  @Test
  void aFixIsUndoneWithoutItsTestsWhereverItsLinesHaveMoved() {
    repo.write("src/test_a.sh", ". ./src/a.sh\n! room 8\n");
    String guarded = commit("-le", "-lt", "Fix a full pool");
    String unguarded = commit("-ge", "-gt", "fix(size): 99 is not big");
    commit("room() {", "limit=8\n\nroom() {", "Add a limit");
    Outcome run =
        repo.edith("mutate", "--history", "src", "--run", "--command", "sh src/test_a.sh");
    assertThat(run.expect(1).out())
        .contains(
            "killed    Undo " + guarded + ": Fix a full pool",
            "survived  Undo " + unguarded + ": fix(size)",
            "+  [ \"$1\" -ge 99 ]");
    String printed =
        repo.edith("mutate", "--history", "src", "--command", "sh src/test_a.sh").expect(0).out();
    assertThat(printed).doesNotContain("edit (src/test_a.sh)");
    assertThat(repo.scenario(printed).expect(1).statuses()).isEqualTo("survived killed");
  }

  @Test
  void whatIsNoFixOrCannotBeUndoneExactlyIsSkipped() {
    commit("-le", "-lt", "Fix a full pool");
    commit("-lt 8", "-lt 9", "Let the pool grow");
    commit("-ge", "-gt", "Add a prefix");
    commit("odd() {", "# Whether it is odd.\nodd()  {", "Fix a missing comment");
    repo.write("src/b.sh", "a=1\n").commit("Add b").write("src/b.sh", "a=2\n");
    commit("= 0", "= 1", "Fix two files");
    repo.sh("rm src/b.sh").commit("Remove b");
    assertThat(repo.edith("mutate", "--history", "src", "--command", "true").expect(3).err())
        .contains("found no fix to undo", "read as fixes: 3;");
  }

  @Test
  void whatIsLeftOfAFixIsUndone() {
    repo.write("src/a.sh", START.replace("-le", "-lt"));
    commit("= 0", "= 1", "Fix two functions");
    commit("-lt", "-le", "Take one back");
    assertThat(repo.edith("mutate", "--history", "src", "--command", "true").expect(0).out())
        .contains("Fix two functions", "= 0")
        .doesNotContain("-le");
  }

  /** Returns the short id. */
  private String commit(String old, String now, String subject) {
    repo.write("src/a.sh", repo.read("src/a.sh").replace(old, now)).commit(subject);
    return repo.git("rev-parse", "--short=7", "HEAD");
  }
}
