package dev.edith.engine;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.MemoryTree;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.mutant.Mutant;
import dev.edith.result.Judgement;
import dev.edith.result.Status;
import dev.edith.runner.CoverageRun;
import dev.edith.runner.CoveringTests;
import dev.edith.runner.Observation;
import dev.edith.runner.RunRequest;
import dev.edith.runner.TimeBudget;
import dev.edith.runner.Times;
import dev.edith.runner.Unsupported;
import dev.edith.runner.WarmRunner;
import dev.edith.sandbox.Sandbox;
import dev.edith.scenario.Setup;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A suite in memory, behind a command and a warm runner. A mutant is known by its name, and no time
 * passes: a run only says how long it would have taken.
 */
final class FakeSuite implements EngineListener {
  static final Duration FOREVER = Duration.ofDays(1);
  private static final TreePath SOURCE = TreePath.of("source");
  private static final Tree FILES =
      new MemoryTree(Map.of(SOURCE, new Entry.File(Utf8.encode("code\n"), Entry.File.PLAIN)));

  /** What a test sees: the mutant, empty for none, and the tests that have run before it. */
  record Moment(String mutant, List<String> earlier, Via via) {}

  static final class FakeTest {
    final String name;
    String file;
    CoverageRun.Changes changes = CoverageRun.Changes.NOTHING;
    Predicate<Moment> fails = moment -> false;
    Function<Moment, Duration> time = moment -> Duration.ofMillis(100);

    FakeTest(String name) {
      this.name = name;
      file = name;
    }
  }

  final List<FakeTest> tests = new ArrayList<>();

  /** Each run, as its runner and its mutant. */
  final List<String> runs = new ArrayList<>();

  final List<TimeBudget> timeouts = new ArrayList<>();
  final List<String> notices = new ArrayList<>();
  final List<String> errors = new ArrayList<>();
  final Map<String, Judgement> stored = new HashMap<>();
  final Map<String, Judgement> verdicts = new LinkedHashMap<>();
  boolean warm;
  boolean confirm;
  boolean matrix;
  boolean seesBreaks = true;
  String obstacle = "";
  Duration chosenLimit;
  Duration commandStart = Duration.ofSeconds(1);
  Set<String> audited = Set.of();
  Set<String> unsupported = Set.of();
  Consumer<Integer> beforeRun = number -> {};

  FakeTest test(String name) {
    tests.add(new FakeTest(name));
    return tests.get(tests.size() - 1);
  }

  static List<String> names(String prefix, int count) {
    return IntStream.range(0, count).mapToObj(i -> prefix + i).toList();
  }

  /** Judges them after a baseline that has passed, and returns their statuses. */
  String judge(List<String> mutants) {
    List<Task> tasks = new ArrayList<>();
    Setup setup = new Setup("", null, null, null, Map.of(), "", null, Path.of(""), "", List.of());
    for (String name : mutants) {
      Mutant mutant = new Mutant(name, name, Mutant.NONE.origin(), edit(name).parts());
      tasks.add(
          new Task(tasks.size(), mutant, List.of(setup), audited.contains(name), List.of(), null));
    }
    TimeLimits limits = new TimeLimits(chosenLimit);
    limits.observe(
        Via.COMMAND, new Times(Duration.ZERO, commandStart.plusMillis(100L * tests.size())));
    Evidence evidence = new Evidence("fake", warm ? coverage() : null, tasks, 1, limits, this);

    var options = new EngineOptions(true, confirm, matrix, false, null, unused -> Sandbox.USUAL);
    Judge judge =
        new Judge(
            new Runs(
                request -> run(request, Via.COMMAND),
                warm ? new Warm() : null,
                new Machine(),
                evidence,
                options),
            new ReadCheck(FILES, tasks, List.of()),
            FILES);
    for (List<Task> open = tasks; !open.isEmpty(); open = judge.settle()) {
      open.forEach(judge::judge);
      judge.endStretches();
    }
    evidence.verdicts().forEach(each -> verdicts.put(each.mutant().id(), evidence.judgement(each)));
    return verdicts.values().stream()
        .map(verdict -> verdict.status().word())
        .collect(Collectors.joining(" "));
  }

  String judge(String... mutants) {
    return judge(List.of(mutants));
  }

  long count(Status status) {
    return verdicts.values().stream().filter(verdict -> verdict.status() == status).count();
  }

  private static Mutant edit(String text) {
    Entry after = new Entry.File(Utf8.encode(text), Entry.File.PLAIN);
    return Mutant.of(List.of(new FileChange(SOURCE, FILES.find(SOURCE), after)));
  }

  private CoverageRun coverage() {
    BitSet all = new BitSet();
    all.set(0, tests.size());
    return new CoverageRun(
        tests.stream()
            .map(
                test ->
                    new CoverageRun.TestCase(
                        test.name,
                        test.file,
                        "",
                        test.time.apply(new Moment("", List.of(), Via.WARM)).toNanos() / 1000,
                        test.changes))
            .toList(),
        mutant -> new CoveringTests(all, all, true),
        obstacle,
        false,
        List.of());
  }

  private Observation run(RunRequest request, Via via) {
    String mutant = request.mutant().name();
    if (mutant.isEmpty() && !request.mutant().isNone()) {
      String text = Utf8.decode(request.mutant().changesIn(FILES).get(0).after().bytes());
      mutant = text.strip().equals("code") ? "blank line" : "broken";
    }
    beforeRun.accept(runs.size());
    runs.add(via.name().toLowerCase(Locale.ROOT) + " " + mutant);
    if (via == Via.WARM && unsupported.contains(mutant)) {
      throw new Unsupported("it cannot load " + mutant);
    }
    Duration time = via == Via.COMMAND ? commandStart : Duration.ZERO;
    boolean broken = mutant.equals("broken") && (seesBreaks || via == Via.COMMAND);
    Observation.Ending ending = broken ? Observation.Ending.FAILED : Observation.Ending.PASSED;
    List<String> earlier = new ArrayList<>();
    List<Integer> failed = new ArrayList<>();
    List<Integer> all = IntStream.range(0, broken ? 0 : tests.size()).boxed().toList();
    for (int index : request.tests().isEmpty() ? all : request.tests()) {
      FakeTest test = tests.get(index);
      Moment moment = new Moment(mutant, List.copyOf(earlier), via);
      time = time.plus(test.time.apply(moment));
      if (time.compareTo(request.budget().tests()) > 0) {
        timeouts.add(request.budget());
        time = request.budget().tests();
        failed.add(index);
        ending = Observation.Ending.TIMED_OUT;
        break;
      } else if (test.fails.test(moment)) {
        failed.add(index);
        ending = Observation.Ending.FAILED;
        if (!request.keepGoing()) {
          break;
        }
      }
      earlier.add(test.name);
    }
    return new Observation(
        ending,
        "it ended",
        "",
        new Times(Duration.ZERO, time),
        via == Via.WARM ? failed : List.of());
  }

  private final class Warm implements WarmRunner {
    @Override
    public Observation run(RunRequest request) {
      return FakeSuite.this.run(request, Via.WARM);
    }

    @Override
    public Optional<Mutant> deliberateBreak(TreePath path, Entry.File source) {
      return Optional.of(edit("broken"));
    }

    @Override
    public Setup probe() {
      throw new AssertionError("a judge prepares nothing");
    }

    @Override
    public CoverageRun measure(List<Mutant> mutants, Times baseline) {
      throw new AssertionError("a judge prepares nothing");
    }

    @Override
    public void follow(WarmRunner first) {}

    @Override
    public void close() {}
  }

  @Override
  public boolean isOver() {
    return false;
  }

  @Override
  public void vouched(Task task, Judgement judgement, Trace trace) {
    stored.put(task.mutant().id(), judgement);
  }

  @Override
  public void withdrawn(Task task) {
    stored.remove(task.mutant().id());
  }

  @Override
  public void notice(Task task, String message) {
    notices.add(message);
  }

  @Override
  public void error(Task task, Problem problem) {
    errors.add(problem.getMessage());
  }

  @Override
  public void judged(Task task, Judgement judgement) {}
}
