package dev.edith.patch.writer;

import dev.edith.change.FileChange;
import dev.edith.patch.searchreplace.BlockHeading;
import dev.edith.patch.searchreplace.Marker;
import dev.edith.text.Lines;
import dev.edith.text.Lines.Splice;
import dev.edith.text.Source;
import java.util.ArrayList;
import java.util.List;

/** Writes SEARCH/REPLACE blocks, each with the least context that makes it unique. */
public final class SearchReplaceWriter {
  private SearchReplaceWriter() {}

  public static String write(List<FileChange> changes) {
    List<String> files = new ArrayList<>();
    for (FileChange change : changes) {
      files.add(file(change));
    }
    return String.join("\n", files);
  }

  private static String file(FileChange change) {
    TextChange text = TextChange.of(change);
    String blocks = text == null ? "" : blocks(text);
    String path = change.path().toString();
    // A tag can hold a name that would be taken for prose or Markdown.
    for (String heading : List.of(path, "<path>" + path + "</path>")) {
      String written = heading + "\n" + blocks;
      boolean certain =
          BlockHeading.above(Source.of("", written), 1, name -> name).certainty()
              == BlockHeading.Certainty.NAME;
      if (certain && RoundTrip.holds(written, List.of(change))) {
        return written;
      }
    }
    String what = "a change of line ends, of the final newline or of a byte order mark";
    throw RoundTrip.unsayable("SEARCH/REPLACE", change, TextChange.obstacle(change, what));
  }

  private static String blocks(TextChange text) {
    Lines lines = text.before();
    if (lines.isEmpty()) {
      return block(List.of(), text.after());
    }
    List<Spans.Span> spans = Spans.of(text, false);
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < spans.size(); i++) {
      Spans.Span span = spans.get(i);
      int last = i + 1 < spans.size() ? spans.get(i + 1).first() : text.splices().size();
      List<String> replace = new ArrayList<>();
      int next = span.from();
      for (Splice splice : text.splices().subList(span.first(), last)) {
        replace.addAll(lines.subList(next, splice.from()));
        replace.addAll(splice.lines());
        next = splice.to();
      }
      replace.addAll(lines.subList(next, span.to()));
      out.append(block(lines.subList(span.from(), span.to()), replace));
    }
    return out.toString();
  }

  private static String block(List<String> search, List<String> replace) {
    return "<<<<<<< SEARCH\n"
        + escaped(search)
        + "=======\n"
        + escaped(replace)
        + ">>>>>>> REPLACE\n";
  }

  private static String escaped(List<String> lines) {
    StringBuilder out = new StringBuilder();
    for (String line : lines) {
      // A reader takes one CR off each line, so a line that is to keep one gets two.
      out.append(Marker.needsEscape(line) ? "\\" : "")
          .append(line)
          .append(line.endsWith("\r") ? "\r\n" : "\n");
    }
    return out.toString();
  }
}
