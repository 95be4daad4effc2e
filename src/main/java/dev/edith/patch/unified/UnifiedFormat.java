package dev.edith.patch.unified;

import dev.edith.patch.Format;
import dev.edith.patch.HunkHeader;
import dev.edith.patch.Margin;
import dev.edith.patch.Operations;
import dev.edith.patch.PatchOptions;
import dev.edith.text.Source;
import java.util.List;

/** What {@code git diff} and {@code diff -u} write. */
public final class UnifiedFormat extends Format {
  /**
   * A diff, which ends before line index {@code end}.
   *
   * @param gap the first line at which a file follows an empty line, as none does in Git's output,
   *     or -1
   */
  public record Diff(DiffChange operations, int end, int gap) {}

  /**
   * Reads the diff that opens at {@code from}.
   *
   * @param closed whether the end of the source is known not to be a cut
   */
  public static Diff read(Source source, int from, boolean closed, PatchOptions options) {
    return new DiffParser(source, from, closed || options.recount(), options).read();
  }

  /** Whether the text of a diff starts in the first column of this line. */
  public static boolean startsAt(Source source, int line) {
    return Margin.width(source.line(line)) == 0 && DiffParser.startsFile(source, line);
  }

  public UnifiedFormat() {
    super("a unified diff", "--- a/path", "");
  }

  @Override
  public boolean opensAt(Source source, int line) {
    return DiffParser.startsFile(source, line);
  }

  @Override
  public boolean isFragment(Source source, int line) {
    String text = Margin.trim(source.line(line));
    return text.equals("@@ ... @@")
        || (text.startsWith("@@") && HunkHeader.of(text, source.at(line, 0)).numbered());
  }

  @Override
  public boolean joins(boolean fenced) {
    return fenced;
  }

  @Override
  public Operations join(List<Operations> pieces) {
    return DiffChange.join(pieces);
  }

  @Override
  public Reading read(Opening opening) {
    Diff diff = read(opening.source(), opening.line(), false, opening.options());
    return opening.read(diff.operations(), diff.end());
  }
}
