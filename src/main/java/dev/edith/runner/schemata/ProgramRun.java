package dev.edith.runner.schemata;

import dev.edith.process.Execution;
import dev.edith.runner.Observation;
import dev.edith.runner.RunRequest;
import dev.edith.runner.Times;
import dev.edith.scenario.Durations;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One request's run of test programs, with the switch already set. */
final class ProgramRun {
  /** The shell could not start it, or something killed it. A crash is the mutant's doing. */
  private static final Set<Integer> DOUBTFUL_CODES = Set.of(126, 127, 137, 143);

  private final SwitchedCopy copy;
  private final List<TestProgram> programs;
  private final ProgramCoverage coverage;
  private final RunRequest request;
  private final List<Integer> failed = new ArrayList<>();
  private final BitSet notRun = new BitSet();
  private final List<List<Integer>> batches = new ArrayList<>();
  private Observation.Ending ending = Observation.Ending.PASSED;
  private String description = "all tests passed";
  private String output = "";
  private boolean doubtful;
  private Duration wall = Duration.ZERO;
  private Duration spent = Duration.ZERO;

  /** Of a whole suite, it runs only the programs that reach the site, if there is one. */
  ProgramRun(
      SwitchedCopy copy,
      List<TestProgram> programs,
      ProgramCoverage coverage,
      RunRequest request,
      @Nullable Site site) {
    this.copy = copy;
    this.programs = programs;
    this.coverage = coverage;
    this.request = request;
    List<Integer> tests = request.tests();
    if (tests.isEmpty()) {
      for (int test = 0; test < coverage.tests.size(); test++) {
        notRun.set(
            test, site != null && !coverage.sitesOfProgram.get(programOf(test)).get(site.id()));
      }
      tests =
          IntStream.range(0, coverage.tests.size()).filter(t -> !notRun.get(t)).boxed().toList();
    } else if (!tests.equals(tests.stream().sorted().toList())) {
      // A program runs its tests in its own order, but the first is the likeliest to fail.
      batches.add(tests.subList(0, 1));
      tests = tests.subList(1, tests.size());
    }
    Map<Integer, List<Integer>> byProgram = new LinkedHashMap<>();
    tests.forEach(
        test -> byProgram.computeIfAbsent(programOf(test), k -> new ArrayList<>()).add(test));
    batches.addAll(byProgram.values());
  }

  Observation run(int switchValue) {
    if (!batches.isEmpty()) {
      copy.with(switchValue, this::runBatches);
    }
    return new Observation(
        ending,
        description,
        output,
        new Times(Duration.ZERO, wall),
        failed,
        notRun,
        doubtful,
        null);
  }

  private boolean runBatches() {
    for (List<Integer> batch : batches) {
      run(batch);
      if (ending == Observation.Ending.TIMED_OUT
          || (ending == Observation.Ending.FAILED && !request.keepGoing())) {
        return false;
      }
    }
    return true;
  }

  private void run(List<Integer> batch) {
    TestProgram program = programs.get(programOf(batch.get(0)));
    List<String> names = batch.stream().map(test -> coverage.tests.get(test).name()).toList();
    String command =
        program.command(request.tests().isEmpty() ? List.of() : names, request.keepGoing());
    Duration left = request.budget().tests().minus(spent);
    try (Execution run = copy.run(command, request.budget().limit(left))) {
      wall = wall.plus(run.duration());
      spent = spent.plus(request.budget().exact() ? run.duration() : run.usage().unloaded());
      if (run.succeeded()) {
        return;
      }
      boolean hung = run.ending() == Execution.Ending.TIMED_OUT;
      Harness.Progress progress = program.harness().read(run.out().text());
      List<String> culprits = new ArrayList<>(progress.failed());
      // A crash or a hang leaves its test unfinished.
      if (!progress.unfinished().isEmpty()
          && (hung || culprits.isEmpty() || program.harness() == Harness.LIBTEST)) {
        culprits.add(progress.unfinished().get(progress.unfinished().size() - 1));
      }
      List<Integer> own =
          program.harness() == Harness.NONE
              ? batch
              : culprits.stream()
                  .filter(names::contains)
                  .map(n -> batch.get(names.indexOf(n)))
                  .toList();
      failed.addAll(own);
      if (hung || ending == Observation.Ending.PASSED) {
        String culprit =
            own.isEmpty()
                ? program.name()
                : coverage.cases.get(own.get(hung ? own.size() - 1 : 0)).name();
        ending = hung ? Observation.Ending.TIMED_OUT : Observation.Ending.FAILED;
        output = run.transcript();
        description = culprit + describe(run) + copy.bench.denial(output);
        doubtful = DOUBTFUL_CODES.contains(run.code());
      }
    }
  }

  private String describe(Execution run) {
    return switch (run.ending()) {
      case EXITED -> " failed";
      case TIMED_OUT -> " timed out after " + Durations.format(request.budget().tests());
      case FLOODED -> " was stopped: " + run.excess();
    };
  }

  private int programOf(int test) {
    return coverage.tests.get(test).program();
  }
}
