package dev.edith.scenario;

import dev.edith.mutant.Mutant;
import dev.edith.mutant.MutantIds;
import dev.edith.mutant.MutantOrigin;
import dev.edith.scenario.ScenarioParser.ScenarioFile;
import dev.edith.text.Cursor;
import dev.edith.text.Io;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import dev.edith.text.Warning;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Collects the steps for one working copy, and holds the settings that sections leave behind. */
final class StepList {
  /** What all the working copies of one scenario share. */
  record Shared(
      MutantGenerator generator, Set<Source> sources, Set<Warning> warnings, MutantIds ids) {}

  @Nullable String command;
  @Nullable String build;
  @Nullable String typeCheck;
  @Nullable RunnerName runner;
  @Nullable Duration timeout;
  Map<String, String> variables = Map.of();
  List<Path> writable = List.of();
  String stdin = "";
  String name = "";
  Path input;

  /** The settings that have a name, and those of them that judge later mutants in turn. */
  final Map<String, Setup> namedSuites = new HashMap<>();

  List<Setup> chosenSuites = List.of();

  private final Shared shared;
  private final List<Step> steps = new ArrayList<>();
  private final List<Path> patchFiles = new ArrayList<>();

  /** A digest of each temporary change since the last test or mutant. */
  private final List<String> digests = new ArrayList<>();

  private final List<Path> chain;
  private Expectations expected = Expectations.NOTHING;
  private @Nullable Location unusedExpectation;

  /** Where the steps that wait for the next test or mutant begin. */
  private int pendingFrom;

  /** {@code chain} holds the files that include this one. */
  StepList(Shared shared, Path input, List<Path> chain) {
    this.shared = shared;
    this.input = input;
    this.chain = chain;
  }

  void addAll(ScenarioFile file) {
    chain.add(file.real);
    if (shared.sources().add(file.source)) {
      file.source.padding(0, file.source.size()).ifPresent(shared.warnings()::add);
    }
    file.sections.forEach(section -> section.addTo(this));
    chain.remove(chain.size() - 1);
  }

  List<Step> finish() {
    String hint = "Add one, such as 'pass: name', to try it.";
    refuse(Step.Trial.class, "no test follows this patch*", hint);
    Location untried = null;
    for (Step step : pending()) {
      if (step instanceof Step.Temporary && untried == null) {
        untried = step.at();
      } else if (step instanceof Step.Execute) {
        untried = null;
      }
    }
    if (untried != null) {
      warn(untried, "no test or mutant follows this change");
    }
    if (unusedExpectation != null) {
      warn(unusedExpectation, "no RUNTEST follows this expectation");
    }
    return List.copyOf(steps);
  }

  void add(Step step) {
    steps.add(step);
  }

  /** Adds the steps of an edit or a patch, whose text has this digest. */
  void addChange(List<Step> change, String digest) {
    steps.addAll(change);
    if (change.stream().anyMatch(Step.Temporary.class::isInstance)) {
      digests.add(digest);
    }
  }

  void warn(Location at, String message) {
    shared.warnings().add(new Warning(at, message));
  }

  void enter(Path folder, Location at) {
    if (!Files.isDirectory(folder)) {
      String hint = "Name the input folder relative to this file.";
      throw Problem.missing("there is no folder " + folder.normalize(), hint).at(at);
    }
    input = Io.real(folder);
  }

  void usePatchFile(Path file, Source source) {
    patchFiles.add(file);
    shared.sources().add(source);
  }

  /** {@code folder} is the input folder meanwhile, if that changes. */
  void include(Location at, ScenarioFile file, @Nullable Path folder, String title, boolean fresh) {
    if (!title.isEmpty()) {
      add(new Step.Heading(at, title));
    }
    StepList list = fresh ? new StepList(shared, input, chain) : this;
    Path outer = input;
    if (folder != null) {
      list.enter(folder, at);
    }
    list.addAll(file);
    if (fresh) {
      add(new Step.Fresh(at, list.finish()));
    } else if (folder != null) {
      input = outer;
    }
  }

  void expect(Location at, UnaryOperator<Expectations> change) {
    expected = change.apply(expected);
    unusedExpectation = at;
  }

  private List<Setup> suites(Location at) {
    return chosenSuites.isEmpty() ? List.of(setup(at, stdin, "")) : chosenSuites;
  }

  void test(Location at, String ownName, Expectations all) {
    if (unusedExpectation != null) {
      String message = "this is never checked, as the next test sets its own expectations";
      warn(unusedExpectation, message + "; use RUNTEST");
    }
    expected = all;
    test(at, ownName);
  }

  void test(Location at, String ownName) {
    boolean isTrial = pending().stream().anyMatch(Step.Trial.class::isInstance);
    if (isTrial) {
      refuse(
          Step.Temporary.class,
          "a temporary change shares its test with a patch*, whose commit would lack it",
          "Give it a test of its own, or make it last with a star.");
    }
    if (expected.equals(Expectations.NOTHING)) {
      warn(at, "this test expects nothing; put 'EXITCODE 0' before it");
    }
    unusedExpectation = null;
    close(new Step.Test(at, nameOr(ownName, at), setup(at, stdin, ""), expected, isTrial));
  }

  void mutant(Location at, String ownName, boolean mustSurvive) {
    refuseTrial("a mutant");
    List<Mutant.Part> changes = new ArrayList<>();
    for (Step step : pending()) {
      if (step instanceof Step.Temporary change) {
        changes.add(new Mutant.Part(change.at(), change.change()));
      } else if (step instanceof Step.Execute && !changes.isEmpty()) {
        throw Problem.syntax(
            step.at(),
            "RUN stands between a mutant and its changes",
            "Move it above them, or use 'build:' for what must see the mutant.");
      }
    }
    if (changes.isEmpty()) {
      String hint = "Put an 'edit' or a 'patch', without a star, before it.";
      throw Problem.syntax(at, "this mutant has no changes", hint);
    }
    // A lasting change must fit on top of those before it too, so they stay for it to be tried.
    List<Step> pending = pending();
    int lasting = pending.size();
    while (lasting > 0 && !(pending.get(lasting - 1) instanceof Step.Lasting)) {
      lasting--;
    }
    pending.subList(lasting, pending.size()).removeIf(Step.Temporary.class::isInstance);
    List<Path> origins = new ArrayList<>(chain);
    origins.addAll(patchFiles);
    String id = shared.ids().next(digests.toArray(String[]::new));
    var mutant = new Mutant(id, nameOr(ownName, at), new MutantOrigin.Written(origins), changes);
    close(new Step.MutantTest(at, mutant, suites(at), mustSurvive));
  }

  void mutate(Location at, List<Cursor.Value> patterns, List<Cursor.Value> operators) {
    refuseTrial("'mutate'");
    refuse(
        Step.Temporary.class,
        "'mutate' follows this change before any test or mutant does",
        "Name it with 'mutant: name', or make it last with a star.");
    List<Setup> suites = suites(at);
    var request =
        new MutantGenerator.Request(
            at, patterns, operators, List.copyOf(steps), input, shared.warnings()::add);
    for (Mutant mutant : Problem.locating(at, () -> shared.generator().generate(request))) {
      close(new Step.MutantTest(at, mutant, suites, false));
    }
    stdin = "";
  }

  private void close(Step.Judged step) {
    add(step);
    pendingFrom = steps.size();
    patchFiles.clear();
    digests.clear();
    name = "";
    stdin = "";
  }

  private List<Step> pending() {
    return steps.subList(pendingFrom, steps.size());
  }

  private void refuseTrial(String what) {
    String hint = "Try the patch first, as with 'pass: name'.";
    refuse(Step.Trial.class, what + " follows this patch* before any test does", hint);
  }

  private void refuse(Class<? extends Step> kind, String message, String hint) {
    for (Step step : pending()) {
      if (kind.isInstance(step)) {
        throw Problem.syntax(step.at(), message, hint);
      }
    }
  }

  private String nameOr(String ownName, Location at) {
    return !ownName.isEmpty() ? ownName : !name.isEmpty() ? name : at.file() + ":" + at.line();
  }

  /** The settings in force, for another command that stands alone. */
  Setup alone(String line) {
    return new Setup(line, null, null, null, variables, "", timeout, input, "", writable);
  }

  /** The settings in force. */
  Setup setup(Location at, String stdinText, String module) {
    if (command == null) {
      throw Problem.syntax(at, "there is no command to run", "Put 'command: …' before this.");
    }
    return new Setup(
        command, build, typeCheck, runner, variables, stdinText, timeout, input, module, writable);
  }
}
