package dev.edith.patch.unified;

import dev.edith.patch.LineParser;
import dev.edith.patch.Opening;
import dev.edith.patch.PatchOptions;
import dev.edith.patch.unified.DiffPaths.Side;
import dev.edith.patch.unified.FileDiff.Kind;
import dev.edith.text.Limits;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import dev.edith.text.Spaces;
import dev.edith.text.Warning;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads the files of a diff, for as long as they follow one another. JGit's parser is of no use
 * here: it trusts each hunk's counts, and skips the lines that it does not understand.
 */
public final class DiffParser extends LineParser {
  /**
   * A diff, which ends before line index {@code end}.
   *
   * @param gap the first line at which a file follows an empty line, as none does in Git's output,
   *     or -1
   */
  public record Diff(DiffChange operations, int end, int gap) {}

  static final String WITH_DATA = "Write it again with git diff --binary.";
  private static final String GIT = "diff --git ";
  private static final Pattern GIT_HEADER =
      Pattern.compile(
          "((?:old|new|deleted file|new file) mode|(?:rename|copy) (?:from|to)|(?:dis)?similarity index|index) (.*)",
          Pattern.DOTALL);
  private static final Pattern INDEX = Pattern.compile("(.*?)\\.\\.(\\S*)(?: (.*))?");

  private final boolean closed;
  private final PatchOptions options;
  private final List<FileDiff> files = new ArrayList<>();
  private final List<Warning> warnings = new ArrayList<>();
  private int binaryBytesLeft = Limits.FILE_BYTES;

  /** If the source is {@code closed}, its end is known not to be a cut. */
  public DiffParser(Source source, int from, boolean closed, PatchOptions options) {
    super(source, from);
    this.options = options;
    this.closed = closed || options.recount();
  }

  /** Whether the part of a diff about one file starts here, at whatever indent. */
  public static boolean startsFile(Source source, int line) {
    String text = Spaces.trim(source.lineOrEmpty(line));
    String next = Spaces.trim(source.lineOrEmpty(line + 1));
    return text.startsWith(GIT)
        || isCombined(text)
        || saysDiffer(text)
        || startsNames(source, text.startsWith("diff ") ? line + 1 : line)
        || (text.startsWith("Index: ") && next.startsWith("====="))
        || (isOnlyIn(text) && next.startsWith("diff "));
  }

  /** Whether the text of a diff starts in the first column of this line. */
  public static boolean startsAt(Source source, int line) {
    return Spaces.indentEnd(source.line(line)) == 0 && startsFile(source, line);
  }

  static boolean startsNames(Source source, int line) {
    return Spaces.trim(source.lineOrEmpty(line)).startsWith("--- ")
        && Spaces.trim(source.lineOrEmpty(line + 1)).startsWith("+++ ");
  }

  static Problem dataLeftOut(String file) {
    return new Problem(Problem.Kind.REFUSED, "the diff says that " + file + " differs, but not how")
        .hint(WITH_DATA);
  }

  public static Opening.Reading read(Opening opening) {
    Diff diff = new DiffParser(opening.source(), opening.line(), false, opening.options()).read();
    return opening.read(diff.operations, diff.end);
  }

  public Diff read() {
    int end = line;
    int gap = -1;
    while (startsFile(source, line) || isOnlyIn(text())) {
      boolean afterText = !files.isEmpty() && files.get(files.size() - 1).binary.isEmpty();
      gap = gap < 0 && line > end && afterText ? line : gap;
      Location at = here();
      try {
        readFile();
      } catch (Problem problem) {
        throw problem.at(at);
      }
      end = line;
      skipBlank(source.size());
    }
    return new Diff(new DiffChange(files, warnings), end, gap);
  }

  private void readFile() {
    FileDiff file = new FileDiff(here());
    if (isCombined(trimmed())) {
      throw error("the combined diff of a merge cannot be applied", "Diff it against one parent.");
    } else if (saysDiffer(trimmed())) {
      throw dataLeftOut("a binary file");
    } else if (isOnlyIn(trimmed())) {
      warnings.add(new Warning(file.at, "the diff leaves this file out; diff -N would include it"));
      line++;
    } else if (trimmed().startsWith("Index: ")) {
      skipIndex(file.at);
    } else if (trimmed().startsWith(GIT)) {
      String both = text().substring(text().indexOf(GIT) + GIT.length());
      line++;
      boolean whole = readGitHeader(file);
      DiffPaths.settle(file, both, readContent(file, true, whole), options);
      files.add(file);
    } else {
      line += trimmed().startsWith("diff ") ? 1 : 0;
      file.names = readContent(file, false, false).stream().map(options::placed).toList();
      files.add(file);
    }
  }

  /** Says whether these lines alone are a whole change, so that no hunk can have been cut off. */
  private boolean readGitHeader(FileDiff file) {
    boolean dissimilar = false;
    for (Matcher field = GIT_HEADER.matcher(""); field.reset(text()).matches(); line++) {
      String value = field.group(2);
      file.kind =
          switch (field.group(1)) {
            case "deleted file mode" -> Kind.DELETE;
            case "new file mode" -> Kind.ADD;
            case "rename from", "rename to" -> Kind.RENAME;
            case "copy from", "copy to" -> Kind.COPY;
            default -> file.kind;
          };
      switch (field.group(1)) {
        case "old mode", "deleted file mode" -> file.oldMode = mode(value);
        case "new mode", "new file mode" -> file.newMode = mode(value);
        case "rename from", "copy from" -> file.names = List.of(DiffPaths.unquote(value));
        case "rename to", "copy to" -> file.target = DiffPaths.unquote(value);
        case "index" -> readIndex(file, INDEX.matcher(value.strip()));
        default -> dissimilar = !trimmed().equals("similarity index 100%");
      }
    }
    return switch (file.kind) {
      case ADD -> file.newId.isEmpty() || BlobIds.isEmptyBlob(file.newId);
      case DELETE -> true;
      case RENAME, COPY -> !dissimilar && file.oldId.equals(file.newId);
      case UPDATE, ADD_OR_UPDATE -> file.newMode != 0 && file.oldId.equals(file.newId);
    };
  }

  private void readIndex(FileDiff file, Matcher index) {
    if (index.matches()) {
      file.oldId = index.group(1);
      file.newId = index.group(2);
      file.oldMode =
          file.oldMode == 0 && index.group(3) != null ? mode(index.group(3)) : file.oldMode;
    }
  }

  private int mode(String text) {
    if (!text.strip().matches("0*1[026]0[0-7]{3}")) {
      throw error("'" + text + "' is not a file mode", "Git writes 100644, 100755 or 120000.");
    }
    return Integer.parseInt(text.strip(), 8);
  }

  /** Reads on below the header, and returns the paths that the lines --- and +++ may stand for. */
  private List<String> readContent(FileDiff file, boolean gitStyle, boolean headerIsWhole) {
    List<String> names = List.of();
    boolean properties = false;
    if (startsNames(source, line)) {
      Side old = Side.parse(source.line(line++));
      Side now = Side.parse(source.line(line++));
      names = DiffPaths.candidates(old, now, gitStyle ? PatchOptions.GUESS : options.strip());
      file.hunks = hunks(gitStyle);
      file.kind = file.kind == Kind.UPDATE ? plainKind(old, now, file.hunks) : file.kind;
      properties = readProperties(file);
    } else if (text().startsWith("@@")) {
      file.hunks = hunks(true);
    } else if (text().stripTrailing().equals("GIT binary patch")) {
      readBinary(file);
    } else if (saysDiffer(text())) {
      file.dataLeftOut = true;
      line++;
    }
    boolean bare = !file.hasContent() && !file.dataLeftOut && !properties;
    if (bare && (!headerIsWhole || text().startsWith("--- "))) {
      throw error(
          "the patch is truncated: this file's hunks are missing",
          "After the lines --- and +++, each hunk starts with @@ in the first column.");
    }
    return names;
  }

  private static Kind plainKind(Side old, Side now, List<TextHunk> hunks) {
    if (hunks.size() != 1) {
      Kind kept = hunks.isEmpty() && old.absent() ? Kind.ADD : Kind.UPDATE;
      return now.isNoFile() ? Kind.DELETE : kept;
    }
    boolean fromNothing = hunks.get(0).hunk().before().isEmpty();
    // A file that is merely dated 1970 has lines on that side.
    if (old.isNoFile() || (old.absent() && fromNothing)) {
      return Kind.ADD;
    } else if (now.isNoFile() || (now.absent() && hunks.get(0).hunk().after().isEmpty())) {
      return Kind.DELETE;
    }
    return fromNothing && hunks.get(0).hunk().header().line() <= 0
        ? Kind.ADD_OR_UPDATE
        : Kind.UPDATE;
  }

  private List<TextHunk> hunks(boolean gitStyle) {
    List<TextHunk> hunks = new ArrayList<>();
    int end = line;
    while (skipBlank(source.size()) && text().startsWith("@@")) {
      HunkReader reader = new HunkReader(source, line, closed, gitStyle);
      hunks.add(reader.read());
      line = reader.end;
      end = line;
      // What the reader has left out of a hunk and still looks like one is spare context.
      line = source.findIndex(line, i -> !source.line(i).startsWith(" ") || startsFile(source, i));
    }
    line = end;
    return hunks;
  }

  private void readBinary(FileDiff file) {
    if (file.oldId.isEmpty() && file.kind != Kind.ADD) {
      throw Problem.syntax(file.at, "a binary patch needs its index line", WITH_DATA);
    }
    file.binary.add(BinaryHunk.at(source, line + 1));
    binaryBytesLeft -= file.binary.get(0).size(binaryBytesLeft);
    line = file.binary.get(0).end();
    if (skipBlank(source.size()) && BinaryHunk.opens(text())) {
      file.binary.add(BinaryHunk.at(source, line));
      line = file.binary.get(1).end();
    }
  }

  /** Passes the {@code Index:} line of Subversion or CVS, its rule, and the revisions below it. */
  private void skipIndex(Location at) {
    line = source.find(line + 2, it -> !it.matches("(?s)(RCS file:|retrieving revision) .*"));
    if (!startsFile(source, line) || text().startsWith("Index: ")) {
      warnings.add(new Warning(at, "the diff names this file, but has no change for it"));
    }
  }

  /** Reads Subversion's property changes, if any. Git can record only {@code svn:executable}. */
  private boolean readProperties(FileDiff file) {
    int title = text().isEmpty() ? line + 1 : line;
    if (!source.lineOrEmpty(title).startsWith("Property changes on: ")
        || !source.lineOrEmpty(title + 1).startsWith("____")) {
      return false;
    }
    for (line = title + 2; line < source.size() && !startsFile(source, line); line++) {
      String text = text().stripTrailing();
      if (text.matches("(Added|Modified|Deleted): svn:executable")) {
        file.oldMode = text.startsWith("Deleted") ? 0100755 : 0100644;
        file.newMode = text.startsWith("Deleted") ? 0100644 : 0100755;
      } else if (text.matches("(Added|Modified|Deleted): .*")) {
        warnings.add(new Warning(here(), "Git has no such property, so it is left out"));
      } else if (text.isEmpty() || " +-#\\".indexOf(text.charAt(0)) < 0) {
        break;
      }
    }
    return true;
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
