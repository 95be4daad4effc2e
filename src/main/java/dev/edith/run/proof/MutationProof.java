package dev.edith.run.proof;

import dev.edith.apply.Proof;
import dev.edith.change.Diffs;
import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.MemoryTree;
import dev.edith.change.TreePath;
import dev.edith.engine.EngineListener;
import dev.edith.engine.EngineOptions;
import dev.edith.engine.Machine;
import dev.edith.engine.Task;
import dev.edith.engine.Workers;
import dev.edith.mutant.Mutant;
import dev.edith.mutant.MutantOrigin;
import dev.edith.mutate.syntax.IgnoreComments;
import dev.edith.result.ExitCode;
import dev.edith.result.Finding;
import dev.edith.result.Judgement;
import dev.edith.result.Result;
import dev.edith.result.RunResult;
import dev.edith.result.RunSummary;
import dev.edith.result.Status;
import dev.edith.run.plan.Acceptance;
import dev.edith.run.plan.PlannedTest;
import dev.edith.run.plan.SiteFinder;
import dev.edith.scenario.Setup;
import dev.edith.scenario.Step;
import dev.edith.text.Lines;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.workspace.WorkingCopy;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.jgit.diff.Edit;
import org.jspecify.annotations.Nullable;

/**
 * {@code --mutate}: the tests catch the mutants of the production lines that a patch brings.
 *
 * @param minScore null if they must catch every mutant
 * @param mayExcuse whether the patch may accept survivors, or add comments that leave lines out
 */
public record MutationProof(@Nullable BigDecimal minScore, boolean mayExcuse, int jobs)
    implements Proof {
  private static final int FINDINGS_SHOWN = 20;
  private static final Pattern END = Pattern.compile("(?i)edith: *on\\b|no mutate[: ]+end\\b");
  private static final Pattern ACCEPTED = Pattern.compile("\\[[0-9a-f]{12}]");

  @Override
  public void screen(Candidate patch) {
    for (FileChange change : mayExcuse ? List.<FileChange>of() : patch.changes()) {
      List<String> excuses =
          change.after() instanceof Entry.File ? excuses(change, patch) : List.of();
      if (!excuses.isEmpty()) {
        throw patch
            .refusal("excuses its own mutants, in " + change.path())
            .inFile(change.path().toString())
            .details(excuses)
            .hint("Test that code instead. --allow-excuses lets a patch do this.");
      }
    }
  }

  /** The lines by which a change accepts survivors, or keeps code from being mutated. */
  private static List<String> excuses(FileChange change, Candidate patch) {
    Entry after = Objects.requireNonNull(change.after());
    Entry before =
        PatchRuns.earlier(change, patch).orElse(new Entry.File(new byte[0], Entry.File.PLAIN));
    Lines old = Lines.of(before.bytes());
    Lines now = Lines.of(after.bytes());
    if (change.path().name().equals(Acceptance.FILE)) {
      return now.stream().filter(ACCEPTED.asPredicate().and(line -> !old.contains(line))).toList();
    } else if (!PatchRuns.isOfProduction(change, patch)) {
      return List.of();
    } else if (isLeftOut(change.path(), after) && !isLeftOut(change.path(), before)) {
      return List.of("It marks the file as generated, or as code for tests only.");
    }
    List<String> excuses = new ArrayList<>();
    for (Edit edit : Diffs.edits(old, now)) {
      List<String> removed = directives(old.subList(edit.getBeginA(), edit.getEndA()));
      List<String> added = directives(now.subList(edit.getBeginB(), edit.getEndB()));
      if (added.size() > removed.size()) {
        excuses.addAll(added);
      } else if (added.size() < removed.size() && removed.size() % 2 == 1) {
        // Without its end, a region that is left out runs on.
        removed.stream().filter(END.asPredicate()).forEach(line -> excuses.add("removed: " + line));
      }
    }
    return excuses;
  }

  private static List<String> directives(List<String> lines) {
    return lines.stream()
        .filter(IgnoreComments.DIRECTIVE.asPredicate())
        .map(String::strip)
        .toList();
  }

  private static boolean isLeftOut(TreePath path, Entry content) {
    return PatchRuns.sources(new MemoryTree(Map.of(path, content)))
        .isLeftOutByContent(path.under(Path.of("")));
  }

  @Override
  public void check(Candidate patch, Passed verified) {
    List<Integer> numbers = IntStream.rangeClosed(1, jobs).boxed().toList();
    var options = new EngineOptions(true, false, false, false, null, unused -> patch.sandbox());
    try (WorkingCopy copy = verified.filled().apply(patch.changes());
        Workers workers = new Workers(copy, numbers, verified.empty(), new Machine(), options)) {
      check(patch, workers, path -> true);
    }
  }

  /** Judges the mutants of a patch that the workers' original has, among its chosen files. */
  public void check(Candidate patch, Workers workers, Predicate<Path> chosen) {
    WorkingCopy copy = workers.original();
    List<Mutant> mutants = PatchRuns.mutantsOfPatch(patch, copy.layers().tree());
    patch.context().output().accept("judging " + mutants.size() + " mutants of " + patch.name());
    List<Setup> suites = List.of(PatchRuns.warm(patch));
    List<Task> tasks = new ArrayList<>();
    mutants.forEach(
        mutant -> tasks.add(new Task(tasks.size(), mutant, suites, false, List.of(), null)));
    Map<Integer, Judgement> verdicts = new ConcurrentSkipListMap<>();
    workers.engine(tasks, chosen, new Listener(patch, verdicts)).judge(tasks, List.of());

    Path input = patch.setup().input();
    Path own = input.startsWith(patch.root()) ? patch.root().relativize(input) : Path.of("");
    Predicate<Mutant> accepted =
        Acceptance.in(copy.root()).or(Acceptance.in(copy.root().resolve(own)));
    SiteFinder sites = new SiteFinder(copy.layers(), patch.root());
    List<Result> results = new ArrayList<>();
    verdicts.forEach(
        (order, judgement) -> {
          Mutant mutant = mutants.get(order);
          MutantOrigin.InSource origin = (MutantOrigin.InSource) mutant.origin();
          Location at = new Location(origin.path().toString(), origin.firstLine(), 1, "");
          var step = new Step.MutantTest(at, mutant, suites, false);
          results.add(
              sites.result(
                  new PlannedTest(order, step, true, "", accepted.test(mutant), ""), judgement));
        });
    RunSummary summary = new RunSummary(RunResult.of(results), minScore, true);
    if (summary.exitCode() == ExitCode.FAILED) {
      throw refusal(patch, summary);
    }
  }

  private Problem refusal(Candidate patch, RunSummary summary) {
    String missed = (summary.scored() - summary.caught()) + " of " + summary.scored();
    String score = minScore == null ? "" : ", for a score below " + minScore.toPlainString() + "%";
    Stream<Finding> findings = summary.run().findings().stream().limit(FINDINGS_SHOWN);
    return patch
        .refusal(
            "is not tested well enough: its tests miss " + missed + " mutants of its lines" + score)
        .hint("Send the whole patch again, with tests that fail for each change below.")
        .others(findings.map(MutationProof::problem).toList());
  }

  private static Problem problem(Finding finding) {
    List<String> details = new ArrayList<>();
    for (Result survivor : finding.survivors().stream().limit(4).toList()) {
      details.add("[" + survivor.id() + "] " + survivor.name());
      details.addAll(PatchRuns.diff(survivor.diff()));
    }
    return new Problem(Problem.Kind.VERIFICATION, finding.file() + ": " + finding.title())
        .inFile(finding.file())
        .details(details)
        .hint(
            finding.nearestTests().isEmpty()
                ? "Add a test that fails with such a change."
                : "The nearest tests are " + String.join(", ", finding.nearestTests()) + ".");
  }

  /** Collects the engine's verdicts on the mutants of a patch. None of them is stored. */
  private record Listener(Candidate patch, Map<Integer, Judgement> verdicts)
      implements EngineListener {
    @Override
    public void judged(Task task, Judgement judgement) {
      if (judgement.status() == Status.ERROR) {
        String message = "the mutants of " + patch.name() + " were " + judgement.message();
        throw new Problem(Problem.Kind.BLOCKED, message)
            .details(judgement.output().lines().toList());
      }
      verdicts.put(task.order(), judgement);
    }

    @Override
    public boolean isOver() {
      patch.context().cancellation().check();
      return false;
    }

    @Override
    public void notice(Task task, String message) {
      patch.context().warn(message);
    }

    @Override
    public void error(Task task, Problem problem) {
      throw problem;
    }
  }
}
