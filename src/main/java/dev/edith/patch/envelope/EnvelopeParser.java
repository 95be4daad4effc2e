package dev.edith.patch.envelope;

import static dev.edith.patch.envelope.EnvelopeFormat.ADD;
import static dev.edith.patch.envelope.EnvelopeFormat.DELETE;
import static dev.edith.patch.envelope.EnvelopeFormat.END_OF_FILE;
import static dev.edith.patch.envelope.EnvelopeFormat.MOVE;
import static dev.edith.patch.envelope.EnvelopeFormat.UPDATE;

import dev.edith.patch.Format.Opening;
import dev.edith.patch.Hunk;
import dev.edith.patch.Margin;
import dev.edith.patch.match.HunkHeader;
import dev.edith.patch.match.Placer.Request;
import dev.edith.patch.match.Position;
import dev.edith.patch.match.Position.Anchor;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import dev.edith.text.Typography;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Reads the file operations between an envelope's markers. */
final class EnvelopeParser {
  private static final String MARKERS =
      "A file starts with '" + ADD + "', '" + UPDATE + "' or '" + DELETE + "' and its path.";

  private final Opening opening;
  private final Source source;
  private final int end;
  private int line;

  /** The indent of the current file's marker. */
  private int padding;

  EnvelopeParser(Opening opening, int end) {
    this.opening = opening;
    this.source = opening.source();
    this.line = opening.line() + 1;
    this.end = end;
  }

  List<FileOperation> read() {
    List<FileOperation> operations = new ArrayList<>();
    for (line = source.skipBlank(line, end); line < end; line = source.skipBlank(line, end)) {
      operations.add(operation());
    }
    if (operations.isEmpty()) {
      throw Problem.syntax(here(), "the patch is empty", MARKERS);
    }
    return List.copyOf(operations);
  }

  private FileOperation operation() {
    Location at = here();
    padding = Margin.width(source.line(line));
    if (marker().startsWith(ADD)) {
      return new FileOperation.Add(at, path(ADD), content('+', "Add File"));
    } else if (marker().startsWith(DELETE)) {
      return new FileOperation.Delete(at, path(DELETE), content('-', "Delete File"));
    } else if (marker().startsWith(UPDATE)) {
      return update(at, path(UPDATE));
    }
    throw marker().startsWith(MOVE)
        ? unprefixed(marker())
        : Problem.syntax(at, "this line starts no file operation", MARKERS);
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
    line = source.skipBlank(line, end);
    String moveTo = line < end && marker().startsWith(MOVE) ? path(MOVE) : null;
    line = moveTo == null ? first : line;
    List<Request> hunks = new ArrayList<>();
    List<Anchor> anchors = new ArrayList<>();
    HunkHeader header = HunkHeader.NONE;
    while (line < end && (marker().equals(END_OF_FILE) || !endsHunk())) {
      Location start = here();
      if (source.line(line).startsWith("@@")) {
        HunkHeader read = HunkHeader.of(source.line(line++));
        header = read.numbered() ? read : header;
        anchors.addAll(read.anchors(start));
      }
      List<String> marked = hunkLines();
      boolean atEnd = skip(END_OF_FILE);
      if (!marked.isEmpty()) {
        hunks.add(
            new Request(
                Hunk.of(start, marked),
                header.position(List.copyOf(anchors), atEnd, Position.Origin.ENVELOPE)));
        anchors.clear();
        header = HunkHeader.NONE;
      }
    }
    if (!anchors.isEmpty()) {
      throw Problem.syntax(
          anchors.get(0).at(), "no hunk follows this anchor", "Add its lines, or remove it.");
    }
    if (hunks.isEmpty() && moveTo == null) {
      throw Problem.syntax(
          at, "this update has neither a hunk nor a move", "Add @@ and the lines that change.");
    }
    // What goes to the end of the file goes below what other hunks add after its last line.
    hunks.sort(
        Comparator.comparing(
            it ->
                it.hunk().before().isEmpty()
                    && (it.position().anchors().isEmpty() || it.position().atEnd())));
    return new FileOperation.Update(at, path, moveTo, List.copyOf(hunks));
  }

  private List<String> hunkLines() {
    List<String> marked = new ArrayList<>();
    int kept = 0;
    for (; line < end && !source.line(line).startsWith("@@") && !endsHunk(); line++) {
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

  /** After a space, a marker is context, unless the markers of this patch are padded just so. */
  private boolean endsHunk() {
    String text = source.line(line);
    return (EnvelopeFormat.namesFile(marker()) || marker().equals(END_OF_FILE))
        && (text.charAt(0) != ' ' || Margin.width(text) == padding);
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

  private String marker() {
    return Margin.trim(source.line(line));
  }

  private Location here() {
    return source.at(line, 0);
  }
}
