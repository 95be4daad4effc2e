package dev.edith.scenario;

import dev.edith.change.Change;
import dev.edith.change.Metadata;
import dev.edith.mutant.Mutant;
import dev.edith.mutant.MutantOrigin;
import dev.edith.text.Location;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One thing to do. Settings are already resolved, so a step depends only on the working copy. */
public sealed interface Step {
  Location at();

  /** A step that yields a result. */
  sealed interface Judged extends Step {
    String name();

    Setup setup();
  }

  /** Fills the working copy from a revision or else the work tree, and with all or some paths. */
  record Checkout(@Override Location at, Path input, @Nullable String revision, List<String> paths)
      implements Step {}

  /** Copies one name or glob. Without a target it keeps its path. */
  record Copy(@Override Location at, Path input, String source, @Nullable String target)
      implements Step {}

  /** Changes the kept state. */
  record Lasting(@Override Location at, Change change) implements Step {}

  /** A change that the next test reverts. */
  record Temporary(@Override Location at, Change change, boolean isPatch) implements Step {}

  /** A patch that lasts and is committed if the next test passes. */
  record Trial(@Override Location at, Metadata metadata, Change change) implements Step {}

  /** Runs the command. Unless it {@code mustPass}, it checks nothing. */
  record Execute(@Override Location at, Setup setup, boolean mustPass) implements Step {}

  /** Runs the command, checks it, and reverts. {@code isTrial} says that a patch depends on it. */
  record Test(
      @Override Location at,
      @Override String name,
      @Override Setup setup,
      Expectations expected,
      boolean isTrial)
      implements Judged {}

  /**
   * A mutant that the command should notice.
   *
   * @param suites the settings of its own module, and then of each module that depends on that
   * @param mustSurvive whether it is marked {@code (survives)}
   */
  record MutantTest(@Override Location at, Mutant mutant, List<Setup> suites, boolean mustSurvive)
      implements Judged {
    @Override
    public String name() {
      return mutant.name();
    }

    @Override
    public Setup setup() {
      return suites.get(0);
    }

    public boolean isGenerated() {
      return !(mutant.origin() instanceof MutantOrigin.Written);
    }

    /** The files that say what a written mutant is. */
    public List<Path> origins() {
      return mutant.origin() instanceof MutantOrigin.Written written ? written.files() : List.of();
    }
  }

  /** The title of an included file. */
  record Heading(@Override Location at, String title) implements Step {}

  /** Steps for a working copy of their own. */
  record Fresh(@Override Location at, List<Step> steps) implements Step {}
}
