package dev.edith.runner.warm;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.TreePath;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Keeps a child that does not see a file, as through a stale cache, from reporting survivors in it.
 * A kill in that file proves that it does; so does a deliberate break.
 */
final class BreakCheck {
  private final Framework framework;

  /** Why a file's survivors cannot be believed; empty where they can. */
  private final Map<TreePath, String> doubts = new HashMap<>();

  BreakCheck(Framework framework) {
    this.framework = framework;
  }

  void killed(List<FileChange> mutant) {
    if (mutant.size() == 1) {
      doubts.putIfAbsent(mutant.get(0).path(), "");
    }
  }

  /** Throws unless the child is known to see each of the mutant's files as the command does. */
  void requireSeen(WarmTrial trial) throws Unsupported {
    for (FileChange change : trial.request().changes()) {
      if (!(change.before() instanceof Entry.File before && change.after() instanceof Entry.File)) {
        throw new Unsupported("a mutant that adds or removes a file has survived");
      }
      String doubt = doubts.computeIfAbsent(change.path(), path -> doubt(trial, path, before));
      if (!doubt.isEmpty()) {
        throw new Unsupported(doubt);
      }
    }
  }

  private String doubt(WarmTrial trial, TreePath path, Entry.File source) {
    byte[] broken = framework.broken(path, source.bytes());
    String impossible = "it cannot try a deliberate break in " + path;
    if (Arrays.equals(broken, source.bytes())) {
      return impossible;
    }
    List<FileChange> change =
        List.of(new FileChange(path, source, new Entry.File(broken, source.mode())));
    try {
      return switch (trial.runInstead(change, List.of()).status()) {
        case FAILED -> "";
        case PASSED ->
            trial.runCommandInstead(change).passed()
                ? ""
                : "it does not notice a deliberate break in " + path;
        case TIMEOUT, UNVIABLE -> impossible;
      };
    } catch (Unsupported e) {
      return impossible + ": " + e.reason();
    }
  }
}
