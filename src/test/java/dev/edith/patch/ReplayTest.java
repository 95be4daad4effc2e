package dev.edith.patch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.testing.Folder;
import dev.edith.testing.Histories;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Seeded histories from real git. -Dedith.rounds=N makes them long. */
class ReplayTest {
  private static final int COMMITS = Integer.getInteger("edith.rounds", 40);

  @ParameterizedTest
  @CsvSource({"1, -M", "2, --find-copies-harder -B", "3, --no-renames -U1 --attach"})
  void formatPatchGivesBackTreesAuthorsAndMessages(
      long seed, String options, @TempDir Path temporary) {
    Folder source = Folder.in(temporary).init();
    Histories history = new Histories(source, seed + Long.getLong("edith.seed", 0), false);
    IntStream.range(0, COMMITS).forEach(n -> history.commit());
    source.sh("git format-patch --root --stdout " + options + " HEAD >../series");

    Folder replay = source.folder("../replay").init();
    replay.edith("apply", "../series").expect(0);

    String[] log = {"log", "--date=raw", "--format=%T %an <%ae> %ad%n%B"};
    // As under git am, a name loses its quotation marks.
    assertThat(replay.git(log)).isEqualTo(source.git(log).replace("\"2\"", "2"));
    assertThat(replay.git("status", "--porcelain")).isEmpty();
  }
}
