package dev.edith.runner;

/** A warm runner cannot be exact here, so the real command must judge. */
public final class Unsupported extends RuntimeException {
  /**
   * The reason is a phrase for a warning, such as "the command ran no test". It is empty where the
   * user need not hear of it.
   */
  public Unsupported(String reason) {
    super(reason);
  }

  public String reason() {
    return String.valueOf(getMessage());
  }
}
