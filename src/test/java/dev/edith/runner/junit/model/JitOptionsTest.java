package dev.edith.runner.junit.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JitOptionsTest {
  @ParameterizedTest
  @CsvSource({"1, 1, false", "1, 2, true", "2, 2, false", "2, 3, false", "2, 4, true"})
  void theOptimizingCompilerNeedsASpareCoreForEachWorker(
      int workers, int cores, boolean optimizes, @TempDir Path scratch) throws IOException {
    JitOptions.startQuickly(scratch, workers, cores);

    assertThat(JitOptions.optimize(scratch)).isEqualTo(optimizes);
    assertThat(JitOptions.optimize(scratch)).as("a second restart").isFalse();
    String options = Files.readString(Path.of(JitOptions.argument(scratch).substring(1)));
    assertThat(options.contains("TieredStopAtLevel")).isNotEqualTo(optimizes);
  }
}
