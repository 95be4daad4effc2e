package dev.edith.patch;

import dev.edith.change.Draft;
import dev.edith.change.Entry;
import dev.edith.change.LogLine;
import dev.edith.change.TreePath;
import dev.edith.text.Lines;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.util.List;

/** Creates a file, unless an earlier run of the same patch has. */
public final class NewFile {
  private NewFile() {}

  /** Creates a text file with a final newline, and logs it. */
  public static void create(
      Draft draft, Tally tally, Location at, TreePath path, List<String> lines) {
    if (FileLabel.hasMarkup(path.toString())) {
      throw Problem.refused(path, " is no plain path for a new file")
          .hint("Write the path without quotes, Markdown or escapes.");
    }
    String text = lines.isEmpty() ? "" : String.join("\n", lines) + "\n";
    tally.writes(at, path.toString(), lines, List.of());
    create(draft, tally, at, path, new Entry.File(Utf8.encode(text), Entry.File.PLAIN));
    draft.log(new LogLine("add", path.toString(), 0, lines.size(), 0, ""));
  }

  public static void create(Draft draft, Tally tally, Location at, TreePath path, Entry entry) {
    Entry there = draft.findAny(path);
    if (there != null && hasContent(there, entry)) {
      tally.present(
          Problem.refused(path, " already exists, with this content")
              .at(at)
              .hint("Leave it out of the patch."));
    } else {
      draft.create(path, entry);
      tally.fits();
    }
  }

  /** A checkout may have converted the line ends. */
  private static boolean hasContent(Entry there, Entry wanted) {
    return there.getClass() == wanted.getClass()
        && Lines.of(there.bytes()).toNormalText().equals(Lines.of(wanted.bytes()).toNormalText());
  }
}
