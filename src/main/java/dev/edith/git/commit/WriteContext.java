package dev.edith.git.commit;

import dev.edith.process.Cancellation;
import dev.edith.text.Io;
import dev.edith.text.Warning;
import java.io.IOException;
import java.util.function.Consumer;
import org.apache.commons.io.function.IORunnable;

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

  /** Takes a step that writes, unless Ctrl-C came first. Its name goes into any failure. */
  void step(String name, IORunnable action) {
    Io.run(name, () -> checkpoint.before(name));
    cancellation.check();
    Io.run(name, action);
  }
}
