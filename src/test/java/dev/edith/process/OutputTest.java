package dev.edith.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputTest {
  @TempDir Path folder;

  @Test
  void escapesGoHoweverTheBytesAreCut() throws IOException {
    byte[] bytes =
        "a\033[1;31mé\033]0;title\007b\033(Bc\033]8;;x\033\\d\033]cut\ne\0337f".getBytes(UTF_8);
    for (int piece = 1; piece <= bytes.length; piece++) {
      try (Output output = new Output(folder)) {
        for (int start = 0; start < bytes.length; start += piece) {
          output.append(
              Arrays.copyOfRange(bytes, start, bytes.length),
              Math.min(piece, bytes.length - start));
        }
        assertThat(output.text()).hasToString("aébcd\nef");
      }
    }
  }

  @Test
  void aLargeOutputIsReadBackWhole() throws IOException {
    String text = "x" + "é".repeat(Output.PIECE);
    try (Output output = new Output(folder)) {
      output.append(text.getBytes(UTF_8), 2 * Output.PIECE + 1);
      assertThat(output.text().toString().equals(text)).isTrue();
    }
    assertThat(folder).isEmptyDirectory();
  }
}
