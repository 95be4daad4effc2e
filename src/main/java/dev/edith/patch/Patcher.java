package dev.edith.patch;

import dev.edith.change.Draft;
import dev.edith.change.Entry;
import dev.edith.change.LogLine;
import dev.edith.change.TreePath;
import dev.edith.text.Lines;
import dev.edith.text.Location;
import dev.edith.text.NearMiss;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import dev.edith.text.Warning;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Edits a draft for one patch, and keeps tally of how its hunks and operations fare. One pass thus
 * finds all that do not fit, and shows whether the patch is already in: none is new, none is
 * unexplained, and one at least has left its result at its place.
 */
public final class Patcher {
  /** Finding the nearest match takes a pass over the file, so later misfits go without. */
  public static final int EXPLAINED = 25;

  private static final String LEAVE_OUT = "Leave it out of the patch.";

  private final Draft draft;
  private final PatchOptions options;
  private final List<Problem> problems = new ArrayList<>();
  private final List<Problem> doubts = new ArrayList<>();
  private final List<Problem> doubtsIfNew = new ArrayList<>();
  private boolean anyNew;
  private boolean anyMisfit;
  private @Nullable Problem proof;
  private @Nullable Location at;

  public Patcher(Draft draft, PatchOptions options) {
    this.draft = draft;
    this.options = options;
  }

  public Draft draft() {
    return draft;
  }

  public PatchOptions options() {
    return options;
  }

  /** Runs an edit, and notes if it does not fit. All that it notes is about that place. */
  public void attempt(Location place, Runnable edit) {
    Location outer = at;
    at = place;
    try {
      edit.run();
    } catch (Problem problem) {
      misfit(problem);
    } finally {
      at = outer;
    }
  }

  public void log(String operation, Object file, int added, int removed, String note) {
    draft.log(new LogLine(operation, file.toString(), 0, added, removed, note));
  }

  public void warn(String message) {
    draft.warn(new Warning(at, message));
  }

  /** Creates a text file with a final newline. */
  public void add(TreePath path, List<String> lines) {
    if (FileLabel.hasMarkup(path.toString())) {
      throw Problem.refused(path, " is no plain path for a new file")
          .hint("Write the path without quotes, Markdown or escapes.");
    }

    writes(path.toString(), lines, List.of());
    create(path, new Entry.File(Utf8.encode(Lines.terminated(lines)), Entry.File.PLAIN));
    log("add", path, lines.size(), 0, "");
  }

  /** Creates a file, unless an earlier run has. A checkout may have converted its line ends. */
  public void create(TreePath path, Entry entry) {
    Entry there = draft.findAny(path);
    if (there != null
        && there.getClass() == entry.getClass()
        && Lines.of(there.bytes()).toNormalText().equals(Lines.of(entry.bytes()).toNormalText())) {
      present(Problem.refused(path, " already exists, with this content").hint(LEAVE_OUT));
    } else {
      draft.create(path, entry);
      fits();
    }
  }

  public void delete(String operation, TreePath path) {
    log(operation, path, 0, Lines.count(draft.read(path).bytes()), "");
    draft.delete(path);
    fits();
  }

  /** Notes an edit that fits, and changes something. */
  public void fits() {
    fitsIf(true);
  }

  public void fitsIf(boolean changes) {
    anyNew |= changes;
  }

  /** The same, unless {@code done} is a line index at which the file has its result already. */
  public void fitsUnlessAt(int done, String file, List<String> added) {
    fitsIf(done < 0);
    if (done >= 0) {
      Problem repeat =
          alreadyHas(file, done)
              .hint("To add the lines a second time, take the first copy into the old lines.");
      doubts.add(repeat);
      proof = proof == null && Hunk.hasWords(added) ? repeat : proof;
    }
  }

  /** Notes an edit that does not fit. Any other kind of problem ends the pass. */
  private void misfit(Problem problem) {
    if (!problem.kind().isMisfit()) {
      throw here(problem);
    }
    problems.add(here(problem));
    anyMisfit = true;
  }

  /** Notes an edit that cannot be made, because its result is at its place. Lines count from 0. */
  public void present(String file, int line) {
    present(alreadyHas(file, line).hint(LEAVE_OUT));
  }

  public void present(Problem problem) {
    problems.add(here(problem));
    proof = proof == null ? problem : proof;
  }

  /** Notes the deletion of a file that does not exist. Its path may be wrong, so it is no proof. */
  public void absent(TreePath path) {
    problems.add(here(Draft.missing(path)));
  }

  /** Notes a skipped edit that may be needed after all, if the rest of the patch is new. */
  public void doubtIfNew(Problem problem) {
    doubtsIfNew.add(here(problem));
  }

  /** Doubts new lines that hold a placeholder for code that was left out. */
  public void writes(String file, List<String> added, List<String> before) {
    for (String line : added) {
      if (Placeholders.is(line, file) && !before.contains(line)) {
        doubts.add(
            here(Problem.refused(
                    file, " would get the placeholder '" + line.strip() + "' for code"))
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
        ? NearMiss.notFound(message, file, lines, 0, wanted)
        : Problem.noMatch(file, message);
  }

  /** Takes over the problems of a part whose success or failure counts only as a whole. */
  public void misfitsOf(Patcher part) {
    part.problems.forEach(this::misfit);
    doubts.addAll(part.doubts);
  }

  public List<Problem> problems() {
    return problems;
  }

  /** About edits that were made, although they may repeat what is there or leave code out. */
  public List<Problem> doubts() {
    return anyNew ? Stream.concat(doubts.stream(), doubtsIfNew.stream()).toList() : doubts;
  }

  /** Throws the first problem, with the others attached. */
  public void requireFit() {
    if (proof != null && !problems.isEmpty() && !anyNew && !anyMisfit) {
      Problem applied = alreadyApplied(proof.getMessage()).candidates(proof.candidates());
      applied = proof.file() == null ? applied : applied.inFile(proof.file());
      throw proof.location() == null ? applied : applied.at(proof.location());
    }
    if (!problems.isEmpty()) {
      problems.sort(
          Comparator.comparingInt(it -> it.location() == null ? 0 : it.location().line()));
      throw problems.get(0).others(problems.subList(1, problems.size()));
    }
  }

  public static Problem alreadyApplied(String evidence) {
    return new Problem(Problem.Kind.NO_MATCH, "the patch is already applied: " + evidence)
        .hint("There is nothing to do. --skip-applied passes over such patches.")
        .alreadyApplied();
  }

  private Problem alreadyHas(String file, int line) {
    String message = file + ":" + (line + 1) + " already has this change";
    return here(Problem.noMatch(file, message)).candidates(List.of(line + 1));
  }

  private Problem here(Problem problem) {
    return at == null ? problem : problem.at(at);
  }
}
