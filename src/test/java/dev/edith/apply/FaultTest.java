package dev.edith.apply;

import static dev.edith.apply.Repos.apply;
import static dev.edith.apply.Repos.assertContent;
import static dev.edith.apply.Repos.state;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.change.CommitSummary;
import dev.edith.git.commit.WriteContext;
import dev.edith.patch.Patch;
import dev.edith.patch.reader.Patches;
import dev.edith.process.Cancellation;
import dev.edith.process.Environments;
import dev.edith.testing.Folder;
import dev.edith.testing.Running;
import dev.edith.text.Limits;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever stops a transaction, the repository ends as the one before or the one after. */
class FaultTest {
  /** A patch that changes nothing, so that applying it only recovers. */
  private static final String NOTHING = Repos.replace(".gitignore", "*.log", "*.log");

  private final List<String> steps = new ArrayList<>();
  private Folder original;
  private Map<String, String> before;
  private Map<String, String> after;
  private int copies;

  @BeforeEach
  void start(@TempDir Path temporary) {
    original = EveryWrite.repository(temporary);
  }

  @ParameterizedTest
  @ValueSource(strings = {"commit", "no-commit", "no repository"})
  void aFailureBeforeEachStep(String mode) {
    if (mode.equals("no repository")) {
      original.sh("rm -rf .git");
    }
    boolean commit = mode.equals("commit");
    rehearse(commit);
    Folder repo = copy(original);
    for (int failing = 0; failing < steps.size(); failing++) {
      var left = new AtomicInteger(failing);
      Applied applied =
          trial(
              repo,
              commit,
              step -> {
                if (left.getAndDecrement() == 0) {
                  throw new IOException("No space left on device");
                }
              });
      assertThat(state(repo)).as(steps.get(failing)).isEqualTo(applied.ok() ? after : before);
      if (applied.ok()) {
        repo = copy(original);
      } else {
        assertThat(applied.problem()).hasMessageContaining("No space left on device");
      }
    }
  }

  @Test
  void ctrlCBeforeEachStep() {
    rehearse(true);
    Folder repo = copy(original);
    for (int at = 0; at <= steps.indexOf("move on to the last commit"); at++) {
      if (isLikeThePrevious(at)) {
        continue;
      }
      var left = new AtomicInteger(at);
      var cancellation = new Cancellation();
      WriteContext.Checkpoint interrupt =
          step -> {
            if (left.getAndDecrement() == 0) {
              cancellation.request();
            }
          };
      Applied applied =
          EveryWrite.apply(repo.path, repo.environment, true, cancellation, interrupt);
      assertThat(state(repo)).as(steps.get(at)).isEqualTo(applied.ok() ? after : before);
      assertThat(applied.ok()).isEqualTo(at > steps.indexOf("move refs/heads/main"));
      repo = applied.ok() ? copy(original) : repo;
    }
  }

  /** A copy that is taken before a step is what a crash at that moment would leave. */
  @ParameterizedTest
  @ValueSource(strings = {"commit", "hooks", "no-commit"})
  void aCrashBeforeEachStep(String mode) {
    if (mode.equals("hooks")) {
      Repos.hook(original, "commit-msg", "echo Hooked >>$1");
    }
    boolean commit = !mode.equals("no-commit");
    rehearse(commit);
    Folder repo = copy(original);
    List<Folder> wrecks = new ArrayList<>();
    trial(repo, commit, step -> wrecks.add(copy(repo)));
    int decisive = commit ? steps.indexOf("move refs/heads/main") : steps.size() - 2;
    int first = mode.equals("hooks") ? steps.indexOf("run the hooks") : 1;
    for (int at = first; at < steps.size(); at++) {
      if (!mode.equals("commit") && isLikeThePrevious(at)) {
        continue;
      }
      String said = apply(wrecks.get(at), NOTHING).expect(0).err();
      assertThat(said).as(steps.get(at)).contains(at > decisive ? "completed" : "undone");
      assertThat(state(wrecks.get(at))).as(steps.get(at)).isEqualTo(at > decisive ? after : before);
    }
    if (commit) {
      assertContent(wrecks.get(decisive), "a.txt", "tool");
      assertContent(wrecks.get(decisive + 1), "a.txt", "tool");
    }
  }

  @Test
  void aRealProcessIsKilledAtSeededMoments() throws Exception {
    rehearse(true);
    var random = new Random(20240229);
    for (int round = 0; round < 4; round++) {
      Folder repo = copy(original);
      String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
      String classes = System.getProperty("java.class.path");
      var builder =
          new ProcessBuilder(
              java, "-XX:TieredStopAtLevel=1", "-cp", classes, EveryWrite.class.getName());
      Environments.set(builder.directory(repo.path.toFile()), repo.environment);
      Process process = builder.redirectErrorStream(true).start();
      int step =
          round % 2 == 0 ? random.nextInt(steps.size()) : steps.size() - 2 - random.nextInt(8);
      assertThat(process.inputReader().lines().skip(step).findFirst()).contains(steps.get(step));
      LockSupport.parkNanos(random.nextInt(1_000_000));
      process.destroyForcibly().waitFor();

      apply(repo, NOTHING).expect(0);

      assertThat(state(repo)).as(steps.get(step)).isIn(before, after);
      assertContent(repo);
    }
  }

  /** The hook holds git up while edith is killed, before or after git was told to commit. */
  @ParameterizedTest
  @CsvSource({"prepared, undone", "committed, completed"})
  void anOrphanedGitMovesNothingAfterRecovery(String phase, String outcome) {
    String wait =
        "echo $PPID >../p; mv ../p ../git; for n in $(seq 600); do [ -e ../go ] || sleep 0.05; done";
    Repos.hook(original, "reference-transaction", "[ $1 != " + phase + " ] || { " + wait + "; }");
    Running edith = original.write("../1", Repos.PATCH).startEdith(List.of(), "apply", "../1");
    Running.await("the hook", () -> original.has("../git"));
    var git = ProcessHandle.of(Long.parseLong(original.read("../git").strip())).orElseThrow();
    try {
      edith.signal("KILL");
      assertThat(apply(original, NOTHING).expect(0).err()).contains(outcome);
      var recovered = state(original);
      original.write("../go", "");
      Running.await("git to end", () -> git.info().command().isEmpty());
      assertThat(state(original)).isEqualTo(recovered);
      assertThat(original.git("status", "--porcelain", "a.txt")).isEmpty();
    } finally {
      original.write("../go", "");
    }
  }

  @ParameterizedTest
  @CsvSource({"move refs/heads/main, undone", "replace the index, completed"})
  void theLocksAndTheTagThatAnEarlierReleaseLeftAreSettled(String step, String outcome) {
    rehearse(true);
    Folder wreck = crashBefore(step, true);
    wreck.sh(
        "cd .git; rm -f refs/tags/v1; for ref in HEAD refs/heads/main refs/tags/v1; do"
            + " cp index.lock $ref.lock; done");
    assertThat(apply(wreck, NOTHING).expect(0).err()).contains(outcome);
    assertThat(state(wreck)).isEqualTo(outcome.equals("undone") ? before : after);
  }

  @Test
  void aSeriesThatHasBegunToMoveTheBranchIsCompleted() {
    List<Patch> patches =
        Stream.of(Repos.PATCH, Repos.create("n", "x"), Repos.create("m", "x"))
            .flatMap(text -> Patches.parse(Source.of("patch", text), false).stream())
            .toList();
    List<Folder> wreck = new ArrayList<>();
    WriteContext.Checkpoint crash =
        step -> {
          if (step.equals("move on to the last commit")) {
            wreck.add(copy(original));
          }
        };
    EveryWrite.apply(patches, original.path, original.environment, true, new Cancellation(), crash);
    assertThat(Repos.last(wreck.get(0), "%s")).isEqualTo("Update a.txt");
    assertThat(apply(wreck.get(0), NOTHING).expect(0).err()).contains("completed");
    assertThat(state(wreck.get(0))).isEqualTo(state(original));
    assertThat(wreck.get(0).git("reflog", "-1")).endsWith("edith apply: Update m");
  }

  @Test
  void recoveryLeavesTheFilesThatTheUserHasWrittenSince() {
    Folder wreck = crashBefore("write the index", true);
    wreck.write("a.txt", "two, and mine\n").write("gone/deep/f", "mine\n");
    wreck.write("new/deep/file", "new\n");

    String said = apply(wreck, NOTHING).expect(0).err();

    assertThat(said).contains("a.txt has been changed since", "undone");
    assertThat(wreck.read("a.txt") + wreck.read("gone/deep/f") + wreck.read("new/deep/file"))
        .isEqualTo("two, and mine\nmine\nnew\n");
    assertThat(wreck.read("turns") + wreck.read("old/moved")).isEqualTo("file\nmoved\n");
  }

  @ParameterizedTest
  @CsvSource({
    "true, rm .git/index.lock",
    "true, git update-ref HEAD $(git commit-tree -p HEAD -m Later HEAD:)",
    "false, git commit -qm Later",
    "false, git switch -qc other"
  })
  void recoveryTouchesNoFileOnceTheRepositoryHasMovedOn(boolean commit, String later) {
    Folder wreck = crashBefore("replace tool", commit).sh(later);
    var expected = state(wreck);
    expected.keySet().removeIf(name -> name.matches(".*(\\.edith-.*|\\.lock|/journal)"));

    String said = apply(wreck, NOTHING).expect(0).err();

    assertThat(said).contains("moved on", "a.txt is not as it was");
    assertThat(state(wreck)).isEqualTo(expected);
  }

  @Test
  void recoverySavesUncommittedContentThatItCannotPutBack() {
    original.write("a.txt", "never committed\n");
    Folder wreck = crashBefore("replace tool", false).write("a.txt", "newer\n");
    String said = apply(wreck, NOTHING).expect(0).err();
    String saved = said.replaceFirst("(?s).*held before is in (\\S+).*", "$1");
    assertThat(wreck.read("a.txt") + wreck.read(saved)).isEqualTo("newer\nnever committed\n");
  }

  @Test
  void recoveryRemovesOnlyTheLocksThatTheJournalProves() {
    Folder wreck = crashBefore("replace the index", true);
    assertThat(apply(wreck, NOTHING, "--check").expect(3).err()).contains("interrupted");
    wreck.sh("rm .git/index.lock; echo foreign >.git/index.lock");
    assertThat(apply(wreck, NOTHING).expect(3).err()).contains("index.lock");
    assertThat(wreck.read(".git/index.lock")).isEqualTo("foreign\n");

    wreck.sh("rm .git/index.lock; echo mine >a.txt; git add a.txt");
    assertThat(apply(wreck, NOTHING).expect(0).err()).contains("completed");
    assertThat(wreck.git("diff", "--cached", "--name-only")).isEqualTo("a.txt\nadded.txt\nb.txt");
  }

  @Test
  void aFileThatIsSavedDuringTheWritingIsKept() {
    var expected = state(copy(original).write("tool", "mine\n"));
    Applied applied =
        trial(
            original,
            true,
            step -> original.write(step.equals("replace a.txt") ? "tool" : "../x", "mine\n"));
    assertThat(applied.problem()).hasMessageContaining("tool was changed while");
    assertThat(state(original)).isEqualTo(expected);
  }

  @Test
  void aFileThatCanNoLongerBeReadDoesNotStopTheRollback() {
    String old = original.read("a.txt");
    WriteContext.Checkpoint grow =
        step -> {
          if (step.equals("replace tool")) {
            try (var file = new RandomAccessFile(original.path.resolve("tool").toFile(), "rw")) {
              file.setLength(Limits.FILE_BYTES + 1L);
            }
          }
        };
    Applied applied = trial(original, false, grow);
    assertThat(applied.problem()).hasMessageContaining("tool");
    assertThat(original.read("a.txt")).isEqualTo(old);
    assertThat(original.has("new")).isFalse();
  }

  @Test
  void whatIsStagedJustBeforeTheIndexIsLockedIsKept() {
    WriteContext.Checkpoint stage =
        step -> {
          if (step.equals("lock the index")) {
            original.git("update-index", "--chmod=+x", "a.txt");
          }
        };
    assertThat(trial(original, true, stage).problem())
        .hasMessageContaining("a.txt was staged while edith worked");
    assertThat(original.git("ls-files", "-s", "a.txt")).startsWith("100755");
  }

  @Test
  void aSeriesKeepsTheCommitsBeforeOneThatCannotBeWritten() {
    List<Patch> patches =
        Stream.of(Repos.PATCH, Repos.create("n", "x"), Repos.create("m", "x"))
            .flatMap(text -> Patches.parse(Source.of("patch", text), false).stream())
            .toList();
    WriteContext.Checkpoint refuse =
        step -> {
          if (step.equals("write n")) {
            throw new IOException("Permission denied");
          }
        };
    Applied applied =
        EveryWrite.apply(
            patches, original.path, original.environment, true, new Cancellation(), refuse);
    assertThat(applied.problem()).extracting(Problem::kind).isEqualTo(Problem.Kind.IO);
    assertThat(applied.commits())
        .extracting(CommitSummary::subject)
        .containsExactly("Update a.txt");
    assertThat(Repos.last(original, "%s")).isEqualTo("Update a.txt");
  }

  /** Whether the two steps before it do the same to other files, so that some tests may skip it. */
  private boolean isLikeThePrevious(int at) {
    return at >= 2
        && steps.subList(at - 2, at + 1).stream()
                .map(s -> s.replaceFirst("\\S+$", ""))
                .distinct()
                .count()
            == 1;
  }

  private void rehearse(boolean commit) {
    before = state(original);
    Folder repo = copy(original);
    assertThat(trial(repo, commit, steps::add).problem()).isNull();
    after = state(repo);
    assertThat(after).containsKeys("sub/moved", "turns/folder").doesNotContainKeys("old", "gone");
  }

  private Folder crashBefore(String wanted, boolean commit) {
    List<Folder> wreck = new ArrayList<>();
    trial(
        original,
        commit,
        step -> {
          if (step.equals(wanted)) {
            wreck.add(copy(original));
          }
        });
    return wreck.get(0);
  }

  private static Applied trial(Folder repo, boolean commit, WriteContext.Checkpoint checkpoint) {
    return EveryWrite.apply(repo.path, repo.environment, commit, new Cancellation(), checkpoint);
  }

  private Folder copy(Folder repo) {
    String name = "../copy" + copies++;
    repo.run("cp", "-RPp", ".", name).expect(0);
    return repo.folder(name);
  }
}
