package dev.edith.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Collectors;

/** How a program ended, and what it printed. */
public record Outcome(int code, String out, String err) {
  public String all() {
    return out + err;
  }

  /** The status of each result in a pretty report, separated by spaces. */
  public String statuses() {
    return out.lines()
        .filter(line -> line.matches("  [a-z]+  +\\S.*"))
        .map(line -> line.strip().split(" ")[0])
        .collect(Collectors.joining(" "));
  }

  public Outcome expect(int expected) {
    assertThat(code).as("exit code, after printing:%n%s", all()).isEqualTo(expected);
    return this;
  }
}
