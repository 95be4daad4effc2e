package dev.edith.git.transaction;

import dev.edith.process.Cancellation;
import dev.edith.text.Warning;
import java.io.IOException;
import java.util.function.Consumer;

/**
 * How a caller follows and stops the writing of a repository.
 *
 * @param output gets each line that a hook or a test command prints, not yet made printable
 */
public record WriteContext(
    Cancellation cancellation,
    Consumer<Warning> warnings,
    Consumer<String> output,
    Checkpoint checkpoint) {
  /** Called before each step that writes. If it throws, that step has failed. */
  @FunctionalInterface
  public interface Checkpoint {
    Checkpoint NONE = step -> {};

    void before(String step) throws IOException;
  }

  public void warn(String message) {
    warnings.accept(new Warning(null, message));
  }

  void before(String step) throws IOException {
    checkpoint.before(step);
  }
}
