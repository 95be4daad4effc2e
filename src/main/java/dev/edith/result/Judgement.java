package dev.edith.result;

import java.time.Duration;

/**
 * The part of a {@link Result} that running the commands yields.
 *
 * @param reused whether it comes from an earlier run
 */
public record Judgement(
    Status status,
    String message,
    String output,
    Duration duration,
    TestEvidence evidence,
    boolean reused) {
  public Judgement(Status status, String message, String output, Duration duration) {
    this(status, message, output, duration, TestEvidence.NONE, false);
  }

  public Judgement withMessage(String other) {
    return new Judgement(status, other, output, duration, evidence, reused);
  }

  public Judgement withEvidence(TestEvidence other) {
    return new Judgement(status, message, output, duration, other, reused);
  }
}
