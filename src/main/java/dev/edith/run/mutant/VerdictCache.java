package dev.edith.run.mutant;

import dev.edith.result.Judgement;
import dev.edith.result.Result;
import dev.edith.result.Version;
import dev.edith.run.plan.Judging;
import dev.edith.run.plan.PlannedTest;
import dev.edith.run.session.Session;
import dev.edith.run.store.StoredVerdict;
import dev.edith.run.store.VerdictStore;
import dev.edith.scenario.Setup;
import dev.edith.scenario.Step;
import dev.edith.workspace.ContentDigest;
import dev.edith.workspace.WorkingCopy;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Connects a batch of mutants with the verdicts that earlier runs have stored. */
final class VerdictCache {
  /** Besides those that a command names, these decide which tools and libraries it finds. */
  private static final List<String> TOOL_VARIABLES =
      List.of(
          "PATH",
          "JAVA_HOME",
          "VIRTUAL_ENV",
          "PYTHONPATH",
          "NODE_PATH",
          "NODE_OPTIONS",
          "PYTEST_ADDOPTS",
          "MAVEN_ARGS",
          "GOFLAGS",
          "RUSTFLAGS",
          "CC",
          "CFLAGS");

  private static final Pattern VARIABLE = Pattern.compile("\\$\\{?([A-Za-z_]\\w*)");

  private final Session session;
  private final VerdictStore store;
  private final WorkingCopy original;
  private final List<PlannedTest> batch;

  /** A digest of the sources, the tests and edith's version. */
  private final String files;

  private volatile boolean sawCatch;

  VerdictCache(
      Session session, WorkingCopy original, Predicate<Path> inherited, List<PlannedTest> batch) {
    this.session = session;
    this.original = original;
    this.batch = batch;
    store = session.store();
    // Adding a mutant to a scenario changes nothing for the others.
    Set<Path> scenarios = new HashSet<>();
    batch.forEach(planned -> scenarios.addAll(((Step.MutantTest) planned.step()).origins()));
    files =
        new ContentDigest().add(Version.current()).addFiles(original, inherited, scenarios).hex();
  }

  /**
   * Reports the mutant if {@code --resume} or {@code --survivors} spares judging it, and says so.
   */
  boolean reportIfCached(PlannedTest planned, MutantResults results) {
    StoredVerdict stored = store.find(key(planned));
    Judging.Reuse reuse = session.options().judging().reuse();
    if (stored == null || reuse == Judging.Reuse.NOTHING) {
      return false;
    }
    Step.MutantTest step = (Step.MutantTest) planned.step();
    boolean caught = stored.judgement().status().isCatch();
    if (reuse == Judging.Reuse.SURVIVORS) {
      // One that is marked to survive has failed the last run by being caught.
      if (!caught || step.mustSurvive()) {
        return false;
      }
      session.collector().skip(List.of(planned), Result.LEFT_OUT);
    } else {
      if (session.plan().isAudited(planned) || !stored.inputs().equals(inputs(step))) {
        return false;
      }
      results.add(planned, stored.judgement());
    }
    sawCatch |= caught;
    return true;
  }

  /** Whether a mutant of the batch is known to be caught. */
  boolean sawCatch() {
    return sawCatch;
  }

  List<String> likelyKillers(PlannedTest planned) {
    StoredVerdict stored = store.find(key(planned));
    return stored == null ? List.of() : stored.judgement().evidence().killedBy();
  }

  void remember(PlannedTest planned, Judgement judgement) {
    sawCatch |= judgement.status().isCatch();
    store.put(key(planned), new StoredVerdict(inputs((Step.MutantTest) planned.step()), judgement));
  }

  void forget(PlannedTest planned) {
    store.remove(List.of(key(planned)));
  }

  void forgetAll() {
    store.remove(batch.stream().filter(PlannedTest::isWanted).map(VerdictCache::key).toList());
  }

  private static String key(PlannedTest planned) {
    return planned.step().at().file() + "#" + ((Step.MutantTest) planned.step()).mutant().id();
  }

  /** A digest of all that decides a verdict. */
  private String inputs(Step.MutantTest step) {
    Setup setup = step.setup();
    Judging judging = session.options().judging();
    ContentDigest digest =
        new ContentDigest()
            .add(files)
            .add(setup.command())
            .add(setup.build() + "")
            .add(setup.stdin())
            .add(session.options().sandbox(setup).toString())
            .add(new TreeMap<>(setup.variables()).toString())
            .add(
                session.engineOptions().chosenLimit(setup)
                    + " "
                    + (judging.warm() ? setup.runner() : null)
                    + " "
                    + judging.confirm());
    Stream.concat(
            TOOL_VARIABLES.stream(),
            VARIABLE
                .matcher(setup.build() + "\n" + setup.command())
                .results()
                .map(name -> name.group(1)))
        .forEach(name -> digest.add(name + "=" + session.options().environment().get(name)));
    step.mutant().changesIn(original.layers().tree()).forEach(digest::add);
    return digest.hex();
  }
}
