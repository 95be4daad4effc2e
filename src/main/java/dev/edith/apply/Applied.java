package dev.edith.apply;

import dev.edith.change.CommitSummary;
import dev.edith.change.FileChange;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of an apply.
 *
 * @param done the patches that succeeded, which are the first ones of the series
 * @param total how many patches the series has; 0 if it could not be read
 * @param stoppedAt the name of the first patch that was not applied, if there is one
 * @param problem why it stopped, if it did
 */
public record Applied(
    List<Done> done,
    int total,
    @Nullable String stoppedAt,
    List<Warning> warnings,
    @Nullable Problem problem) {

  /**
   * One patch that succeeded.
   *
   * @param name its file, with the line at which it starts if the file holds several
   * @param log a line for each operation
   * @param files the paths that it changed
   * @param preview under {@code --check}, those changes; otherwise empty
   * @param commit null if it changed nothing that Git records, or no commit was asked for
   */
  public record Done(
      String name,
      List<String> log,
      List<String> files,
      List<FileChange> preview,
      @Nullable CommitSummary commit) {}

  /** An apply that failed before it had patches. */
  public static Applied failed(Problem problem) {
    return new Applied(List.of(), 0, null, List.of(), problem);
  }

  public boolean ok() {
    return problem == null;
  }

  public List<CommitSummary> commits() {
    return done.stream().map(Done::commit).filter(Objects::nonNull).toList();
  }
}
