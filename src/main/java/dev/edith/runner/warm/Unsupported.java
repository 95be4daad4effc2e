package dev.edith.runner.warm;

/** A warm runner cannot be exact here, so the real command must judge. */
public final class Unsupported extends Exception {
  private static final long serialVersionUID = 1;

  /** The reason is a phrase for a warning, such as "the command ran no test". */
  public Unsupported(String reason) {
    super(reason);
  }

  public String reason() {
    return String.valueOf(getMessage());
  }
}
