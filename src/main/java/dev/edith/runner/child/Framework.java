package dev.edith.runner.child;

import dev.edith.change.TreePath;
import dev.edith.runner.Unsupported;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;

/** What a warm runner must know of one test framework. The rest is in docs/runner-protocol.md. */
public interface Framework {
  /**
   * Writes the probe into {@code scratch}.
   *
   * @param environment what the build and the command would get without the probe
   * @return the variables that make the baseline's real build and command record themselves there
   */
  Map<String, String> probe(Path scratch, Map<String, String> environment) throws IOException;

  /** The baseline's command, where it would otherwise undo the probe's variables. */
  default String probed(String command, Path scratch) {
    return command;
  }

  /** Keeps what it needs of the files that the baseline has made, before those are removed. */
  default void keep(Recording recording) {}

  /** Reads what the probe recorded of a baseline that passed. */
  Launch launch(Recording recording) throws IOException, Unsupported;

  /**
   * The source with a deliberate break that still builds, and fails any test that loads it. Where
   * there is no such break, as in a data file, it is the source itself.
   */
  byte[] broken(TreePath path, byte[] source);
}
