package dev.edith.git.commit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Journals of format 1 may lie in users' repositories, so the sample must never change. */
class JournalTest {
  private static final String FILE = ".git/edith/journal";
  private static final String REF = "ref refs/heads/main - " + "ab".repeat(20) + " 4\nlog\n\nend\n";

  private Folder repo;
  private String sample;

  @BeforeEach
  void start(@TempDir Path temporary) throws IOException {
    repo = Folder.in(temporary).init();
    try (var in = JournalTest.class.getResourceAsStream("journal-1.txt")) {
      sample = Utf8.decode(in.readAllBytes());
    }
  }

  @Test
  void theSampleIsUndone() {
    repo.write(FILE, sample).write("a.txt", "two\n").folder("new");
    repo.run("chmod", "640", "a.txt").expect(0);
    repo.link("new/.edith-19b5f3a2c1d-1", "../a.txt")
        .write(".git/index.lock", "edith 19b5f3a2c1d\n");

    assertThat(edit().expect(0).err()).contains("undone");

    assertThat(repo.snapshot())
        .containsEntry("a.txt", "640 one\n")
        .containsEntry("old", "750/")
        .containsEntry("old/f", "755 true\n")
        .doesNotContainKeys("new", FILE, ".git/index.lock");
  }

  @Test
  void formatOneIsWrittenAsItIsRead() throws IOException {
    String text = sample.replace("end\n", REF).replace("no-commit", "unborn");
    var out = new ByteArrayOutputStream();
    Journal.read(repo.write(FILE, text).path.resolve(FILE)).write(out);
    assertThat(Utf8.decode(out.toByteArray())).isEqualTo(text);
  }

  @Test
  void aJournalThatCannotBeReadStopsEverythingAndStays() {
    assertThat(editWith(sample.replace("journal 1", "journal 2"))).contains("newer edith");
    assertThat(editWith(sample.replace("5\nold/f", "5\n../ff"))).contains("damaged");
    assertThat(repo.has(FILE) && !repo.has("n")).isTrue();
  }

  @Test
  void everyTruncationAndSeededDamageIsAProblemOrAJournal() throws IOException {
    String text = sample.replace("end\n", REF);
    Path file = repo.path.resolve(FILE);
    for (int length = 0; length < text.length(); length++) {
      repo.write(FILE, text.substring(0, length));
      assertThatThrownBy(() -> Journal.read(file)).isInstanceOf(Problem.class);
    }
    var random = new Random(1);
    for (int round = 0; round < 500; round++) {
      var damaged = new StringBuilder(text);
      damaged.setCharAt(random.nextInt(text.length()), "\n -9x\0".charAt(random.nextInt(6)));
      repo.write(FILE, damaged.toString());
      try {
        assertThat(Journal.read(file).token()).isAlphanumeric();
      } catch (Problem problem) {
        assertThat(problem.kind()).isEqualTo(Problem.Kind.BLOCKED);
      }
    }
  }

  private String editWith(String journal) {
    repo.write(FILE, journal);
    return edit().expect(3).err();
  }

  private Outcome edit() {
    return repo.edithWithInput("LP1\nF n\nB\nx\n.\nEND\n", "apply", "--no-commit", "-");
  }
}
