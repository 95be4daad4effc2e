package dev.edith.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.result.Status;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class ProgressTest {
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();
  private long now;

  private Console start(boolean terminal, int total) {
    var progress =
        new Console(summary -> {}, new PrintStream(err, true, UTF_8), terminal, () -> now);
    progress.planned(total);
    return progress;
  }

  private void after(int seconds, Console progress, Status status) {
    now += Duration.ofSeconds(seconds).toNanos();
    progress.judged(Samples.mutant(0, "M", status));
  }

  @Test
  void aTerminalHasOneLineThatIsGoneInTheEnd() {
    Console progress = start(true, 2);
    after(90, progress, Status.KILLED);
    after(1, progress, Status.SURVIVED);
    String line = "1 of 2 done, about 1m 30s left: 1 killed";
    assertThat(err.toString(UTF_8))
        .isEqualTo("0 of 2 done\r           \r" + line + "\r" + " ".repeat(line.length()) + "\r");
  }

  @Test
  void elsewhereThereIsAPlainLineNowAndThen() {
    Console progress = start(false, 10);
    after(0, progress, Status.SKIPPED);
    after(6, progress, Status.KILLED);
    after(6, progress, Status.SURVIVED);
    after(6, progress, Status.KILLED);
    assertThat(err.toString(UTF_8))
        .isEqualTo("3 of 10 done, about 42s left: 1 skipped, 1 killed, 1 survived\n");
  }
}
