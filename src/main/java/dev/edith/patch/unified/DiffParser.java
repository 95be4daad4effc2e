package dev.edith.patch.unified;

import dev.edith.patch.Margin;
import dev.edith.patch.PatchOptions;
import dev.edith.patch.unified.DiffPaths.Side;
import dev.edith.patch.unified.FileDiff.Kind;
import dev.edith.text.Limits;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import dev.edith.text.Warning;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads the files of a diff, for as long as they follow one another. JGit's parser is of no use
 * here: it trusts each hunk's counts, and skips the lines that it does not understand.
 */
final class DiffParser {
  private static final String GIT = "diff --git ";

  private final Source source;
  private final boolean closed;
  private final PatchOptions options;
  private final List<FileDiff> files = new ArrayList<>();
  private final List<Warning> warnings = new ArrayList<>();
  private int binaryBytesLeft = Limits.FILE_BYTES;
  private int line;

  DiffParser(Source source, int from, boolean closed, PatchOptions options) {
    this.options = options;
    this.source = source;
    this.line = from;
    this.closed = closed;
  }

  /** Whether the part of a diff about one file starts here, at whatever indent. */
  static boolean startsFile(Source source, int line) {
    String text = trimmed(source, line);
    if (text.startsWith("diff ")) {
      return text.startsWith(GIT) || isCombined(text) || startsNames(source, line + 1);
    }
    if (text.startsWith("Index: ")) {
      return trimmed(source, line + 1).startsWith("=====");
    }
    if (isOnlyIn(text)) {
      return trimmed(source, line + 1).startsWith("diff ");
    }
    return saysDiffer(text) || startsNames(source, line);
  }

  static boolean startsNames(Source source, int line) {
    return trimmed(source, line).startsWith("--- ") && trimmed(source, line + 1).startsWith("+++ ");
  }

  UnifiedFormat.Diff read() {
    int end = line;
    int gap = -1;
    while (line < source.size() && (startsFile(source, line) || isOnlyIn(text()))) {
      boolean afterText = !files.isEmpty() && files.get(files.size() - 1).binary() == null;
      gap = gap < 0 && line > end && afterText ? line : gap;
      int start = line;
      try {
        readFile();
      } catch (Problem problem) {
        throw problem.at(source.at(start, 0));
      }
      end = line;
      skipBlankLines();
    }
    return new UnifiedFormat.Diff(new DiffChange(files, warnings, options), files.size(), end, gap);
  }

  private void readFile() {
    Location at = source.at(line, 0);
    String text = trimmed(source, line);
    if (isCombined(text)) {
      throw Problem.syntax(
          at, "the combined diff of a merge cannot be applied", "Diff it against one parent.");
    } else if (saysDiffer(text)) {
      throw DiffChange.dataLeftOut("a binary file").at(at);
    } else if (isOnlyIn(text)) {
      warnings.add(new Warning(at, "the diff leaves this file out; diff -N would include it"));
      line++;
    } else if (text.startsWith("Index: ")) {
      line = Subversion.afterIndex(source, line, warnings);
    } else if (text.startsWith(GIT)) {
      String names =
          source.line(line++).substring(source.line(line - 1).indexOf(GIT) + GIT.length());
      GitHeader header = new GitHeader();
      while (line < source.size() && header.offer(text(), source.at(line, 0))) {
        line++;
      }
      files.add(content(at, header, names));
    } else {
      line += text.startsWith("diff ") ? 1 : 0;
      files.add(content(at, new GitHeader(), ""));
    }
  }

  /** Reads on from the end of the header lines. A plain diff has no {@code gitNames}. */
  private FileDiff content(Location at, GitHeader header, String gitNames) {
    List<String> names = List.of();
    List<TextHunk> hunks = List.of();
    BinaryHunk binary = null;
    Supplier<BinaryHunk> undoing = null;
    boolean properties = false;
    boolean leftOut = saysDiffer(text());
    if (startsNames(source, line)) {
      Side old = Side.parse(text().substring(Margin.width(text())));
      line++;
      Side now = Side.parse(text().substring(Margin.width(text())));
      line++;
      names =
          DiffPaths.candidates(old, now, gitNames.isEmpty() ? options.strip() : PatchOptions.GUESS);
      hunks = hunks(!gitNames.isEmpty());
      header.kind = header.kind == Kind.UPDATE ? plainKind(old, now, hunks) : header.kind;
      int below = Subversion.afterProperties(source, line, header, warnings);
      properties = below > line;
      line = below;
    } else if (text().startsWith("@@")) {
      hunks = hunks(true);
    } else if (text().stripTrailing().equals("GIT binary patch")) {
      binary = binary(header, at);
      undoing = undoing();
    } else if (leftOut) {
      line++;
    }
    boolean bare = hunks.isEmpty() && binary == null && !leftOut && !properties;
    if (bare && (gitNames.isEmpty() || !header.needsNoContent() || text().startsWith("--- "))) {
      throw Problem.syntax(
          source.at(line, 0),
          "the patch is truncated: this file's hunks are missing",
          "After the lines --- and +++, each hunk starts with @@ in the first column.");
    }
    List<String> paths = new ArrayList<>();
    for (String name : names(at, header, gitNames, names)) {
      paths.add(options.placed(gitNames.isEmpty() ? name : stripped(name, header, gitNames)));
    }
    return new FileDiff(
        at,
        header.kind,
        List.copyOf(paths),
        header.to.isEmpty() ? "" : options.placed(stripped(header.to, header, gitNames)),
        header.oldMode,
        header.newMode,
        header.oldId,
        header.newId,
        hunks,
        binary,
        undoing,
        leftOut);
  }

  /** A name from Git's headers has lost its {@code a/} or {@code b/}, which {@code -p} counts. */
  private String stripped(String name, GitHeader header, String gitNames) {
    if (options.strip() == PatchOptions.GUESS) {
      return name;
    }
    String first = header.from.isEmpty() ? name : header.from;
    boolean prefixed = !gitNames.startsWith(first + " ") && !DiffPaths.repeats(gitNames);
    return PatchOptions.stripped(name, Math.max(0, options.strip() - (prefixed ? 1 : 0)));
  }

  private static List<String> names(
      Location at, GitHeader header, String gitNames, List<String> fromSides) {
    boolean moves = header.kind == Kind.RENAME || header.kind == Kind.COPY;
    if (moves && (header.from.isEmpty() || header.to.isEmpty())) {
      throw Problem.syntax(
          at, "this rename or copy lacks a name", "It needs both a 'from' and a 'to' line.");
    }
    String shared = moves ? header.from : DiffPaths.shared(gitNames);
    shared = shared == null ? DiffPaths.shared(gitNames.stripTrailing()) : shared;
    if (shared == null && fromSides.isEmpty()) {
      throw Problem.syntax(
          at, "this header does not name one file", "Write it as diff --git a/path b/path.");
    }
    if (shared == null || moves || fromSides.isEmpty()) {
      return shared == null ? fromSides : List.of(shared);
    }
    for (String name : fromSides) {
      // Without prefixes, a side's name may have lost a folder that is called "a" or "b".
      if (name.equals(shared) || shared.endsWith("/" + name) || name.equals(shared.strip())) {
        return List.of(shared);
      }
    }
    throw Problem.syntax(
        at, "the lines --- and +++ name another file than this one", "Make the names agree.");
  }

  private static Kind plainKind(Side old, Side now, List<TextHunk> hunks) {
    if (hunks.size() != 1) {
      return now.name().equals("/dev/null")
          ? Kind.DELETE
          : hunks.isEmpty() && old.absent() ? Kind.ADD : Kind.UPDATE;
    }
    boolean fromNothing = hunks.get(0).hunk().before().isEmpty();
    // A file that is merely dated 1970 has lines on that side.
    if (old.absent() && (fromNothing || old.name().equals("/dev/null"))) {
      return Kind.ADD;
    }
    if (now.absent() && (hunks.get(0).hunk().after().isEmpty() || now.name().equals("/dev/null"))) {
      return Kind.DELETE;
    }
    return fromNothing && hunks.get(0).header().index() == 0 ? Kind.ADD_OR_UPDATE : Kind.UPDATE;
  }

  private List<TextHunk> hunks(boolean gitStyle) {
    List<TextHunk> hunks = new ArrayList<>();
    int end = line;
    for (skipBlankLines(); text().startsWith("@@"); skipBlankLines()) {
      HunkReader reader = new HunkReader(source, line, closed, gitStyle);
      hunks.add(reader.read());
      line = reader.end();
      end = line;
      // What the reader has left out of a hunk and still looks like one is spare context.
      while (text().startsWith(" ") && !startsFile(source, line)) {
        line++;
      }
    }
    line = end;
    return List.copyOf(hunks);
  }

  private BinaryHunk binary(GitHeader header, Location at) {
    if (header.oldId.isEmpty() && header.kind != Kind.ADD) {
      throw Problem.syntax(
          at, "a binary patch needs its index line", "Write it again with git diff --binary.");
    }
    BinaryHunk hunk = new BinaryHunk(source, line + 1, binaryBytesLeft);
    binaryBytesLeft -= hunk.size();
    line = hunk.end();
    skipBlankLines();
    return hunk;
  }

  /** The second hunk of a binary patch is for applying it in reverse. */
  private @Nullable Supplier<BinaryHunk> undoing() {
    int start = line;
    if (!BinaryHunk.startsAt(source, start)) {
      return null;
    }
    line = BinaryHunk.skip(source, start);
    return () -> new BinaryHunk(source, start, Limits.FILE_BYTES);
  }

  private void skipBlankLines() {
    line = source.skipBlank(Math.min(line, source.size()), source.size());
  }

  private String text() {
    return source.lineOrEmpty(line);
  }

  private static String trimmed(Source source, int line) {
    return Margin.trim(source.lineOrEmpty(line));
  }

  private static boolean isCombined(String text) {
    return text.startsWith("diff --cc ") || text.startsWith("diff --combined ");
  }

  private static boolean isOnlyIn(String text) {
    return text.startsWith("Only in ") && text.contains(": ");
  }

  private static boolean saysDiffer(String text) {
    return (text.startsWith("Binary files ") && text.stripTrailing().endsWith(" differ"))
        || text.startsWith("Cannot display: file marked as a binary type");
  }
}
