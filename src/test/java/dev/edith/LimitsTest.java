package dev.edith;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import dev.edith.text.Limits;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Past a limit, a process with a small heap names it. Below it, large input works. */
class LimitsTest {
  private static final String HEAD =
      "file (f):: EOF\n" + "a".repeat(60) + "!\nEOF\ncommand: true\n";

  private Folder work;

  @BeforeEach
  void start(@TempDir Path temporary) {
    work = Folder.in(temporary);
  }

  @ParameterizedTest
  @ValueSource(strings = {"run big", "apply --no-commit big"})
  void aScenarioOrPatch(String command) throws IOException {
    sparse("big", Limits.SOURCE_BYTES + 1);
    refuses("limit of 64 MiB", command.split(" "));
  }

  @Test
  void aFileToEdit() throws IOException {
    sparse("big", Limits.FILE_BYTES + 1);
    work.write("p", "LP1\nF big\nT\nx\n.\nEND\n");
    refuses("limit of 256 MiB", "apply", "--no-commit", "p");
  }

  @Test
  void theDepthOfIncludes() {
    chain(Limits.INCLUDE_DEPTH + 1, 1);
    work.edith("run", "1", "--list").expect(0);
    refuses("more than 64 deep", "run", "0");
  }

  @Test
  void stepsThatIncludesMultiply() {
    chain(40, 2);
    refuses("more than 1000000 steps", "run", "0");
  }

  @Test
  void aCondensedPrefix() {
    work.write("s", HEAD + "edit (f): PREFIX (99999999999#) a\npass:");
    refuses("limit of 10000 characters", "run", "s");
  }

  @Test
  void aBinaryPatchThatInflatesPastItsOwnWord() {
    work.init().commit("Start");
    work.sh(
        "head -c 100000000 /dev/zero >z; git add z; git diff --cached --binary >../p; git rm -qf z");
    work.write("p", work.read("../p").replace("literal 100000000", "literal 10"));
    refuses("truncated or damaged", "apply", "p");
  }

  @Test
  void theTimeOfARegularExpression() {
    work.write("s", HEAD + "edit (f): REPLACE ((a+)+\\2)+$ BY x\npass:");
    refuses("10 s", "run", "s");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "LP1\nF f\nR\n%s\n.\nx\n.\nEND\n",
        "*** Begin Patch\n*** Update File: f\n-%s\n+x\n*** End Patch\n",
        "--- f\n+++ f\n@@ -1 +1 @@\n-%s\n+x\n",
        "=== line.replace: \"f\" ===\nkeys=%s\n\nx\n=== end ===\n=== PATCH EOF ===\n"
      })
  void oneVeryLongLine(String patch) {
    String line = "a".repeat(2_000_000);
    work.write("f", line + "\n");
    assertThat(
            work.edithWithInput(patch.formatted(line + "b"), "apply", "--no-commit", "-")
                .expect(1)
                .err())
        .hasSizeLessThan(2000);
    work.edithWithInput(patch.formatted(line), "apply", "--no-commit", "-").expect(0);
    assertThat(work.read("f")).isEqualTo("x\n");
  }

  private void refuses(String words, String... args) {
    Outcome outcome = work.startEdith(List.of("-Xmx32m"), args).finish();
    assertThat(outcome.expect(2).all()).contains(words).doesNotContain("\tat ");
  }

  /** Files named 0, 1 and so on, each of which includes the next. */
  private void chain(int length, int times) {
    IntStream.range(0, length)
        .forEach(n -> work.write("" + n, ("include (" + (n + 1) + "):\n").repeat(times)));
    work.write("" + length, "command: true\npass:");
  }

  private void sparse(String name, int size) throws IOException {
    try (var file = new RandomAccessFile(work.path.resolve(name).toFile(), "rw")) {
      file.setLength(size);
    }
  }
}
