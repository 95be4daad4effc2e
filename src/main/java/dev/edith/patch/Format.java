package dev.edith.patch;

import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import java.util.List;

/**
 * A notation for patches. {@link Patches} asks each format about each line, from the top, until one
 * opens; that format alone then reads on to its end, so a patch's content is never detected.
 */
public abstract class Format {
  private final String title;
  private final String firstLine;
  private final String endMarker;

  /** The end marker is empty if the format has none. */
  protected Format(String title, String firstLine, String endMarker) {
    this.title = title;
    this.firstLine = firstLine;
    this.endMarker = endMarker;
  }

  /** Where a patch opens, and the metadata that stood before it. */
  public record Opening(Source source, int line, PatchHeader header, PatchOptions given) {
    /** The options, for the repository that the metadata has named so far. */
    public PatchOptions options() {
      return given.forRepo(header.repo());
    }

    /** The path from the top of the tree, for one that the patch gives at some place. */
    public String path(String written, Location at) {
      return Problem.locating(at, () -> options().path(written));
    }

    /** The result of reading one patch that only edits files. */
    public Reading read(Operations operations, int end) {
      return read(List.of(new Patch.Edit(source.at(line, 0), operations)), end);
    }

    /** The result of reading one patch that ends before line index {@code end}. */
    public Reading read(List<Patch.Part> parts, int end) {
      return new Reading(List.of(new Patch(source.at(line, 0), header.metadata(), parts)), end);
    }
  }

  /**
   * What a format has read, up to but not including line index {@code end}. The change of each edit
   * is an {@link Operations}.
   */
  public record Reading(List<Patch> patches, int end) {}

  /** What messages call it, such as "an LP1 patch". */
  public String title() {
    return title;
  }

  /** The line that such a patch starts with, to show to a person. */
  public String firstLine() {
    return firstLine;
  }

  /** Whether a patch opens on this line, at whatever indent. */
  public abstract boolean opensAt(Source source, int line);

  /** Whether the line can only be a piece of such a patch, which must not pass for prose. */
  public boolean isFragment(Source source, int line) {
    return false;
  }

  /** Whether the line is the end marker, at whatever indent. */
  public boolean closesAt(Source source, int line) {
    return hasEndMarker() && Margin.trim(source.line(line)).equals(endMarker);
  }

  public boolean hasEndMarker() {
    return !endMarker.isEmpty();
  }

  /** The first of the lines above an opening that belong to the patch, such as a file's name. */
  public int heading(Source source, int opening) {
    return opening;
  }

  /** Whether a further piece in this format, in a fence or not, is part of the same patch. */
  public boolean joins(boolean fenced) {
    return false;
  }

  /** The pieces of one patch as a whole. There is only one, unless the format {@link #joins}. */
  public Operations join(List<Operations> pieces) {
    return Operations.inOrder(pieces);
  }

  public abstract Reading read(Opening opening);

  /** The problem of a patch that lacks its end marker. */
  protected Problem unended(Location at) {
    return Problem.syntax(
        at,
        "the patch is truncated: '" + endMarker + "' is missing",
        "If nothing was cut off, close the patch with that line.");
  }

  /** The problem of a block that the line {@code stop}, or the end of the text, finds open. */
  public static Problem unclosed(Source source, int opening, int stop, String hint) {
    String message =
        stop == source.size()
            ? "the patch is truncated: this block is not closed"
            : "this block is not closed before line " + source.at(stop, 0).line();
    return Problem.syntax(source.at(opening, 0), message, hint);
  }
}
