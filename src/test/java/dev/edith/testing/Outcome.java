package dev.edith.testing;

import static org.assertj.core.api.Assertions.assertThat;

/** How a program ended, and what it printed. */
public record Outcome(int code, String out, String err) {
  public String all() {
    return out + err;
  }

  public Outcome expect(int expected) {
    assertThat(code).as("exit code, after printing:%n%s", all()).isEqualTo(expected);
    return this;
  }
}
