package dev.edith.patch.unified;

import dev.edith.patch.Format;
import dev.edith.patch.Margin;
import dev.edith.patch.Patch;
import dev.edith.text.Source;
import java.util.List;

/** What {@code git diff} and {@code diff -u} write. */
public final class UnifiedFormat implements Format {
  /** A diff of some number of files, which ends before line index {@code end}. */
  public record Diff(Patch.Edit edit, int files, int end) {}

  /**
   * Reads the diff that opens at {@code from}.
   *
   * @param closed whether the end of the source is known not to be a cut
   */
  public static Diff read(Source source, int from, boolean closed, boolean exact) {
    return new DiffParser(source, from, closed).read(exact);
  }

  /** Whether the text of a diff starts in the first column of this line. */
  public static boolean startsAt(Source source, int line) {
    return Margin.width(source.line(line)) == 0 && DiffParser.startsFile(source, line);
  }

  @Override
  public String title() {
    return "a unified diff";
  }

  @Override
  public String firstLine() {
    return "--- a/path";
  }

  @Override
  public boolean opensAt(Source source, int line) {
    return DiffParser.startsFile(source, line);
  }

  @Override
  public boolean isFragment(Source source, int line) {
    return HunkHeader.parse(Margin.trim(source.line(line))) != null;
  }

  @Override
  public boolean hasEndMarker() {
    return false;
  }

  @Override
  public Reading read(Opening opening) {
    Diff diff = read(opening.source(), opening.line(), false, opening.exact());
    return opening.read(List.of(diff.edit()), diff.end());
  }
}
