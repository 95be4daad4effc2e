package dev.edith.patch.reader;

import dev.edith.patch.Fences;
import dev.edith.patch.Hunk;
import dev.edith.text.Lines;
import dev.edith.text.Source;
import java.util.Collections;
import java.util.List;

/** What a model writes between {@code <think>} and {@code </think>}: drafts, and not its answer. */
final class Reasoning {
  private static final List<String> TAGS = List.of("think", "thinking", "thought", "reasoning");

  /** The text with those lines left empty. A tag inside a patch or a fence is a file's own text. */
  static Source without(Source source) {
    return source.edited(0, answer -> blankAll(source, answer));
  }

  private static void blankAll(Source source, Lines answer) {
    String fence = "";
    Format piece = null;
    for (int line = 0; line < source.size(); line++) {
      String text = answer.get(line);
      if (piece != null) {
        piece = piece.closesAt(source, line) ? null : piece;
      } else if (fence.isEmpty() && text.indexOf('<') >= 0 && !isHunkLine(source, line)) {
        line = blank(source, answer, line);
      }
      Format opening = piece == null ? Format.openingAt(source, line) : null;
      if (opening == Format.MAIL) {
        break;
      } else if (opening != null && !opening.endMarker.isEmpty()) {
        piece = opening;
      } else if (piece == null && !isHunkLine(source, line)) {
        fence = fence.isEmpty() ? Fences.marks(text) : Fences.closes(text, fence) ? "" : fence;
      }
    }
  }

  static boolean isClosingTag(String text) {
    return !text.contains("`") && TAGS.stream().anyMatch(tag -> text.contains("</" + tag + ">"));
  }

  /** Empties the reasoning that a tag on this line opens or closes, and returns its last line. */
  private static int blank(Source source, Lines answer, int line) {
    String text = source.line(line).strip();
    for (String tag : TAGS) {
      String close = "</" + tag + ">";
      boolean opens = text.startsWith("<" + tag + ">");
      if (opens || text.startsWith(close) || text.endsWith(close)) {
        int last = source.find(line, it -> it.contains(close));
        if (last == source.size()) {
          throw source.error(
              line,
              "the reply is truncated: it stops inside its reasoning",
              "Close that with " + close + ", and give the patch below it.");
        }
        // Many servers leave out the opening tag, as it was the end of their prompt.
        int first = opens ? line : 0;
        answer.splice(first, last, Collections.nCopies(last - first, ""));
        answer.set(last, source.line(last).split(close, 2)[1]);
        return last;
      }
    }
    return line;
  }

  private static boolean isHunkLine(Source source, int line) {
    return line > 0 && Hunk.isMarked(source.line(line));
  }
}
