package dev.edith.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.change.TreePath;
import dev.edith.process.Cancellation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** make misses a change whose date is not later than that of what was just built. */
class DatesTest {
  @Test
  void anEditAndItsRevertAreDatedByThePreciseClock(@TempDir Path temporary) throws IOException {
    try (RunFolder sandbox = RunFolder.open(temporary, Map.of(), false);
        WorkingCopy copy = new WorkingCopy(sandbox, Map.of(), new Cancellation(), 0)) {
      Layers layers = copy.layers();
      layers.keep(draft -> draft.write(TreePath.of("f"), new byte[] {0}));
      for (int round = 0; round < 40; round++) {
        Instant before = Instant.now().truncatedTo(ChronoUnit.MICROS);
        if (round % 2 == 0) {
          layers.cover(draft -> draft.write(TreePath.of("f"), new byte[] {1}));
        } else {
          layers.revert();
        }
        assertThat(Files.getLastModifiedTime(copy.root().resolve("f")).toInstant())
            .isBetween(before, Instant.now());
      }
    }
  }
}
