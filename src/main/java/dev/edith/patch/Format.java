package dev.edith.patch;

import dev.edith.text.Source;
import java.util.List;

/**
 * A notation for patches. {@link Patches} asks each format about each line, from the top, until one
 * opens; that format alone then reads on to its end, so a patch's content is never detected.
 */
public interface Format {
  /** Where a patch opens, and the metadata that stood before it. */
  record Opening(Source source, int line, PatchHeader header, boolean exact) {
    /** The result of reading one patch that ends before line index {@code end}. */
    public Reading read(List<Patch.Part> parts, int end) {
      return new Reading(List.of(new Patch(source.at(line, 0), header.metadata(), parts)), end);
    }
  }

  /** What a format has read, up to but not including line index {@code end}. */
  record Reading(List<Patch> patches, int end) {}

  /** What messages call it, such as "an LP1 patch". */
  String title();

  /** The line that such a patch starts with, to show to a person. */
  String firstLine();

  /** Whether a patch opens on this line, at whatever indent. */
  boolean opensAt(Source source, int line);

  /** Whether the line can only be a piece of such a patch, which must not pass for prose. */
  boolean isFragment(Source source, int line);

  /** Whether the line is the end marker, at whatever indent. */
  default boolean closesAt(Source source, int line) {
    return false;
  }

  default boolean hasEndMarker() {
    return true;
  }

  /** Whether several of these in one text are one patch. */
  default boolean joins() {
    return false;
  }

  /** Whether prose may stand between the commit metadata and the patch. */
  default boolean ownsPreamble() {
    return false;
  }

  Reading read(Opening opening);
}
