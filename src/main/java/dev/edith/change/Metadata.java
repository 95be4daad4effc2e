package dev.edith.change;

import dev.edith.text.Printable;
import java.time.OffsetDateTime;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a patch says about its commit. Null is unsaid.
 *
 * @param message without a final newline
 * @param date when it was authored; only a mail gives one
 * @param repo the name of the repository that the patch is meant for
 */
public record Metadata(
    @Nullable String message,
    @Nullable Identity author,
    @Nullable OffsetDateTime date,
    @Nullable String repo) {
  public static final Metadata NONE = new Metadata(null, null, null, null);

  private static final int FILES_NAMED = 3;

  /** With all that the other says in place of what this says. */
  public Metadata overriddenBy(Metadata other) {
    return new Metadata(
        other.message != null ? other.message : message,
        other.author != null ? other.author : author,
        other.date != null ? other.date : date,
        other.repo != null ? other.repo : repo);
  }

  /** The message, or else a one-line subject that names the files. */
  public String messageFor(List<TreePath> files) {
    return message != null
        ? message
        : Printable.line("Update " + Printable.some(files, FILES_NAMED));
  }
}
