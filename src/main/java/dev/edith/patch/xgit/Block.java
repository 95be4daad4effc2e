package dev.edith.patch.xgit;

import dev.edith.patch.Format;
import dev.edith.patch.Margin;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import dev.edith.text.Spelling;
import dev.edith.text.Typography;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The frame of one instruction, whose content runs from line index {@code from} to {@code to}. */
record Block(Source source, Location at, String name, String path, int from, int to) {
  private static final String FENCE = "===";
  private static final String SHAPE = "A block opens with === instruction: \"path\" ===.";

  private static final String INSTRUCTIONS =
      "line.insert_before, line.insert_block_before, line.insert, line.insert_after,"
          + " line.insert_block_after, line.append, line.replace_line, line.replace,"
          + " line.replace_block, line.delete_line, line.delete, line.delete_block, block.replace,"
          + " block.delete, file.write, file.append, file.prepend, file.delete, file.move, file.chmod,"
          + " file.eol, file.binary, file.image, git.diff, git.revert, git.tag, git.commit, git.reset";
  private static final List<String> NAMES = List.of(INSTRUCTIONS.split(", "));

  /** Whether the line is meant as a block's first, however wrong the rest of it is. */
  static boolean opens(String line) {
    if (!line.startsWith(FENCE)) {
      return false;
    }
    String name = nameIn(line);
    return name.matches("(line|block|git)\\..*")
        || (name.startsWith("file.") && line.contains("\""))
        || NAMES.contains(name)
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
    if (!NAMES.contains(name)) {
      Optional<String> guess = Spelling.nearest(name, NAMES).map(it -> "Did you mean " + it + "?");
      throw Problem.syntax(
          at,
          "'" + name + "' is no XGit instruction",
          guess.orElse("They are " + INSTRUCTIONS + "."));
    }
    String path = name.startsWith("git.") ? "" : unquote(Margin.trim(quoted), at);
    return new Block(source, at, name, path, line + 1, end(source, line));
  }

  /** Whether a body cannot hold the line, since it would be read as part of the frame. */
  private static boolean isFrame(String line) {
    String text = line.startsWith(FENCE) ? Margin.trim(line) : "";
    return text.equals(XgitFormat.END)
        || text.equals(XgitFormat.EOF)
        || (opens(text) && text.endsWith(FENCE) && text.contains("\""));
  }

  /** All of the content, for an instruction without parameters. */
  List<String> body() {
    if (from == to) {
      throw noBody();
    }
    return List.copyOf(source.lines().subList(from, to));
  }

  Problem noBody() {
    return error(
        name + " needs a body",
        "Put it on the lines below this one. To make an empty file, use git.diff.");
  }

  Problem error(String message, String hint) {
    return Problem.syntax(at, message, hint);
  }

  private static int end(Source source, int opening) {
    int line = source.find(opening + 1, Block::isFrame);
    if (Margin.trim(source.lineOrEmpty(line)).equals(XgitFormat.END)) {
      return line;
    }
    String hint = "Close it with " + XgitFormat.END + " in the first column.";
    throw Format.unclosed(source, opening, line, hint);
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
