package dev.edith.patch;

import dev.edith.change.Change;
import dev.edith.change.Metadata;
import dev.edith.text.Location;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One commit's worth of a patch text.
 *
 * @param at where it starts
 * @param parts to be carried out in order
 * @param text its lines without the prose around them, by which it is known when it comes again
 */
public record Patch(Location at, Metadata metadata, List<Part> parts, String text) {
  /** A patch as its format reads it, before it is given its text. */
  public Patch(Location at, Metadata metadata, List<Part> parts) {
    this(at, metadata, parts, "");
  }

  /** An edit of files, or an instruction that needs a repository. */
  public sealed interface Part {
    Location at();
  }

  public record Edit(@Override Location at, Change change) implements Part {}

  /** The inverse of a commit joins the patch. */
  public record Revert(@Override Location at, String ref) implements Part {}

  /** Tags {@code ref}, or else the patch's commit. A message makes the tag an annotated one. */
  public record Tag(
      @Override Location at,
      String name,
      @Nullable String message,
      @Nullable String ref,
      boolean force)
      implements Part {}

  /** Commits all current changes of the work tree. It is always alone in its patch. */
  public record CommitAll(@Override Location at) implements Part {}
}
