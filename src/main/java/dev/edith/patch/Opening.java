package dev.edith.patch;

import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import java.util.List;

/** Where a patch opens, and the metadata that stood before it. */
public record Opening(Source source, int line, PatchHeader header, PatchOptions given) {
  /** What a parser has read, before line index {@code end}. Each edit is an {@link Operations}. */
  public record Reading(List<Patch> patches, int end) {}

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
