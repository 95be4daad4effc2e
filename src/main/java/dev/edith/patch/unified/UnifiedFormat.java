package dev.edith.patch.unified;

import dev.edith.patch.Format;
import dev.edith.patch.HunkHeader;
import dev.edith.patch.Margin;
import dev.edith.patch.Operations;
import dev.edith.text.Source;
import java.util.List;

/** What {@code git diff} and {@code diff -u} write. */
public final class UnifiedFormat extends Format {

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
    DiffParser.Diff diff =
        new DiffParser(opening.source(), opening.line(), false, opening.options()).read();
    return opening.read(diff.operations(), diff.end());
  }
}
