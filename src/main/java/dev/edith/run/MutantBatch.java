package dev.edith.run;

import dev.edith.change.TreePath;
import dev.edith.engine.Engine;
import dev.edith.engine.EngineListener;
import dev.edith.engine.Task;
import dev.edith.engine.TestScope;
import dev.edith.engine.Workers;
import dev.edith.result.Judgement;
import dev.edith.result.Result;
import dev.edith.result.RunError;
import dev.edith.result.Status;
import dev.edith.run.plan.PlannedTest;
import dev.edith.run.plan.RunOptions;
import dev.edith.run.plan.SiteFinder;
import dev.edith.scenario.Setup;
import dev.edith.scenario.Step;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import dev.edith.workspace.WorkingCopy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Mutants that follow each other, on the same kept state. It hands those that the store does not
 * settle to the engine, and words the verdicts for the reports.
 */
final class MutantBatch implements EngineListener {
  private final TrialCommits commits;
  private final Session session;
  private final Collector collector;
  private final Workers workers;
  private final List<PlannedTest> batch;
  private final Predicate<Path> inherited;
  private final VerdictCache cache;
  private final SiteFinder sites;

  /** The reused kills. They wait to see whether their tests turn out to be flaky. */
  private final Map<PlannedTest, Judgement> held =
      new ConcurrentSkipListMap<>(Comparator.comparingInt(PlannedTest::order));

  private final Set<String> flaky = ConcurrentHashMap.newKeySet();

  /** {@code earlier} has the settings of the tests and RUNs that came before the batch. */
  MutantBatch(
      Session session,
      TrialCommits commits,
      Workers workers,
      List<PlannedTest> batch,
      Set<Setup> earlier) {
    this.session = session;
    this.commits = commits;
    this.workers = workers;
    this.batch = batch;
    collector = session.collector();
    WorkingCopy original = workers.original();
    Set<Setup> commands = new HashSet<>();
    earlier.forEach(setup -> commands.add(setup.withRunner(null)));
    batch.forEach(planned -> commands.add(planned.step().setup().withRunner(null)));
    // An earlier command may have made what the mutants need. But where it was their own, what it
    // left is just the output of a baseline.
    inherited = !earlier.isEmpty() && commands.size() == 1 ? original.keptFiles() : path -> true;
    cache = new VerdictCache(session, original, inherited, batch);
    sites = new SiteFinder(original.layers(), session.options().folder);
  }

  void judge() {
    List<PlannedTest> open = new ArrayList<>();
    for (PlannedTest planned : batch) {
      if (!planned.isWanted() || isOver() || !fits(planned)) {
        continue;
      }
      boolean audited = session.plan().isAudited(planned);
      Optional<Judgement> stored = audited ? Optional.empty() : cache.unchanged(planned);
      if (stored.isPresent()) {
        add(planned, stored.get());
      } else if (cache.leavesOut(planned)) {
        collector.skip(List.of(planned), Result.LEFT_OUT);
      } else {
        open.add(planned);
      }
    }
    List<PlannedTest> doubted;
    try {
      judge(open);
    } finally {
      doubted = release();
    }
    judge(doubted);
  }

  private void judge(List<PlannedTest> open) {
    if (open.isEmpty()) {
      return;
    }
    RunOptions options = session.options();
    // Mutants that the user wrote may run where nothing can confine them.
    if (open.stream().anyMatch(planned -> planned.mutantStep().isGenerated())) {
      options.sandbox.requireForGeneratedMutants(options.environment);
    }
    Optional<String> note = options.sandbox.note(options.environment);
    note.ifPresent(text -> collector.warn(new Warning(null, text)));
    List<Task> tasks = open.stream().map(this::task).toList();
    Engine engine = workers.engine(tasks, inherited, this);
    engine.benches().forEach(cache::watch);
    engine.judge(tasks, batch.stream().filter(each -> !each.isWanted()).map(this::task).toList());
  }

  private Task task(PlannedTest planned) {
    Step.MutantTest step = planned.mutantStep();
    boolean audited = session.plan().isAudited(planned);
    return new Task(
        planned.order(), step.mutant(), step.suites(), audited, cache.killers(planned), null);
  }

  /** Whether the mutant can be judged. One that is stale is reported. */
  private boolean fits(PlannedTest planned) {
    try {
      planned.mutantStep().mutant().changesIn(workers.original().layers().tree(), collector::warn);
      return true;
    } catch (Problem problem) {
      if (!problem.at(planned.step().at()).kind().isMisfit()) {
        throw problem;
      }
      cache.forget(planned);
      collector.add(planned.result(Status.STALE, problem.render()));
      return false;
    }
  }

  private void add(PlannedTest planned, Judgement judgement) {
    if (judgement.reused() && judgement.status().isCatch()) {
      collector.progress(planned.result(judgement, "", List.of()));
      held.put(planned, judgement);
    } else {
      report(planned, judgement);
    }
  }

  /** Reports the reused kills, and returns those that rest on a flaky test instead. */
  private List<PlannedTest> release() {
    List<PlannedTest> doubted = new ArrayList<>();
    held.forEach(
        (planned, kill) -> {
          if (flaky.contains(kill.evidence().killedBy().stream().findFirst().orElse(""))) {
            cache.forget(planned);
            doubted.add(planned);
          } else {
            report(planned, kill);
          }
        });
    return doubted;
  }

  private void report(PlannedTest planned, Judgement judgement) {
    Step.MutantTest step = planned.mutantStep();
    String message = judgement.message();
    if (judgement.status() == Status.ERROR) {
      collector.add(planned.result(judgement, "", List.of()));
      return;
    } else if (judgement.status() == Status.UNVIABLE) {
      collector.warn(new Warning(step.at(), "this mutant is unviable: " + message));
    } else if (judgement.status().isCatch() && step.mustSurvive()) {
      message += ", but it is marked as one that survives; remove '(survives)'";
    } else if (judgement.status() == Status.SURVIVED) {
      boolean uncovered = judgement.evidence().isUncovered();
      message +=
          uncovered ? ", and no test covers this change" : ", so it does not notice this change";
    }
    collector.add(sites.result(planned, judgement.withMessage(message)));
  }

  @Override
  public boolean isOver() {
    return collector.isOver();
  }

  @Override
  public void busy(String phrase) {
    session.listener().busy(phrase);
  }

  @Override
  public void progress(Task task, Judgement judgement) {
    collector.progress(planned(task).result(judgement, "", List.of()));
  }

  @Override
  public void vouched(Task task, Judgement judgement, @Nullable Trace trace) {
    cache.remember(planned(task), judgement, trace);
  }

  @Override
  public Optional<Judgement> unaffected(Task task, TestScope scope) {
    return task.audited() ? Optional.empty() : cache.unaffected(planned(task), scope);
  }

  @Override
  public void withdrawn(Task task) {
    cache.forget(planned(task));
  }

  @Override
  public void judged(Task task, Judgement judgement) {
    add(planned(task), judgement);
  }

  @Override
  public void flaky(String test) {
    flaky.add(test);
  }

  @Override
  public void audited() {
    collector.audited();
  }

  @Override
  public void notice(Task task, String message) {
    // Without its own folder, each worker says the same, which is then shown once.
    String portable =
        message.replaceAll(Pattern.quote(session.runFolder().root() + "/") + "\\w+/work/", "");
    Warning warning = new Warning(planned(task).step().at(), portable);
    collector.warn(warning);
    session.listener().warned(warning);
  }

  @Override
  public void error(Task task, Problem problem) {
    commits.withhold();
    collector.error(RunError.of(problem.at(planned(task).step().at())));
  }

  @Override
  public void unread(Task survivor, TreePath file, boolean readsNothing) {
    Step.MutantTest step = planned(survivor).mutantStep();
    String never = "the build and the command never read this copy of ";
    String message = never + file + ": they pass even when it is garbage";
    Warning warning = new Warning(step.at(), message + ", so its survivors are not covered");
    if (readsNothing && !cache.sawCatch && !planned(survivor).accepted()) {
      batch.stream().filter(PlannedTest::isWanted).forEach(cache::forget);
      String hint =
          "No test loads it, or they load another copy. Mutants run in folders of their own, so set up what holds a path in 'build:'.";
      Problem problem = new Problem(Problem.Kind.BLOCKED, message).at(step.at()).hint(hint);
      commits.withhold();
      collector.errorUnlessCaught(RunError.of(problem), warning);
    } else {
      collector.warn(warning);
    }
  }

  private PlannedTest planned(Task task) {
    return session.plan().tests.get(task.order());
  }
}
