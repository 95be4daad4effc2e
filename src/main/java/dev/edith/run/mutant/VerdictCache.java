package dev.edith.run.mutant;

import dev.edith.change.Tree;
import dev.edith.engine.EngineListener;
import dev.edith.engine.TestScope;
import dev.edith.mutant.Mutant;
import dev.edith.mutant.MutantOrigin;
import dev.edith.result.Judgement;
import dev.edith.result.Result;
import dev.edith.run.plan.Judging;
import dev.edith.run.plan.PlannedTest;
import dev.edith.run.session.Session;
import dev.edith.run.store.SettingsDigest;
import dev.edith.run.store.StoredVerdict;
import dev.edith.run.store.TracedInputs;
import dev.edith.run.store.VerdictStore;
import dev.edith.runner.CoverageRun;
import dev.edith.scenario.Setup;
import dev.edith.scenario.Step;
import dev.edith.workspace.ContentDigest;
import dev.edith.workspace.WorkingCopy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Connects a batch of mutants with the verdicts that earlier runs have stored. */
final class VerdictCache {
  private final Session session;
  private final VerdictStore store;
  private final Tree tree;
  private final List<PlannedTest> batch;

  /** The digest of each file's content. */
  private final Map<String, String> code = new TreeMap<>();

  private final Map<String, String> documents = new TreeMap<>();
  private final String allCode;
  private final ProseWatch prose;
  private final Map<List<Setup>, String> settings = new ConcurrentHashMap<>();
  private final Map<TestScope, TracedInputs> traced = new ConcurrentHashMap<>();
  private volatile boolean sawCatch;

  /** The reused kills, which wait to see whether this run finds their tests to be flaky. */
  private final IdentityHashMap<PlannedTest, Judgement> held = new IdentityHashMap<>();

  private final Set<String> flaky = ConcurrentHashMap.newKeySet();
  private boolean released;

  VerdictCache(
      Session session, WorkingCopy original, Predicate<Path> inherited, List<PlannedTest> batch) {
    this.session = session;
    this.batch = batch;
    tree = original.layers().tree();
    store = session.store();
    // Adding a mutant to a scenario changes nothing for the others.
    Set<Path> scenarios = new HashSet<>();
    batch.forEach(planned -> scenarios.addAll(step(planned).origins()));
    ContentDigest.ofFiles(original, inherited, scenarios)
        .forEach((path, digest) -> (ProseWatch.isProse(path) ? documents : code).put(path, digest));
    allCode = new ContentDigest().add(code.toString()).hex();
    prose = new ProseWatch(List.copyOf(documents.keySet()));
  }

  ProseWatch prose() {
    return prose;
  }

  /**
   * Reports the mutant if {@code --survivors} spares judging it, or {@code --resume} does because
   * nothing has changed, and says so.
   */
  boolean reportIfCached(PlannedTest planned, MutantResults results) {
    StoredVerdict stored = store.find(key(planned));
    if (stored == null) {
      return false;
    }
    boolean caught = stored.judgement().status().isCatch();
    if (mayResume(planned) && stored.inputs().equals(inputs(planned, stored.prose()))) {
      results.add(planned, stored.judgement());
    } else if (session.options().judging().reuse() == Judging.Reuse.SURVIVORS
        && caught
        // One that is marked to survive has failed the last run by being caught.
        && !step(planned).mustSurvive()) {
      session.collector().skip(List.of(planned), Result.LEFT_OUT);
    } else {
      return false;
    }
    sawCatch |= caught;
    return true;
  }

  /** The stored verdict, if nothing has changed that its tests ran or read. */
  Optional<Judgement> unaffected(PlannedTest planned, TestScope scope) {
    StoredVerdict stored = store.find(key(planned));
    if (stored == null || stored.tracedInputs().isEmpty() || !mayResume(planned)) {
      return Optional.empty();
    }
    Mutant mutant = step(planned).mutant();
    if (!scope
        .deciding(mutant, stored.judgement())
        .map(tests -> tracedInputs(planned, stored.prose(), stored.parts(), tests, scope))
        .equals(Optional.of(stored.tracedInputs()))) {
      return Optional.empty();
    }
    Judgement verdict = scope.withCoverage(mutant, stored.judgement());
    store(planned, stored.prose(), stored.tracedInputs(), stored.parts(), verdict);
    return Optional.of(verdict);
  }

  void hold(PlannedTest planned, Judgement kill) {
    held.put(planned, kill);
  }

  void flaky(String test) {
    flaky.add(test);
  }

  /** Reports the reused kills, and returns those that rest on a flaky test instead. */
  List<PlannedTest> release(MutantResults results) {
    released = true;
    List<PlannedTest> doubted = new ArrayList<>();
    held.forEach(
        (planned, kill) -> {
          if (flaky.contains(kill.evidence().killedBy().stream().findFirst().orElse(""))) {
            forget(planned);
            doubted.add(planned);
          } else {
            results.report(planned, kill);
          }
        });
    doubted.sort(Comparator.comparingInt(PlannedTest::order));
    return doubted;
  }

  /** Whether a mutant of the batch is known to be caught. */
  boolean sawCatch() {
    return sawCatch;
  }

  List<String> likelyKillers(PlannedTest planned) {
    StoredVerdict stored = store.find(key(planned));
    return stored == null ? List.of() : stored.judgement().evidence().killedBy();
  }

  void remember(PlannedTest planned, Judgement verdict, EngineListener.@Nullable Trace trace) {
    List<String> read = prose.read();
    Mutant mutant = step(planned).mutant();
    var tests = trace == null ? null : trace.scope().deciding(mutant, verdict).orElse(null);
    if (trace == null || tests == null) {
      store(planned, read, "", List.of(), verdict);
    } else {
      List<String> parts = traced(trace.scope()).parts(mutant, tests, trace.footprint());
      store(
          planned, read, tracedInputs(planned, read, parts, tests, trace.scope()), parts, verdict);
    }
  }

  void forget(PlannedTest planned) {
    store.remove(List.of(key(planned)));
  }

  void forgetAll() {
    store.remove(batch.stream().filter(PlannedTest::isWanted).map(VerdictCache::key).toList());
  }

  private void store(
      PlannedTest planned,
      List<String> read,
      String digest,
      List<String> parts,
      Judgement verdict) {
    sawCatch |= verdict.status().isCatch();
    store.put(key(planned), new StoredVerdict(inputs(planned, read), read, digest, parts, verdict));
  }

  private boolean mayResume(PlannedTest planned) {
    return session.options().judging().reuse() == Judging.Reuse.RESUME
        && !released
        && !session.plan().isAudited(planned);
  }

  private String inputs(PlannedTest planned, List<String> read) {
    return common(planned, read).add(allCode).hex();
  }

  private String tracedInputs(
      PlannedTest planned,
      List<String> read,
      List<String> parts,
      List<CoverageRun.TestCase> tests,
      TestScope scope) {
    return common(planned, read)
        .add(traced(scope).digest(step(planned).mutant(), parts, tests))
        .hex();
  }

  /** What every verdict depends on. A generated mutant's id says what it changes. */
  private ContentDigest common(PlannedTest planned, List<String> read) {
    Step.MutantTest step = step(planned);
    ContentDigest digest =
        new ContentDigest()
            .add(
                settings.computeIfAbsent(
                    step.suites(), suites -> SettingsDigest.of(suites, session.options())));
    if (!(step.mutant().origin() instanceof MutantOrigin.Generated)) {
      step.mutant().changesIn(tree).forEach(digest::add);
    }
    // What reads one document may have found it by listing them all.
    read.forEach(path -> digest.add(path + " " + documents.get(path)));
    return read.isEmpty() ? digest : digest.add(documents.keySet().toString());
  }

  private TracedInputs traced(TestScope scope) {
    return traced.computeIfAbsent(
        scope,
        unused -> {
          Set<String> mutated = new HashSet<>();
          batch.forEach(
              each ->
                  step(each)
                      .mutant()
                      .targetsIn(tree)
                      .forEach(path -> mutated.add(path.toString())));
          return new TracedInputs(tree, code, mutated, scope.all());
        });
  }

  private static Step.MutantTest step(PlannedTest planned) {
    return (Step.MutantTest) planned.step();
  }

  private static String key(PlannedTest planned) {
    return planned.step().at().file() + "#" + step(planned).mutant().id();
  }
}
