package dev.edith.runner.child;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.TreePath;
import dev.edith.mutant.Mutant;
import dev.edith.runner.CommandRunner;
import dev.edith.runner.CoverageRun;
import dev.edith.runner.Footprint;
import dev.edith.runner.Observation;
import dev.edith.runner.RunRequest;
import dev.edith.runner.TimeBudget;
import dev.edith.runner.Times;
import dev.edith.runner.Unsupported;
import dev.edith.runner.WarmRunner;
import dev.edith.runner.Workbench;
import dev.edith.scenario.Setup;
import dev.edith.text.Durations;
import dev.edith.text.Problem;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.apache.commons.io.function.IOConsumer;
import org.jspecify.annotations.Nullable;

/** A warm runner whose tests run in a {@link Child}, which a {@link Framework} starts. */
public final class ChildRunner implements WarmRunner {
  /** Measuring coverage slows the tests, but not so much that a hung child is worth waiting for. */
  private static final int COVERAGE_FACTOR = 20;

  private static final Duration COVERAGE_GRACE = Duration.ofMinutes(1);

  private final Framework framework;
  private final Workbench bench;
  private final Setup setup;
  private final CommandRunner command;
  private final Recording recording;
  private @Nullable Child child;
  private List<Mutant> mutants = List.of();
  private List<CoverageRun.TestCase> tests = List.of();

  /** What a start from cold may add to a run. */
  private Duration coldStart = Duration.ZERO;

  public ChildRunner(Framework framework, Workbench bench, Setup setup) {
    this.framework = framework;
    this.bench = bench;
    this.setup = setup;
    command = new CommandRunner(bench, setup);
    recording = Recording.in(bench.copy(), setup);
  }

  @Override
  public Setup probe() {
    if (!setup.stdin().isEmpty()) {
      throw new Unsupported("the command is given standard input");
    }
    try {
      Map<String, String> variables = new HashMap<>(setup.variables());
      variables.putAll(framework.probe(recording.scratch(), recording.environment()));
      bench.afterNextCommand(() -> framework.keep(recording));
      return setup.with(framework.probed(setup.command(), recording.scratch()), variables);
    } catch (IOException e) {
      throw Problem.io("prepare the " + setup.runner() + " runner", e);
    }
  }

  @Override
  public CoverageRun measure(List<Mutant> mutants, Times baseline) {
    this.mutants = mutants;
    Child started = launch();
    Set<String> files = new TreeSet<>();
    mutants.forEach(
        mutant -> mutant.targetsIn(bench.unchanged()).forEach(path -> files.add(path.toString())));
    CoverageEvents events = new CoverageEvents();
    TimeBudget budget = ample(baseline.total());
    Child.Answer answer =
        bench.with(
            Mutant.NONE,
            () -> {
              if (!started.launch().builds()) {
                command.build(budget);
              }
              return started.cover(files, budget, events::add);
            });
    CoverageRun run = events.finish(answer.done(), started.launch(), bench.unchanged());
    tests = run.tests();
    coldStart = answer.times().total().multipliedBy(2);
    return run;
  }

  @Override
  public List<Outcome> outcomes(Observation probed) {
    List<Outcome> outcomes = new ArrayList<>();
    try {
      Child started = launch();
      if (probed.passed()) {
        started.launch().tests().forEach(name -> outcomes.add(new Outcome(name, "", false)));
      } else {
        // The command may have stopped at its first failure.
        IOConsumer<Message> note =
            test ->
                outcomes.add(
                    new Outcome(test.text("name"), test.text("file"), test.flag("failed")));
        bench.with(Mutant.NONE, () -> started.cover(Set.of(), ample(probed.times().total()), note));
      }
      return outcomes;
    } catch (Unsupported e) {
      return List.of();
    }
  }

  @Override
  public void follow(WarmRunner first) {
    ChildRunner leader = (ChildRunner) first;
    RunRequest baseline = RunRequest.wholeSuite(Mutant.NONE, ample(leader.coldStart));
    if ((setup.command() + setup.build() + setup.variables()).contains("EDITH_WORKER")) {
      // What the first worker has recorded holds its own number.
      measure(leader.mutants, new CommandRunner(bench, probe()).run(baseline).times());
      if (!names(tests).equals(names(leader.tests))) {
        throw new Unsupported("the workers find different tests");
      }
      return;
    } else if (setup.build() == null && leader.bench.hasCaches()) {
      // The command builds what the child needs.
      command.run(baseline);
    }
    recording.copyFrom(leader.recording);
    tests = leader.tests;
    coldStart = leader.coldStart;
    launch();
  }

  @Override
  public Observation run(RunRequest request) {
    Child running = Objects.requireNonNull(child);
    Observation seen =
        bench.with(
            request.mutant(),
            () -> {
              Observation build =
                  running.launch().builds() ? null : command.build(request.budget());
              return build != null && !build.passed() ? build : ask(running, request);
            });
    if (seen.ending() == Observation.Ending.BUILD_FAILED && !running.launch().builds()) {
      // The machine may have failed a real build, which the rules for the command find out.
      throw new Unsupported("");
    } else if (request.mutant().isNone() && !seen.passed()) {
      // An earlier mutant may have left something in the process.
      running.close();
    }
    return seen;
  }

  @Override
  public Optional<Mutant> deliberateBreak(TreePath path, Entry.File source) {
    byte[] broken = framework.broken(path, source.bytes());
    if (Arrays.equals(broken, source.bytes())) {
      throw new Unsupported("it cannot try a deliberate break in " + path);
    }
    return Optional.of(
        Mutant.of(List.of(new FileChange(path, source, new Entry.File(broken, source.mode())))));
  }

  @Override
  public void close() {
    if (child != null) {
      child.close();
    }
  }

  private static TimeBudget ample(Duration usual) {
    Duration limit = usual.multipliedBy(COVERAGE_FACTOR).plus(COVERAGE_GRACE);
    return new TimeBudget(limit, limit, false);
  }

  private static List<String> names(List<CoverageRun.TestCase> tests) {
    return tests.stream().map(CoverageRun.TestCase::name).toList();
  }

  private Child launch() {
    try {
      child = new Child(bench.copy(), framework.launch(recording));
      return child;
    } catch (IOException e) {
      throw new Unsupported("its probe's recording cannot be read (" + e.getMessage() + ")");
    }
  }

  private Observation ask(Child running, RunRequest request) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("op", "run");
    fields.put("changed", bench.changedPaths().stream().map(TreePath::toString).toList());
    if (!request.tests().isEmpty()) {
      fields.put("tests", request.tests());
    }
    fields.put("keepGoing", request.keepGoing());
    fields.put("trace", request.trace());
    try {
      return observe(
          running.ask(fields, request.budget(), coldStart, test -> {}), request.budget());
    } catch (IOException e) {
      throw new Unsupported("its process " + e.getMessage());
    }
  }

  private Observation observe(Child.Answer answer, TimeBudget budget) throws IOException {
    Message done = answer.done();
    List<Integer> failed = done.list("failed", Integer.class);
    String status = done.text("status");
    if (status.equals("stopped")) {
      int running = (int) done.number("running", -1);
      if (running < 0) {
        failed.clear();
      } else {
        failed.add(running);
      }
    }
    if (failed.stream().anyMatch(test -> test < 0 || test >= tests.size())) {
      throw new IOException("named a test that it does not have");
    }
    Observation.Ending ending =
        switch (status) {
          case "passed" -> Observation.Ending.PASSED;
          case "failed" -> Observation.Ending.FAILED;
          case "stopped" -> Observation.Ending.TIMED_OUT;
          case "unviable" ->
              setup.build() == null ? Observation.Ending.FAILED : Observation.Ending.BUILD_FAILED;
          default -> throw new IOException("answered with an unknown status");
        };
    String where =
        failed.isEmpty()
            ? (done.text("name").isEmpty() ? "the suite" : done.text("name"))
            : tests.get(failed.get(status.equals("stopped") ? failed.size() - 1 : 0)).name();
    String description =
        switch (status) {
          case "passed" -> "all tests passed";
          case "stopped" -> where + " timed out after " + Durations.format(budget.tests());
          case "unviable" -> "it does not compile";
          default -> where + " " + (done.text("excess").isEmpty() ? "failed" : done.text("excess"));
        };
    Footprint footprint =
        done.names().contains("ran")
            ? new Footprint(done.lines("ran"), Set.copyOf(done.list("read", String.class)))
            : null;
    BitSet notRun = new BitSet();
    done.list("notRun", Integer.class).forEach(notRun::set);
    return new Observation(
        ending,
        description + (status.equals("failed") ? bench.denial(done.text("output")) : ""),
        done.text("output"),
        answer.times(),
        failed,
        notRun,
        false,
        footprint);
  }
}
