package dev.edith.engine;

import dev.edith.change.TreePath;
import dev.edith.result.Judgement;
import dev.edith.runner.Footprint;
import dev.edith.text.Problem;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Hears from the engine's workers, each on its own thread. */
public interface EngineListener {
  /** What the deciding tests of a verdict have run and read. */
  record Trace(TestScope scope, Footprint footprint) {}

  /** An earlier run's verdict that still holds for these tests, so that it needs no judging. */
  default Optional<Judgement> unaffected(Task task, TestScope scope) {
    return Optional.empty();
  }

  /** Whether no further mutant is to be started. */
  boolean isOver();

  /** What the engine is busy with while no verdict comes, or empty. */
  default void busy(String phrase) {}

  /** A first verdict, which later evidence may still overturn. */
  default void progress(Task task, Judgement judgement) {}

  /** A control run has vouched for the verdict, so that it may be stored. */
  default void vouched(Task task, Judgement judgement, @Nullable Trace trace) {}

  /** A verdict that was vouched for is in doubt after all. */
  default void withdrawn(Task task) {}

  /** The verdict that stands. A task gets none if the run is over before. */
  void judged(Task task, Judgement judgement);

  /** A test, or with an empty name the whole suite, has turned out to be flaky. */
  default void flaky(String test) {}

  /** Both a warm runner and the command have judged a mutant, as {@code --audit} asks. */
  default void audited() {}

  /** Something that the user should see at once, since it changes how long the run will take. */
  void notice(Task task, String message);

  void error(Task task, Problem problem);

  /** The commands pass with garbage in this file and, if {@code readsNothing}, in all others. */
  default void unread(Task survivor, TreePath file, boolean readsNothing) {}
}
