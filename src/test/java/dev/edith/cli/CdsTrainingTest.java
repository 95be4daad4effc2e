package dev.edith.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CdsTrainingTest {
  /** A command that failed early would leave its classes out of the archive, unnoticed. */
  @Test
  void everyCommandSucceeds(@TempDir Path scratch) throws IOException {
    var output = new ByteArrayOutputStream();
    assertThat(CdsTraining.rehearse(scratch, output)).as("%s", output).containsOnly(0);
  }
}
