package dev.edith.patch.writer;

import dev.edith.patch.envelope.EnvelopeFormat;
import dev.edith.text.Lines;
import dev.edith.text.Lines.Splice;
import java.util.List;

/** Writes the hunks of one file, each unique by itself, in order, and sharing no line. */
final class HunkWriter {
  private HunkWriter() {}

  static String write(TextChange text) {
    Lines lines = text.before();
    List<Splice> splices = text.splices();
    List<Spans.Span> spans = Spans.of(text, true);
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < spans.size(); i++) {
      Spans.Span span = spans.get(i);
      int last = i + 1 < spans.size() ? spans.get(i + 1).first() : splices.size();
      out.append("@@\n");
      int next = span.from();
      for (Splice splice : splices.subList(span.first(), last)) {
        append(out, ' ', lines.subList(next, splice.from()));
        append(out, '-', lines.subList(splice.from(), splice.to()));
        append(out, '+', splice.lines());
        next = splice.to();
      }
      append(out, ' ', lines.subList(next, span.to()));
      out.append(span.atEnd() ? EnvelopeFormat.END_OF_FILE + "\n" : "");
    }
    return out.toString();
  }

  /** A reader takes one CR off each line, so a line that is to keep one gets two. */
  static void append(StringBuilder out, char mark, List<String> lines) {
    for (String line : lines) {
      out.append(mark).append(line).append(line.endsWith("\r") ? "\r\n" : "\n");
    }
  }
}
