package dev.edith.patch.envelope;

import dev.edith.change.Draft;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.patch.Hunk;
import dev.edith.patch.HunkHeader;
import dev.edith.patch.LineParser;
import dev.edith.patch.Opening;
import dev.edith.patch.Operations;
import dev.edith.patch.Patcher;
import dev.edith.patch.match.Placer;
import dev.edith.text.Lines;
import dev.edith.text.Location;
import dev.edith.text.NearMiss;
import dev.edith.text.Problem;
import dev.edith.text.Spaces;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Reads an envelope: files to add, update, move and delete, with hunks placed by their content. */
public final class EnvelopeParser extends LineParser {
  public static final String BEGIN = "*** Begin Patch";
  public static final String END = "*** End Patch";
  public static final String ADD = "*** Add File:";
  public static final String UPDATE = "*** Update File:";
  public static final String DELETE = "*** Delete File:";
  public static final String MOVE = "*** Move to:";
  public static final String END_OF_FILE = "*** End of File";

  private static final String MARKERS =
      "A file starts with '" + ADD + "', '" + UPDATE + "' or '" + DELETE + "' and its path.";

  private final Opening opening;
  private final int end;

  /** The indent of the current file's marker. */
  private int padding;

  public EnvelopeParser(Opening opening) {
    super(opening.source(), opening.line() + 1);
    this.opening = opening;
    this.end = findEnd();
  }

  public static boolean namesFile(String marker) {
    return marker.startsWith(UPDATE) || marker.startsWith(ADD) || marker.startsWith(DELETE);
  }

  public Opening.Reading read() {
    line = opening.line() + 1;
    List<Operations> operations = new ArrayList<>();
    while (skipBlank(end)) {
      Location at = here();
      Operations operation = operation();
      operations.add(patcher -> patcher.attempt(at, () -> operation.applyTo(patcher)));
    }
    if (operations.isEmpty()) {
      throw error("the patch is empty", MARKERS);
    }
    return opening.read(Operations.inOrder(operations), end + 1);
  }

  /** An indented end marker may also be context, so one in the first column goes first. */
  private int findEnd() {
    int padded = -1;
    for (; line < source.size(); line++) {
      boolean indented = Spaces.indentEnd(text()) > 0;
      if (trimmed().equals(BEGIN) && (!indented || padded >= 0)) {
        break;
      } else if (trimmed().equals(END) && !indented) {
        return line;
      }
      padded = trimmed().equals(END) ? line : padded;
    }
    if (padded < 0) {
      throw unended(END);
    }
    return padded;
  }

  private Operations operation() {
    padding = Spaces.indentEnd(text());
    if (trimmed().startsWith(ADD)) {
      String path = path(ADD);
      List<String> content = content('+', "Add File");
      return patcher -> patcher.add(patcher.draft().locate(path), content);
    } else if (trimmed().startsWith(DELETE)) {
      String path = path(DELETE);
      List<String> content = content('-', "Delete File");
      return patcher -> delete(patcher, path, content);
    } else if (trimmed().startsWith(UPDATE)) {
      return update(here(), path(UPDATE));
    }
    throw trimmed().startsWith(MOVE)
        ? unprefixed(trimmed())
        : error("this line starts no file operation", MARKERS);
  }

  private String path(String marker) {
    String path = Spaces.trim(trimmed().substring(marker.length()));
    if (path.isEmpty()) {
      throw error("the path is missing", "Write it after the colon.");
    }
    return opening.path(path, source.at(line++, 0));
  }

  private List<String> content(char prefix, String operation) {
    List<String> lines = new ArrayList<>();
    int kept = 0;
    for (; line < end && !trimmed().startsWith("*** "); line++) {
      if (!text().isBlank() && text().charAt(0) != prefix) {
        String hint = "Start each line under '" + operation + "' with " + prefix + ".";
        throw error("this line lacks its prefix", hint);
      }
      lines.add(text().isBlank() ? "" : text().substring(1));
      kept = text().isBlank() ? kept : lines.size();
    }
    skipEndOfFile();
    return lines.subList(0, kept);
  }

  private Operations update(Location at, String path) {
    int first = line;
    String moveTo = skipBlank(end) && trimmed().startsWith(MOVE) ? path(MOVE) : null;
    line = moveTo == null ? first : line;
    List<Hunk> hunks = new ArrayList<>();
    HunkHeader header = HunkHeader.NONE;
    while (line < end && (trimmed().equals(END_OF_FILE) || !endsHunk())) {
      Location start = here();
      if (text().startsWith("@@")) {
        header = header.and(HunkHeader.of(source.line(line++), start));
      }
      List<String> marked = hunkLines();
      boolean atEnd = skipEndOfFile();
      if (!marked.isEmpty()) {
        hunks.add(Hunk.of(start, header.endingFile(atEnd), marked));
        header = HunkHeader.NONE;
      }
    }
    if (!header.anchors().isEmpty()) {
      throw Problem.syntax(
          header.anchors().get(0).at(),
          "no hunk follows this anchor",
          "Add its lines, or remove it.");
    } else if (hunks.isEmpty() && moveTo == null) {
      throw Problem.syntax(
          at, "this update has neither a hunk nor a move", "Add @@ and the lines that change.");
    }
    hunks.sort(Comparator.comparing(EnvelopeParser::appends));
    return moveTo == null
        ? patcher -> edit(patcher, path, hunks)
        : patcher -> editAndMove(patcher, path, moveTo, hunks);
  }

  /** What goes to the end of the file goes below what other hunks add after its last line. */
  private static boolean appends(Hunk added) {
    return added.before().isEmpty()
        && (added.header().anchors().isEmpty() || added.header().atEnd());
  }

  private List<String> hunkLines() {
    List<String> marked = new ArrayList<>();
    int kept = 0;
    for (; line < end && !text().startsWith("@@") && !endsHunk(); line++) {
      if (!text().isEmpty() && !Hunk.isMarked(text())) {
        throw unprefixed(text());
      }
      marked.add(text().isEmpty() ? " " : text());
      kept = text().isEmpty() ? kept : marked.size();
    }
    return marked.subList(0, kept);
  }

  /** After a space, a marker is context, unless the markers of this patch are padded just so. */
  private boolean endsHunk() {
    return (namesFile(trimmed()) || trimmed().equals(END_OF_FILE))
        && (!text().startsWith(" ") || Spaces.indentEnd(text()) == padding);
  }

  private Problem unprefixed(String text) {
    if (text.startsWith(MOVE)) {
      return error("this move is out of place", "Put it directly after its '" + UPDATE + "' line.");
    } else if (text.startsWith("*** ")) {
      return error("this is no marker that an envelope has", MARKERS);
    } else if (text.startsWith("\\ ")) {
      return error("an envelope cannot speak of the final newline", "Remove this line.");
    }
    return Hunk.unprefixed(source, line);
  }

  private boolean skipEndOfFile() {
    boolean found = line < end && trimmed().equals(END_OF_FILE);
    line += found ? 1 : 0;
    return found;
  }

  /** The content is checked unless it is empty. */
  private static void delete(Patcher patcher, String path, List<String> content) {
    Draft draft = patcher.draft();
    TreePath file = draft.locate(path);
    if (draft.type(file) == Tree.Type.ABSENT) {
      patcher.absent(file);
      return;
    }
    List<String> lines = content.isEmpty() ? content : draft.text(draft.resolve(path));
    if (!lines.equals(content)) {
      String counts = "Lines in the file: " + lines.size() + "; listed: " + content.size() + ".";
      throw NearMiss.notFound(
              file + " does not hold just these lines", file.toString(), lines, 0, content)
          .details(lines.size() == content.size() ? List.of() : List.of(counts))
          .hint("List the whole file, or no lines at all.");
    }
    patcher.delete("delete", file);
  }

  private static void editAndMove(Patcher patcher, String path, String moveTo, List<Hunk> hunks) {
    Draft draft = patcher.draft();

    TreePath from = draft.locate(path);
    TreePath to = draft.locate(moveTo);
    if (draft.type(from) == Tree.Type.ABSENT && draft.find(to) != null) {
      patcher.present(Draft.missing(from));
      edit(patcher, moveTo, hunks);
    } else {
      edit(patcher, path, hunks);
      draft.move(from, to);
      patcher.fitsIf(!from.equals(to));
      patcher.log("move", from, 0, 0, from.equals(to) ? "no change" : "to " + to);
    }
  }

  private static void edit(Patcher patcher, String path, List<Hunk> hunks) {
    if (!hunks.isEmpty()) {
      TreePath file = patcher.draft().resolve(path);
      Lines lines = patcher.draft().text(file);
      Placer placer = new Placer(patcher, file.toString(), lines, Placer.Origin.ENVELOPE);
      placer.locate(hunks, patcher.options().exact()).forEach(placer::plan);
      lines.setFinalNewline(lines.finalNewline() || lines.isEmpty());
      placer.apply();
    }
  }
}
