package dev.edith.patch.searchreplace;

import dev.edith.change.TreePath;
import dev.edith.patch.Fences;
import dev.edith.patch.FileLabel;
import dev.edith.patch.Margin;
import dev.edith.patch.PatchHeader;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * What the lines above a block say of its file. Whether a word is a name or prose can depend on
 * what files there are, so this only collects the evidence.
 *
 * @param start the index of the first of these lines
 * @param name the path that the nearest text would be, or empty
 * @param words the paths that this text may mention, if it is a sentence
 */
public record BlockHeading(int start, String name, Certainty certainty, List<String> words) {
  public enum Certainty {
    /** It is a name even if there is no such file. */
    NAME,
    /** It is a name only if there is such a file, as with "Makefile:" and "Then:". */
    IF_EXISTS
  }

  private static final int MOST_LINES = 8;

  /** Reads upwards from a block's first line, as far as a block before it. */
  public static BlockHeading above(Source source, int opening, UnaryOperator<String> paths) {
    int start = opening;
    String text = "";
    for (int line = opening - 1; line >= Math.max(0, opening - MOST_LINES); line--) {
      String next = Margin.trim(source.line(line));
      String tagged = between(next, "<path>", "</path>");
      String info = Fences.marks(next).isEmpty() ? "" : nameInFence(Fences.info(next));
      if (!tagged.isEmpty() || !info.isEmpty()) {
        return named(top(source, line), paths.apply(tagged.isEmpty() ? info : tagged));
      }
      if (Marker.REPLACE.is(next) || PatchHeader.fieldOf(next) != null) {
        break;
      }
      if (next.isEmpty() || isTag(next) || !Fences.marks(next).isEmpty()) {
        continue;
      }
      if (text.isEmpty()) {
        start = line;
        text = next;
      }
      String name = FileLabel.bare(next);
      boolean plainWord =
          line == start
              && name.indexOf(' ') < 0
              && Character.isLetterOrDigit(next.charAt(next.length() - 1));
      // A fence that was copied from a rendered page has left its language behind.
      plainWord &= line == 0 || !FileLabel.isPath(FileLabel.bare(source.line(line - 1)));
      boolean quoted = next.contains("`" + name + "`") && line == start;
      // As in aider, a line of prose may stand between the name and its block.
      if (FileLabel.isPath(name) || plainWord || quoted || (line == start && isSpacedPath(name))) {
        return named(line, paths.apply(name));
      }
      if (line < start) {
        break;
      }
    }
    return new BlockHeading(
        start, quietly(paths, FileLabel.bare(text)), Certainty.IF_EXISTS, words(text, paths));
  }

  private static BlockHeading named(int start, String name) {
    return new BlockHeading(start, name, Certainty.NAME, List.of());
  }

  /** The first of the tags that lead up to a path. */
  private static int top(Source source, int line) {
    int top = line;
    while (top > 0
        && isTag(Margin.trim(source.line(top - 1)))
        && !source.line(top - 1).contains("</")) {
      top--;
    }
    return top;
  }

  private static List<String> words(String sentence, UnaryOperator<String> paths) {
    List<String> words = new ArrayList<>();
    if (!sentence.isEmpty()) {
      for (String word : sentence.split("[\\s`*\"'(),;:!?]+|\\.(\\s|$)", -1)) {
        words.add(quietly(paths, word));
      }
    }
    words.removeIf(String::isEmpty);
    return List.copyOf(words);
  }

  /** Prose need not make a path. */
  private static String quietly(UnaryOperator<String> paths, String word) {
    try {
      return word.isEmpty() ? "" : TreePath.of(paths.apply(word)).toString();
    } catch (Problem noPath) {
      return "";
    }
  }

  /** As in "docs/first steps.md". */
  private static boolean isSpacedPath(String name) {
    int space = name.indexOf(' ');
    return space > 0
        && name.lastIndexOf('/', space) > 0
        && FileLabel.isPath(name.replace(' ', '_'))
        && name.lastIndexOf('.') > name.lastIndexOf(' ');
  }

  /** As in {@code ```src/a.py}, {@code ```python:a.py} and {@code ```python title="a.py"}. */
  private static String nameInFence(String info) {
    int start =
        Math.max(info.lastIndexOf(':'), Math.max(info.lastIndexOf('='), info.lastIndexOf(' ')));
    String name = FileLabel.bare(info.substring(start + 1));
    return FileLabel.isPath(name) ? name : "";
  }

  /** A tag may stand for a fence, with a language after it, as in {@code <source>python}. */
  private static boolean isTag(String text) {
    boolean closed = text.endsWith(">") || (text.contains(">") && !text.contains(" "));
    return text.startsWith("<") && closed && !text.startsWith("<!--");
  }

  private static String between(String text, String open, String close) {
    int start = text.indexOf(open);
    int end = start < 0 ? -1 : text.indexOf(close, start);
    return end < 0 ? "" : text.substring(start + open.length(), end).strip();
  }
}
