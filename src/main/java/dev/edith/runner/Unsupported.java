package dev.edith.runner;

/** A warm runner cannot be exact here, so the real command must judge. */
public final class Unsupported extends RuntimeException {
  /** The reason is a phrase such as "the command ran no test", or empty to warn nobody. */
  public Unsupported(String reason) {
    super(reason);
  }

  public String reason() {
    return String.valueOf(getMessage());
  }
}
