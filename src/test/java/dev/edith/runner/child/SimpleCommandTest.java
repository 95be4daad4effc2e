package dev.edith.runner.child;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SimpleCommandTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "t -q",
        "  t \t -q \n",
        "t -q;",
        "'t' \"-q\"",
        "\\t -\\q",
        "A=1 B='x y' t -q",
        "exec env A=\"$B\" t -q",
        "cd 'my app' && t -q",
        "export A=1\nB=2; cd app &&\n t \\\n -q",
        "# Why.\nt -q # Quiet; or not",
        "t -q >/dev/null 2>&1"
      })
  void oneCallIsRecognisedHoweverItIsWritten(String text) {
    assertThat(SimpleCommand.words(text)).contains(List.of("t", "-q"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "A=1",
        "! t",
        "t || true",
        "t; true",
        "t\ntrue",
        "t && cd app",
        "lint && t",
        "t | tee log",
        "t &",
        "(t)",
        "t > log",
        "t < input",
        "t $(ls)",
        "t \"$(ls)\"",
        "t `ls`",
        "A=$(lint) t",
        "if t; then true; fi",
        "t 'unclosed"
      })
  void anythingMoreIsNot(String text) {
    assertThat(SimpleCommand.words(text)).isEmpty();
  }

  @Test
  void operatorsInQuotesAreText() {
    assertThat(SimpleCommand.words("bin/t -k 'a | b' \"c;\\\"d\" e#f").orElseThrow())
        .containsExactly("bin/t", "-k", "a | b", "c;\"d", "e#f")
        .satisfies(words -> assertThat(SimpleCommand.program(List.copyOf(words))).isEqualTo("t"));
  }
}
