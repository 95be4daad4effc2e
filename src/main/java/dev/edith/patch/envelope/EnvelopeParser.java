package dev.edith.patch.envelope;

import static dev.edith.patch.envelope.EnvelopeFormat.ADD;
import static dev.edith.patch.envelope.EnvelopeFormat.DELETE;
import static dev.edith.patch.envelope.EnvelopeFormat.END_OF_FILE;
import static dev.edith.patch.envelope.EnvelopeFormat.MOVE;
import static dev.edith.patch.envelope.EnvelopeFormat.UPDATE;

import dev.edith.patch.Format.Opening;
import dev.edith.patch.Hunk;
import dev.edith.patch.Margin;
import dev.edith.patch.envelope.FileOperation.Anchor;
import dev.edith.patch.envelope.FileOperation.Chunk;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import dev.edith.text.Typography;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;

/** Reads the file operations between an envelope's markers. */
final class EnvelopeParser {
  /** A line in a hunk of this file that is either context or a padded marker. */
  record Doubt(int line, String path) {}

  private static final String MARKERS =
      "A file starts with '" + ADD + "', '" + UPDATE + "' or '" + DELETE + "' and its path.";

  private final Opening opening;
  private final Source source;
  private final int end;
  private final IntPredicate isContext;
  private final List<Doubt> doubts = new ArrayList<>();
  private int line;

  /** The predicate settles each doubt, by the index of its line. */
  EnvelopeParser(Opening opening, int end, IntPredicate isContext) {
    this.opening = opening;
    this.source = opening.source();
    this.line = opening.line() + 1;
    this.end = end;
    this.isContext = isContext;
  }

  List<FileOperation> read() {
    List<FileOperation> operations = new ArrayList<>();
    for (skipBlankLines(); line < end; skipBlankLines()) {
      operations.add(operation());
    }
    if (operations.isEmpty()) {
      throw Problem.syntax(here(), "the patch is empty", MARKERS);
    }
    return List.copyOf(operations);
  }

  List<Doubt> doubts() {
    return List.copyOf(doubts);
  }

  private FileOperation operation() {
    Location at = here();
    if (marker().startsWith(ADD)) {
      return new FileOperation.Add(at, path(ADD), content('+', "Add File"));
    } else if (marker().startsWith(DELETE)) {
      return new FileOperation.Delete(at, path(DELETE), content('-', "Delete File"));
    } else if (marker().startsWith(UPDATE)) {
      return update(at, path(UPDATE));
    } else if (marker().startsWith(MOVE)) {
      throw Problem.syntax(
          at, "this move is out of place", "Put it directly after its '" + UPDATE + "' line.");
    }
    throw Problem.syntax(at, "this line starts no file operation", MARKERS);
  }

  private String path(String marker) {
    String path = Margin.trim(marker().substring(marker.length()));
    if (path.isEmpty()) {
      throw Problem.syntax(here(), "the path is missing", "Write it after the colon.");
    }
    return opening.path(path, source.at(line++, 0));
  }

  private List<String> content(char prefix, String operation) {
    List<String> lines = new ArrayList<>();
    int kept = 0;
    for (; line < end && !marker().startsWith("*** "); line++) {
      String text = source.line(line);
      if (text.isBlank()) {
        lines.add("");
      } else if (text.charAt(0) == prefix) {
        lines.add(text.substring(1));
        kept = lines.size();
      } else {
        throw Problem.syntax(
            here(),
            "this line lacks its prefix",
            "Start each line under '" + operation + "' with " + prefix + ".");
      }
    }
    skip(END_OF_FILE);
    return List.copyOf(lines.subList(0, kept));
  }

  private FileOperation update(Location at, String path) {
    int first = line;
    skipBlankLines();
    String moveTo = line < end && marker().startsWith(MOVE) ? path(MOVE) : null;
    line = moveTo == null ? first : line;
    List<Chunk> chunks = new ArrayList<>();
    List<Anchor> anchors = new ArrayList<>();
    while (line < end && (marker().equals(END_OF_FILE) || !endsHunk(path))) {
      Location start = here();
      if (source.line(line).startsWith("@@")) {
        readAnchor(anchors);
      }
      List<String> marked = hunkLines(path);
      boolean atEnd = skip(END_OF_FILE);
      if (!marked.isEmpty()) {
        chunks.add(new Chunk(List.copyOf(anchors), Hunk.of(start, marked), atEnd));
        anchors.clear();
      }
    }
    if (!anchors.isEmpty()) {
      throw Problem.syntax(
          anchors.get(0).at(), "no hunk follows this anchor", "Add its lines, or remove it.");
    }
    if (chunks.isEmpty() && moveTo == null) {
      throw Problem.syntax(
          at, "this update has neither a hunk nor a move", "Add @@ and the lines that change.");
    }
    return new FileOperation.Update(at, path, moveTo, List.copyOf(chunks));
  }

  private void readAnchor(List<Anchor> anchors) {
    String text = Margin.trim(source.line(line).substring(2));
    int close = text.indexOf("@@");
    String numbers = close < 0 ? text : text.substring(0, close);
    if (areLineNumbers(numbers) || (close >= 0 && numbers.replace(".", "").isBlank())) {
      text = close < 0 ? "" : text.substring(close + 2);
    } else if (text.endsWith(" @@")) {
      text = text.substring(0, text.length() - 2);
    }
    if (!text.isBlank()) {
      anchors.add(new Anchor(here(), text.strip()));
    }
    line++;
  }

  private static boolean areLineNumbers(String text) {
    for (int i = 0; i < text.length(); i++) {
      if ("-+, 0123456789".indexOf(text.charAt(i)) < 0) {
        return false;
      }
    }
    return text.startsWith("-") && text.contains(" +");
  }

  private List<String> hunkLines(String path) {
    List<String> marked = new ArrayList<>();
    int kept = 0;
    for (; line < end && !source.line(line).startsWith("@@") && !endsHunk(path); line++) {
      String text = source.line(line);
      if (text.isEmpty()) {
        marked.add(" ");
      } else if (" +-".indexOf(text.charAt(0)) >= 0) {
        marked.add(text);
        kept = marked.size();
      } else {
        throw unprefixed(text);
      }
    }
    return marked.subList(0, kept);
  }

  private boolean endsHunk(String path) {
    String text = source.line(line);
    if (text.isEmpty() || text.charAt(0) == '+' || text.charAt(0) == '-') {
      return false;
    }
    if (!EnvelopeFormat.namesFile(marker()) && !marker().equals(END_OF_FILE)) {
      return false;
    }
    if (text.charAt(0) != ' ') {
      return true;
    }
    if (doubts.isEmpty() || doubts.get(doubts.size() - 1).line() != line) {
      doubts.add(new Doubt(line, path));
    }
    return !isContext.test(line);
  }

  private Problem unprefixed(String text) {
    if (text.startsWith(MOVE)) {
      return Problem.syntax(
          here(), "this move is out of place", "Put it directly after its '" + UPDATE + "' line.");
    } else if (text.startsWith("*** ")) {
      return Problem.syntax(here(), "this is no marker that an envelope has", MARKERS);
    } else if (text.startsWith("\\ ")) {
      return Problem.syntax(
          here(), "an envelope cannot speak of the final newline", "Remove this line.");
    }
    boolean typographic = Typography.plain(text.charAt(0)) != text.charAt(0);
    return Problem.syntax(
        here(),
        typographic
            ? "this line starts with a no-break space or typographic punctuation"
            : "this line of the hunk has no prefix",
        "Start it with a plain space to keep it, - to remove it, or + to add it.");
  }

  private boolean skip(String marker) {
    boolean found = line < end && marker().equals(marker);
    line += found ? 1 : 0;
    return found;
  }

  private void skipBlankLines() {
    while (line < end && source.line(line).isBlank()) {
      line++;
    }
  }

  private String marker() {
    return Margin.trim(source.line(line));
  }

  private Location here() {
    return source.at(line, 0);
  }
}
