package dev.edith.cli;

import static dev.edith.testing.Running.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.process.Cancellation;
import dev.edith.testing.Folder;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class WatchTest {
  private final ByteArrayOutputStream printed = new ByteArrayOutputStream();
  private final Cancellation cancellation = new Cancellation();
  private FutureTask<Integer> watching;
  private Folder repo;
  private Folder inbox;

  @BeforeEach
  void start(@TempDir Path temporary) {
    repo = Folder.in(temporary).init().write("list.txt", "start\n").commit("Start");
    inbox = repo.folder("../inbox");
  }

  @AfterEach
  void stop() throws Exception {
    cancellation.request();
    if (watching != null) {
      assertThat(watching.get()).isEqualTo(130);
    }
  }

  private static String append(String line) {
    return "LP1\n# commitmsg: Add " + line + "\nF list.txt\nB\n" + line + "\n.\nEND\n";
  }

  private void watch(Folder folder, String... args) {
    var out = new PrintStream(printed, true, UTF_8);
    var in = InputStream.nullInputStream();
    var invocation =
        new Invocation(folder.path, folder.environment, in, out, out, false, false, cancellation);
    watching = new FutureTask<>(() -> Main.run(invocation, args));
    new Thread(watching).start();
    awaitText("watching");
  }

  private void awaitText(String text) {
    await(text, () -> printed.toString(UTF_8).contains(text));
    printed.reset();
  }

  @Test
  void eachNewSaveLandsOnceAndAFailureDoesNotEndIt() {
    inbox.write("p.txt", append("old"));
    watch(repo, "watch", "../inbox/p.txt", "--verify", "! grep bad list.txt");
    inbox.write("p.txt", append("old") + "\n");
    awaitText("what it held at the start");
    inbox.write("p.txt", append("bad"));
    awaitText("failed verification");
    inbox.write("p.txt~", append("new")).sh("mv p.txt~ p.txt");
    awaitText("committed");
    inbox.write("p.txt", append("new").replace("\n", "\r\n"));
    awaitText("just applied");
    assertThat(repo.git("log", "--format=%s")).isEqualTo("Add new\nStart");
    assertThat(inbox.read("patch.log"))
        .containsSubsequence("# 2", "failed verification", "# 2", "Add new");
  }

  @Test
  void halfAPatchWaitsForItsRestAndGoesWhereTheReposFileSays() {
    inbox.write(".repos", "main ../work\ndefault = main\n");
    watch(inbox, "watch", "p.txt");
    inbox.write("p.txt", append("one").replace("END\n", ""));
    awaitText("p.txt:");
    assertThat(repo.read("list.txt")).isEqualTo("start\n");
    inbox.sh("echo END >>p.txt");
    awaitText("committed");
    assertThat(repo.read("list.txt")).contains("one");
  }

  @Test
  void savesThatComeDuringAVerificationLandInOrder() {
    watch(
        repo,
        "watch",
        "../inbox/p.txt",
        "--verify",
        "until [ -f '" + inbox.path + "/go' ]; do sleep 0.1; done");
    inbox.write("p.txt", append("one"));
    awaitText("verifying");
    inbox.write("p.txt", append("two")).sh("sleep 2");
    inbox.write("p.txt", append("three")).write("go", "");
    awaitText("Add three");
    assertThat(repo.read("list.txt")).isEqualTo("three\ntwo\none\nstart\n");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aFileThatIsStillOpenForWritingWaits() {
    watch(repo, "watch", "../inbox/p.txt");
    String block = "printf '%s\\n<<<<<<< SEARCH\\n=======\\n1\\n>>>>>>> REPLACE\\n' ";
    inbox.sh("{ " + block + "a.txt; sleep 3; " + block + "b.txt; } >p.txt");
    awaitText("committed");
    assertThat(repo.git("show", "--format=", "--name-only")).isEqualTo("a.txt\nb.txt");
  }

  @Test
  void whatCannotWorkIsRefusedAtTheStart() {
    repo.edith("watch", "patch.log").expect(2);
    repo.edith("watch", ".").expect(2);
    repo.edith("watch", "a", "b").expect(2);
    repo.edith("watch", "p.txt", "--check", "--push").expect(2);
    repo.edith("watch", "nowhere/p.txt").expect(3);
  }
}
