package dev.edith.runner.junit.child;

import dev.edith.runner.junit.model.ForkSetup;
import dev.edith.runner.junit.model.Jvm;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * The forks between their runs. Suites whose JVMs were started alike share one, as there may be a
 * suite for each test class.
 */
final class IdleForks {
  /** Bounds the memory that a project of many modules takes. */
  private static final int MOST = 8;

  private final Path scratch;

  /** The one that was used longest ago comes first. */
  private final List<Fork> idle = new ArrayList<>();

  IdleForks(Path scratch) {
    this.scratch = scratch;
  }

  /** The caller must kill the fork, or give it back. */
  Fork take(ForkSetup setup) throws IOException {
    for (Fork fork : idle) {
      if (setup.reloads() && startsAlike(fork.setup().suite().jvm(), setup.suite().jvm())) {
        idle.remove(fork);
        fork.configure(setup);
        return fork;
      }
    }
    return new Fork(setup, scratch);
  }

  void giveBack(Fork fork) {
    idle.add(fork);
    if (idle.size() > MOST) {
      idle.remove(0).kill();
    }
  }

  boolean isEmpty() {
    return idle.isEmpty();
  }

  void killAll() {
    idle.forEach(Fork::kill);
    idle.clear();
  }

  private static boolean startsAlike(Jvm a, Jvm b) {
    return a.home().equals(b.home())
        && a.options().equals(b.options())
        && a.classPath().equals(b.classPath())
        && a.folder().equals(b.folder())
        && a.environment().equals(b.environment());
  }
}
