package dev.edith.patch;

import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.search.NearMiss;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How the hunks and operations of one patch fared. One pass thus finds all that do not fit, and
 * shows whether the patch is already in: none is new, none is unexplained, and one at least has
 * left its result at its place.
 */
public final class Tally {
  /** Finding the nearest match takes a pass over the file, so later misfits go without. */
  private static final int EXPLAINED = 25;

  private final List<Problem> problems = new ArrayList<>();
  private final List<Problem> doubts = new ArrayList<>();
  private final List<Problem> doubtsIfNew = new ArrayList<>();
  private boolean anyNew;
  private boolean anyMisfit;
  private @Nullable Problem proof;

  /** Notes an edit that fits, and changes something. */
  public void fits() {
    anyNew = true;
  }

  /** The same, unless {@code done} is a line index at which the file has its result already. */
  public void fitsUnlessAt(int done, Location at, String file, List<String> added) {
    if (done < 0) {
      fits();
      return;
    }
    Problem repeat =
        alreadyHas(at, file, done)
            .hint("To add the lines a second time, take the first copy into the old lines.");
    doubts.add(repeat);
    proof = proof == null && Hunk.hasWords(added) ? repeat : proof;
  }

  /** Runs an edit, and notes if it does not fit. */
  public void attempt(Location at, Runnable edit) {
    try {
      edit.run();
    } catch (Problem problem) {
      misfit(problem.at(at));
    }
  }

  /** Notes an edit that does not fit. Any other kind of problem ends the pass. */
  public void misfit(Problem problem) {
    if (!problem.kind().isMisfit()) {
      throw problem;
    }
    problems.add(problem);
    anyMisfit = true;
  }

  /** Notes an edit that cannot be made, because its result is at its place. Lines count from 0. */
  public void present(Location at, String file, int line) {
    present(alreadyHas(at, file, line).hint("Leave it out of the patch."));
  }

  public void present(Problem problem) {
    problems.add(problem);
    proof = proof == null ? problem : proof;
  }

  /** Notes the deletion of a file that does not exist. Its path may be wrong, so it is no proof. */
  public void absent(Problem problem) {
    problems.add(problem);
  }

  /** Notes a skipped edit that may be needed after all, if the rest of the patch is new. */
  public void doubtIfNew(Problem problem) {
    doubtsIfNew.add(problem);
  }

  /** Doubts new lines that hold a placeholder for code that was left out. */
  public void writes(Location at, String file, List<String> added, List<String> before) {
    for (String line : added) {
      if (Placeholders.is(line, file) && !before.contains(line)) {
        doubts.add(
            Problem.refused(file, " would get the placeholder '" + line.strip() + "' for code")
                .at(at)
                .hint("Write out the code that it stands for, or else reword that comment."));
        return;
      }
    }
  }

  /** Whether the next misfit is worth a pass over the file. */
  public boolean explains() {
    return problems.size() < EXPLAINED;
  }

  public Problem notFound(String message, String file, List<String> lines, List<String> wanted) {
    return explains()
        ? NearMiss.notFound(message, file, lines, wanted)
        : new Problem(Problem.Kind.NO_MATCH, message).inFile(file);
  }

  /** Takes over the problems of a part whose success or failure counts only as a whole. */
  public void misfitsOf(Tally part) {
    part.problems.forEach(this::misfit);
    doubts.addAll(part.doubts);
  }

  public List<Problem> problems() {
    return problems;
  }

  /** About edits that were made, although they may repeat what is there or leave code out. */
  public List<Problem> doubts() {
    List<Problem> all = new ArrayList<>(doubts);
    all.addAll(anyNew ? doubtsIfNew : List.of());
    return all;
  }

  /** Throws the first problem, with the others attached. */
  public void requireFit() {
    if (proof != null && !problems.isEmpty() && !anyNew && !anyMisfit) {
      Problem applied = alreadyApplied(proof.getMessage()).candidates(proof.candidates());
      applied = proof.file() == null ? applied : applied.inFile(proof.file());
      throw proof.location() == null ? applied : applied.at(proof.location());
    }
    if (!problems.isEmpty()) {
      problems.sort(Comparator.comparingInt(Tally::lineOf));
      throw problems.get(0).others(problems.subList(1, problems.size()));
    }
  }

  public static Problem alreadyApplied(String evidence) {
    return new Problem(Problem.Kind.NO_MATCH, "the patch is already applied: " + evidence)
        .hint("There is nothing to do. --skip-applied passes over such patches.")
        .alreadyApplied();
  }

  private static Problem alreadyHas(Location at, String file, int line) {
    return new Problem(Problem.Kind.NO_MATCH, file + ":" + (line + 1) + " already has this change")
        .at(at)
        .inFile(file)
        .candidates(List.of(line + 1));
  }

  private static int lineOf(Problem problem) {
    return problem.location() == null ? 0 : problem.location().line();
  }
}
