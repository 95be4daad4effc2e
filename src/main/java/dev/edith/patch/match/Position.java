package dev.edith.patch.match;

import dev.edith.text.Location;
import java.util.List;

/**
 * All that a patch states about where a hunk goes, besides its lines.
 *
 * @param line the index of the hunk's first line, or {@link #UNSTATED}
 * @param resultLine the same once the whole patch is applied
 * @param anchors lines above the hunk, each within the block of the one before
 * @param atEnd whether the hunk ends where the file does
 */
public record Position(
    int line, int resultLine, List<Anchor> anchors, boolean atEnd, Origin origin) {
  public static final int UNSTATED = -1;

  /** The text after an {@code @@}, which quotes a line of the file. */
  public record Anchor(Location at, String text) {}

  /** What kind of patch states it, which says how far it can be trusted. */
  public enum Origin {
    /** Its anchors must exist, and lines that it only adds go below them or to the end. */
    ENVELOPE,
    /** A block, or a diff that a person or a model may have written. */
    WRITTEN,
    /** Git's diff of another version of the file, in which the anchor may have been elsewhere. */
    GIT,
    /** Git's diff of just this content, as its blob id proves. */
    SAME_BLOB
  }

  boolean isFromGit() {
    return origin == Origin.GIT || origin == Origin.SAME_BLOB;
  }
}
