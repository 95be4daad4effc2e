package dev.edith.apply;

import static dev.edith.apply.Repos.PATCH;
import static dev.edith.apply.Repos.apply;
import static dev.edith.apply.Repos.create;
import static dev.edith.apply.Repos.state;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.cli.Main;
import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import dev.edith.testing.Running;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Limits, signals and rivals that only real processes have. */
class MachineTest {
  private Folder repo;

  @BeforeEach
  void start(@TempDir Path temporary) {
    repo = Repos.withOtherWork(Repos.simple(temporary));
  }

  @Test
  void aWriteThatTheSystemCutsShortLosesNothing() {
    repo.write("../1", create("big", "x".repeat(300_000)));
    var before = state(repo);
    assertThat(edithAfter("ulimit -f 100", "apply ../1").expect(3).err())
        .contains("cannot write")
        .doesNotContain("\tat ");
    assertThat(state(repo)).isEqualTo(before);
  }

  @Test
  void aNewFileHonoursTheUmaskAndHomeStaysEmpty() {
    repo.write("../1", PATCH.replace("END", "F d/new\nB\nx\n.\nEND"));
    String mode = Repos.mode(repo, "a.txt");
    edithAfter("umask 027", "apply ../1").expect(0);
    assertThat(Repos.mode(repo, "d") + " " + Repos.mode(repo, "d/new")).isEqualTo("750 640");
    assertThat(Repos.mode(repo, "a.txt")).isEqualTo(mode);
    assertThat(repo.folder("../home").snapshot()).containsOnlyKeys("");
  }

  /** Root may write anywhere, so for root this tries a file where a folder must be. */
  @Test
  void aFolderThatCannotBeWrittenLosesNothing() {
    repo.sh("git checkout -q sub; chmod 555 sub");
    if (Files.isWritable(repo.path.resolve("sub"))) {
      repo.write(".git/edith", "");
    }
    var before = state(repo);
    String patch = PATCH.replace("END", "F sub/c.txt\nB\nx\n.\nEND");
    assertThat(apply(repo, patch).expect(3).err()).contains("cannot ");
    assertThat(state(repo)).isEqualTo(before);
  }

  @Test
  void appliesAtOnceTakeTurns() {
    Repos.hook(repo, "pre-commit", "touch ../inside; until [ -e ../go ]; do sleep 0.05; done");
    Running process = repo.write("../1", PATCH).startEdith(List.of(), "apply", "../1");
    Running.await("the first to hold the lock", () -> repo.has("../inside"));
    var threads =
        IntStream.range(0, 3)
            .mapToObj(
                n ->
                    CompletableFuture.supplyAsync(
                        () -> apply(repo, create("n" + n, "x")), task -> new Thread(task).start()))
            .toList();
    repo.write("../go", "");

    process.finish().expect(0);
    threads.forEach(thread -> thread.join().expect(0));

    assertThat(repo.git("log", "--format=%s").lines())
        .containsExactlyInAnyOrder("Start", "Update a.txt", "Update n0", "Update n1", "Update n2");
    Repos.assertContent(repo, "a.txt", "n0", "n1", "n2");
  }

  private Outcome edithAfter(String setting, String arguments) {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String options = " -XX:TieredStopAtLevel=1 -XX:-UsePerfData -Duser.home=\"$HOME\" -cp \"$2\" ";
    String script = setting + "; exec \"$1\"" + options + Main.class.getName() + " " + arguments;
    return repo.run("sh", "-c", script, "sh", java, System.getProperty("java.class.path"));
  }
}
