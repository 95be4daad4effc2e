package dev.edith.run.proof;

import dev.edith.apply.Proof;
import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.FolderTree;
import dev.edith.engine.Engine;
import dev.edith.engine.EngineOptions;
import dev.edith.engine.Machine;
import dev.edith.engine.Task;
import dev.edith.mutant.Mutant;
import dev.edith.mutate.SourceFiles;
import dev.edith.mutate.syntax.IgnoreComments;
import dev.edith.process.Threads;
import dev.edith.result.ExitCode;
import dev.edith.result.Finding;
import dev.edith.result.Findings;
import dev.edith.result.Result;
import dev.edith.result.RunSummary;
import dev.edith.run.load.Acceptance;
import dev.edith.run.plan.MutationDemands;
import dev.edith.runner.Workbench;
import dev.edith.scenario.Setup;
import dev.edith.text.Lines;
import dev.edith.text.Problem;
import dev.edith.workspace.WorkingCopy;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code --mutate}: the tests catch the mutants of the production lines that a patch brings. */
public record MutationProof(MutationDemands demands) implements Proof {
  private static final int FINDINGS_SHOWN = 20;
  private static final Pattern ACCEPTED = Pattern.compile("\\[[0-9a-f]{12}]");

  @Override
  public void screen(Candidate patch) {
    SourceFiles sources = PatchRuns.sources(new FolderTree(patch.root()));
    for (FileChange change : demands.mayExcuse() ? List.<FileChange>of() : patch.changes()) {
      boolean isAccepted = change.path().name().equals(Acceptance.FILE);
      Pattern excuse = isAccepted ? ACCEPTED : IgnoreComments.DIRECTIVE;
      List<String> added = linesWith(excuse, change.after());
      linesWith(excuse, change.before()).forEach(added::remove);
      if (!added.isEmpty() && (isAccepted || sources.isSource(change.path().under(Path.of(""))))) {
        throw patch
            .refusal("excuses its own mutants, in " + change.path())
            .inFile(change.path().toString())
            .details(added)
            .hint("Test that code instead. --allow-excuses lets a patch do this.");
      }
    }
  }

  @Override
  public void check(Candidate patch, Passed verified) {
    try (WorkingCopy copy = verified.filled().apply(patch.changes())) {
      check(patch, copy, verified.empty(), path -> true);
    }
  }

  /**
   * Judges the mutants of a patch that a working copy has already.
   *
   * @param chosen the files of the copy that the mutants get
   */
  public void check(
      Candidate patch, WorkingCopy copy, Supplier<WorkingCopy> newCopy, Predicate<Path> chosen) {
    List<Mutant> mutants = PatchRuns.mutantsOfPatch(patch, copy.layers().tree());
    patch.context().output().accept("judging " + mutants.size() + " mutants of " + patch.name());
    List<Setup> suites = List.of(PatchRuns.warm(patch));
    List<Task> tasks = new ArrayList<>();
    mutants.forEach(
        mutant -> tasks.add(new Task(tasks.size(), mutant, suites, false, List.of(), null)));
    PatchVerdicts verdicts = new PatchVerdicts(patch, copy);
    List<Workbench> benches =
        Stream.generate(() -> new Workbench(copy, newCopy))
            .limit(Math.min(demands.jobs(), tasks.size()))
            .toList();
    try {
      Threads.each(benches, bench -> bench.mirror(chosen));
      var options = new EngineOptions(true, false, false, false, null, unused -> patch.sandbox());
      new Engine(benches, new Machine(), options, verdicts).judge(tasks, List.of());
    } finally {
      Threads.each(benches, Workbench::close);
    }
    RunSummary summary = new RunSummary(verdicts.result(), demands.minScore(), true);
    if (summary.exitCode() == ExitCode.FAILED) {
      throw refusal(patch, summary);
    }
  }

  private static Problem refusal(Candidate patch, RunSummary summary) {
    BigDecimal minScore = summary.minScore();
    List<Finding> findings = Findings.of(summary.run());
    int missed = summary.scored() - summary.caught();
    return patch
        .refusal(
            ("is not tested well enough: its tests miss " + missed + " of " + summary.scored())
                + " mutants of its lines"
                + (minScore == null ? "" : ", for a score below " + minScore.toPlainString() + "%"))
        .hint("Send the whole patch again, with tests that fail for each change below.")
        .others(findings.stream().limit(FINDINGS_SHOWN).map(MutationProof::problem).toList());
  }

  private static Problem problem(Finding finding) {
    List<String> details = new ArrayList<>();
    for (Result survivor :
        finding.survivors().subList(0, Math.min(finding.survivors().size(), 4))) {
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

  private static List<String> linesWith(Pattern pattern, @Nullable Entry entry) {
    return (entry instanceof Entry.File ? Lines.of(entry.bytes()) : List.<String>of())
        .stream()
            .filter(pattern.asPredicate())
            .map(String::strip)
            .collect(Collectors.toCollection(ArrayList::new));
  }
}
