package dev.edith.patch.writer;

import dev.edith.change.FileChange;
import dev.edith.patch.searchreplace.BlockHeading;
import dev.edith.patch.searchreplace.Marker;
import dev.edith.text.Source;
import java.util.List;

/** Writes SEARCH/REPLACE blocks, each with the least context that makes it unique. */
public final class SearchReplaceWriter {
  public static String write(List<FileChange> changes) {
    return String.join("\n", changes.stream().map(SearchReplaceWriter::file).toList());
  }

  private static String file(FileChange change) {
    TextChange text = TextChange.of(change);
    String blocks = text == null ? "" : blocks(text);
    String path = change.path().toString();
    // A tag can hold a name that would be taken for prose or Markdown.
    for (String heading : List.of(path, "<path>" + path + "</path>")) {
      String written = heading + "\n" + blocks;
      BlockHeading read = BlockHeading.above(Source.of("", written), 1);
      if (read.mentions().isEmpty() && new RoundTrip("", "").offer(written, change)) {
        return written;
      }
    }
    String what = "a change of line ends, of the final newline or of a byte order mark";
    throw RoundTrip.unsayable("SEARCH/REPLACE", change, TextChange.obstacle(change, what));
  }

  private static String blocks(TextChange text) {
    return text.before().isEmpty()
        ? block(List.of(), text.after())
        : text.hunks(false, (hunk, atEnd) -> block(hunk.before(), hunk.after()));
  }

  private static String block(List<String> search, List<String> replace) {
    return "<<<<<<< SEARCH\n"
        + escaped(search)
        + "=======\n"
        + escaped(replace)
        + ">>>>>>> REPLACE\n";
  }

  private static String escaped(List<String> lines) {
    return TextChange.marked(
        "", lines.stream().map(line -> Marker.needsEscape(line) ? "\\" + line : line).toList());
  }
}
