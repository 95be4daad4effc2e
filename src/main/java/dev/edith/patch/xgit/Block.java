package dev.edith.patch.xgit;

import dev.edith.patch.Margin;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import dev.edith.text.Typography;
import java.util.List;
import java.util.Locale;

/** The frame of one instruction, whose content runs from line index {@code from} to {@code to}. */
record Block(Source source, Location at, String name, String path, int from, int to) {
  private static final String FENCE = "===";
  private static final String SHAPE = "A block opens with === instruction: \"path\" ===.";

  /** Whether the line is meant as a block's first, however wrong the rest of it is. */
  static boolean opens(String line) {
    if (!line.startsWith(FENCE)) {
      return false;
    }
    String name = nameIn(line);
    return name.startsWith("line.")
        || name.startsWith("block.")
        || (name.startsWith("file.") && line.contains("\""))
        || name.startsWith("git.")
        || XgitInstructions.NAMES.contains(name)
        || (name.contains(".") && line.contains(": \"") && line.endsWith(FENCE));
  }

  /** Reads the block that opens at a line. */
  static Block read(Source source, int line) {
    Location at = source.at(line, 0);
    String text = Margin.trim(source.line(line));
    String name = nameIn(text);
    if (!text.startsWith(FENCE) || name.isEmpty() || text.equals(XgitFormat.END)) {
      throw Problem.syntax(
          at,
          "this text stands between blocks",
          SHAPE + " The patch closes with " + XgitFormat.EOF + ".");
    }
    String rest = Margin.trim(Margin.trim(text.substring(FENCE.length())).substring(name.length()));
    if (!rest.endsWith(FENCE)) {
      throw Problem.syntax(at, "this line lacks its closing " + FENCE, SHAPE);
    }
    String quoted = rest.substring(rest.startsWith(":") ? 1 : 0, rest.length() - FENCE.length());
    XgitInstructions.requireKnown(name, at);
    String path = name.startsWith("git.") ? "" : unquote(Margin.trim(quoted), at);
    return new Block(source, at, name, path, line + 1, end(source, line));
  }

  /** Whether a body cannot hold the line, since it would be read as part of the frame. */
  static boolean isFrame(String line) {
    if (!line.startsWith(FENCE)) {
      return false;
    }
    String text = Margin.trim(line);
    return text.equals(XgitFormat.END)
        || text.equals(XgitFormat.EOF)
        || (opens(text) && text.endsWith(FENCE) && text.contains("\""));
  }

  /** The same block, about another path. */
  Block about(String other) {
    return new Block(source, at, name, other, from, to);
  }

  List<String> lines(int start) {
    return List.copyOf(source.lines().subList(start, to));
  }

  private static int end(Source source, int opening) {
    int line = opening + 1;
    while (line < source.size() && !isFrame(source.line(line))) {
      line++;
    }
    if (line < source.size() && Margin.trim(source.line(line)).equals(XgitFormat.END)) {
      return line;
    }
    throw Problem.syntax(
        source.at(opening, 0),
        line == source.size()
            ? "the patch is truncated: this block is not closed"
            : "this block is not closed before line " + source.at(line, 0).line(),
        "Close it with " + XgitFormat.END + " in the first column.");
  }

  private static String nameIn(String line) {
    String text = Margin.trim(line.substring(Math.min(FENCE.length(), line.length())));
    return text.split("[^\\w.-]", 2)[0].toLowerCase(Locale.ROOT);
  }

  private static String unquote(String text, Location at) {
    if (text.length() >= 2 && text.startsWith("\"") && text.endsWith("\"")) {
      return text.substring(1, text.length() - 1);
    }
    boolean curly = Typography.plain(text).startsWith("\"") && !text.startsWith("\"");
    throw Problem.syntax(
        at, curly ? "this path is in curly quotes" : "the path must be in double quotes", SHAPE);
  }
}
