package dev.edith.apply;

import dev.edith.change.CommitSummary;
import dev.edith.change.FileChange;
import dev.edith.result.ExitCode;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of an apply.
 *
 * @param done the patches that succeeded, which are the first ones of the series
 * @param total how many patches the series has; 0 if it could not be read
 * @param stop the first patch that was not applied, if there is one
 * @param problem why it stopped, if it did
 * @param attempts under {@code --first}, one for each candidate
 */
public record Applied(
    List<Done> done,
    int total,
    @Nullable Stop stop,
    List<Warning> warnings,
    @Nullable Problem problem,
    List<Attempt> attempts) {
  /** A patch's name, and where it starts. */
  public record Stop(String name, Location at) {}

  /** What became of a candidate. */
  public enum Fate {
    WON,
    LOST,
    /** Something else than the candidate was wrong, which ended the contest. */
    UNJUDGED,
    UNTRIED;

    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** A candidate's fate, and why it did not win if it was tried. */
  public record Attempt(String name, @Nullable Location at, Fate fate, @Nullable Problem problem) {}

  /**
   * One patch that succeeded.
   *
   * @param name its file, with the line at which it starts if the file holds several
   * @param log a line for each operation
   * @param files the paths that it changed
   * @param preview under {@code --check}, those changes; otherwise empty
   * @param commit null if it changed nothing that Git records, or no commit was asked for
   * @param skipped whether it was passed over, as it was already applied
   */
  public record Done(
      String name,
      List<String> log,
      List<String> files,
      List<FileChange> preview,
      @Nullable CommitSummary commit,
      boolean skipped) {}

  /** An apply that failed before it had patches. */
  public static Applied failed(Problem problem) {
    return new Applied(List.of(), 0, null, List.of(), problem, List.of());
  }

  public boolean ok() {
    return problem == null;
  }

  /** The place of a problem that has none of its own, such as failed verification. */
  public @Nullable Location stopsAt() {
    return stop == null ? null : stop.at();
  }

  public int exitCode() {
    return problem == null ? ExitCode.OK : ExitCode.of(problem);
  }

  public List<CommitSummary> commits() {
    return done.stream().map(Done::commit).filter(Objects::nonNull).toList();
  }
}
