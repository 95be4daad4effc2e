package dev.edith.patch;

import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import dev.edith.text.search.NearMiss;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How the hunks and operations of one patch fared. One pass thus finds all that do not fit, and
 * shows whether the patch is already in: none is new, none is unexplained, and one at least has
 * left its result in the files.
 */
public final class Tally {
  /** Finding the nearest match takes a pass over the file, so later misfits go without. */
  private static final int EXPLAINED = 25;

  private final List<Problem> problems = new ArrayList<>();
  private final List<Warning> advice = new ArrayList<>();
  private final List<Problem> deletions = new ArrayList<>();
  private boolean anyNew;
  private boolean anyMisfit;
  private boolean anyIn;
  private @Nullable Problem proof;
  private @Nullable Warning repeat;
  private boolean anyCopy;

  /** Notes an edit that fits, and changes something. */
  public void fits() {
    anyNew = true;
  }

  /** Notes an edit that does not fit. Any other kind of problem ends the pass. */
  public void misfit(Problem problem) {
    switch (problem.kind()) {
      case NO_MATCH, AMBIGUOUS, MISSING_TARGET, REFUSED -> problems.add(problem);
      default -> throw problem;
    }
    anyMisfit = true;
  }

  /** Notes an edit that cannot be made, because its result is there. The line counts from 0. */
  public void present(Location at, String file, int line) {
    present(
        new Problem(Problem.Kind.NO_MATCH, file + ":" + (line + 1) + " already has this change")
            .at(at)
            .inFile(file)
            .candidates(List.of(line + 1))
            .hint("Leave it out of the patch."));
  }

  public void present(Problem problem) {
    problems.add(problem);
    proof = proof == null ? problem : proof;
    anyIn = true;
  }

  /** Notes the deletion of a file that does not exist. */
  public void deleted(Problem problem) {
    problems.add(problem);
    deletions.add(problem);
  }

  /** Notes a removal that finds nothing. That proves nothing, as it may be misspelt. */
  public void gone(Problem problem) {
    problems.add(problem);
  }

  /** Notes a hunk whose old lines are nowhere, and whose result has not been found. */
  public void missing(Hunk hunk, Problem problem) {
    boolean onlyRemoves = hunk.added() == 0 && hunk.removed() > 0;
    boolean atEdge = hunk.leadingContext() == 0 || hunk.trailingContext() == 0;
    // Such a hunk leaves no trace that could have been found.
    if ((onlyRemoves && atEdge) || (hunk.removed() > 0 && !Hunk.hasWords(hunk.after()))) {
      gone(problem.at(hunk.at()));
    } else {
      misfit(problem.at(hunk.at()));
    }
  }

  /** Notes an edit that its format passes over, because its result is there. */
  public void skipped() {
    anyIn = true;
  }

  /**
   * Notes an edit that is made, although its result seems to be there, from a line index on.
   *
   * @param copies whether it puts a second copy of real text next to the first
   */
  public void repeats(Location at, String file, int line, boolean copies) {
    Warning warning =
        new Warning(at, file + ":" + (line + 1) + " already reads as this change would leave it");
    advice.add(new Warning(at, warning.message() + ", so it may now be in twice"));
    repeat = repeat == null ? warning : repeat;
    anyIn = true;
    anyCopy |= copies;
  }

  /** Notes a hunk that fits at a line index, where it may have been applied before. */
  public void fits(Hunk hunk, String file, List<String> lines, int start) {
    int done = hunk.resultAround(lines, start);
    if (done >= 0) {
      repeats(hunk.at(), file, done, Hunk.hasWords(hunk.addedLines()));
    } else if (!hunk.changes().isEmpty()) {
      fits();
    }
  }

  /** Warns if new lines hold a placeholder for code that was left out. */
  public void writes(Location at, String file, List<String> added, List<String> before) {
    for (String line : added) {
      if (Placeholders.is(line) && !before.contains(line)) {
        String shown = "'" + line.strip() + "' reads like a placeholder for code that is left out";
        advice.add(new Warning(at, shown + ", but is written to " + file + " as it stands"));
        return;
      }
    }
  }

  /** Whether the next misfit is worth the search for its nearest match. */
  public boolean explains() {
    return problems.size() < EXPLAINED;
  }

  /** A failure to find some lines from index {@code from} on. */
  public Problem notFound(
      String message, String file, List<String> lines, int from, List<String> wanted) {
    return explains()
        ? NearMiss.notFound(message, file, lines, from, wanted)
        : new Problem(Problem.Kind.NO_MATCH, message).inFile(file);
  }

  /** Takes over the problems of a part whose success or failure counts only as a whole. */
  public void misfitsOf(Tally part) {
    part.problems.forEach(this::misfit);
    advice.addAll(part.advice);
  }

  /** How many edits have failed so far. */
  public int failures() {
    return problems.size();
  }

  /** Throws the first problem, with the others attached. */
  public void requireFit() {
    if (!problems.isEmpty()) {
      problems.sort(Comparator.comparingInt(Tally::lineOf));
      throw problems.get(0).others(problems.subList(1, problems.size()));
    }
  }

  private static int lineOf(Problem problem) {
    return problem.location() == null ? 0 : problem.location().line();
  }

  public List<Problem> problems() {
    return problems;
  }

  public List<Warning> advice() {
    return advice;
  }

  /** The refusal of the whole patch, if it is already in. */
  public @Nullable Problem alreadyApplied(PatchOptions.Repeats repeats, Destination destination) {
    if (anyNew || anyMisfit) {
      return null;
    }
    // Missing files are proof enough, unless their paths seem to be wrong.
    if (!anyIn
        && (deletions.size() < Math.max(1, problems.size())
            || PathAdvice.anyElsewhere(deletions, destination))) {
      return null;
    }
    if (!problems.isEmpty()) {
      return alreadyApplied(proof != null ? proof : problems.get(0));
    }
    Location at = repeat == null ? null : repeat.at();
    boolean refused =
        repeats == PatchOptions.Repeats.REFUSE
            || (repeats == PatchOptions.Repeats.REFUSE_COPIES && anyCopy);
    if (repeat == null || at == null || !refused) {
      return null;
    }
    return alreadyApplied(new Problem(Problem.Kind.NO_MATCH, repeat.message()).at(at))
        .hint("To add the lines a second time, take the first copy into the context.");
  }

  /** Restates the first misfit of a patch that has turned out to be in. */
  public static Problem alreadyApplied(Problem first) {
    Problem problem =
        new Problem(first.kind(), "the patch is already applied: " + first.getMessage())
            .candidates(first.candidates())
            .hint("There is nothing to do. --skip-applied passes over such patches.")
            .alreadyApplied();
    if (first.file() != null) {
      problem.inFile(first.file());
    }
    return first.location() == null ? problem : problem.at(first.location());
  }
}
