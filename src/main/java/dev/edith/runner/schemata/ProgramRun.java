package dev.edith.runner.schemata;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import dev.edith.process.Execution;
import dev.edith.runner.Observation;
import dev.edith.runner.RunRequest;
import dev.edith.runner.TimeBudget;
import dev.edith.runner.Times;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;

/** One request's run of test programs. */
final class ProgramRun {
  /** The shell could not start it, or something killed it. A crash is the mutant's doing. */
  private static final Set<Integer> DOUBTFUL_CODES = Set.of(126, 127, 137, 143);

  private final SwitchedCopy copy;
  private final List<ProgramCoverage.Test> tests;
  private final RunRequest request;
  private final List<Integer> failed = new ArrayList<>();

  /** The tests that are whole programs, and have passed. */
  private final BitSet passed = new BitSet();

  private Observation.Ending ending = Observation.Ending.PASSED;
  private String description = "all tests passed";
  private String output = "";
  private boolean doubtful;
  private Duration wall = Duration.ZERO;
  private Duration spent = Duration.ZERO;

  ProgramRun(SwitchedCopy copy, List<ProgramCoverage.Test> tests, RunRequest request) {
    this.copy = copy;
    this.tests = tests;
    this.request = request;
  }

  /** A whole suite need not repeat the programs that the same mutant has just passed. */
  void goOnFrom(ProgramRun last) {
    if (request.tests().isEmpty()
        && !last.request.tests().isEmpty()
        && last.ending == Observation.Ending.PASSED
        && last.request.mutant().equals(request.mutant())) {
      passed.or(last.passed);
      wall = last.passed.isEmpty() ? wall : last.wall;
      spent = last.passed.isEmpty() ? spent : last.spent;
    }
  }

  /** Of a whole suite, it runs only the programs that can notice the switch. */
  Observation run(int switchValue, Predicate<ProgramCoverage.Test> notices) {
    BitSet notRun = new BitSet();
    List<Integer> chosen = new ArrayList<>(request.tests());
    for (int test = 0; request.tests().isEmpty() && test < tests.size(); test++) {
      if (notices.test(tests.get(test))) {
        chosen.add(test);
      } else {
        notRun.set(test);
      }
    }
    chosen.removeIf(passed::get);
    if (!chosen.isEmpty()) {
      copy.with(switchValue, () -> batches(chosen).stream().allMatch(this::runBatch));
    }
    Times times = new Times(Duration.ZERO, wall);
    return new Observation(ending, description, output, times, failed, notRun, doubtful, null);
  }

  private List<List<Integer>> batches(List<Integer> chosen) {
    List<List<Integer>> batches = new ArrayList<>();
    if (!chosen.equals(chosen.stream().sorted().toList())) {
      // A program runs its tests in its own order, but the first is the likeliest to fail.
      batches.add(List.of(chosen.remove(0)));
    }
    Function<Integer, String> program = test -> tests.get(test).program();
    batches.addAll(
        chosen.stream().collect(groupingBy(program, LinkedHashMap::new, toList())).values());
    return batches;
  }

  /** Runs tests of one program, and says whether to go on. */
  private boolean runBatch(List<Integer> batch) {
    ProgramCoverage.Test first = tests.get(batch.get(0));
    Harness harness = first.harness();
    List<String> names = batch.stream().map(test -> tests.get(test).name()).toList();
    String command =
        copy.program(first.program()).command()
            + harness.arguments(request.tests().isEmpty() ? List.of() : names, request.keepGoing());
    TimeBudget budget = request.budget();
    try (Execution run = copy.run(command, budget.limit(budget.tests().minus(spent)))) {
      wall = wall.plus(run.duration());
      spent = spent.plus(budget.exact() ? run.duration() : run.usage().unloaded());
      if (run.succeeded()) {
        passed.set(batch.get(0), harness == Harness.NONE);
        return true;
      }
      boolean hung = run.ending() == Execution.Ending.TIMED_OUT;
      List<String> culprits =
          harness == Harness.NONE ? names : harness.culprits(run.out().text(), hung);
      List<Integer> own =
          culprits.stream().filter(names::contains).map(names::indexOf).map(batch::get).toList();
      failed.addAll(own);
      if (hung || ending == Observation.Ending.PASSED) {
        String culprit =
            own.isEmpty()
                ? first.program()
                : tests.get(own.get(hung ? own.size() - 1 : 0)).asCase().name();
        ending = hung ? Observation.Ending.TIMED_OUT : Observation.Ending.FAILED;
        output = run.transcript();
        description =
            culprit + " " + run.describe("failed", budget.tests()) + copy.bench.denial(output);
        doubtful = DOUBTFUL_CODES.contains(run.code());
      }
      return !hung && request.keepGoing();
    }
  }
}
