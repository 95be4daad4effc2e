package dev.edith.patch.unified;

import dev.edith.text.Source;
import dev.edith.text.Warning;
import java.util.List;

/** Reads the lines that {@code svn diff} and {@code cvs diff} put around the hunks of a file. */
final class Subversion {
  private static final String PROPERTIES = "Property changes on: ";

  private Subversion() {}

  /** The line below an {@code Index:} line, its rule, and the revisions that CVS lists. */
  static int afterIndex(Source source, int index, List<Warning> warnings) {
    int line = index + 2;
    while (source.lineOrEmpty(line).startsWith("RCS file: ")
        || source.lineOrEmpty(line).startsWith("retrieving revision ")) {
      line++;
    }
    if (!DiffParser.startsFile(source, line) || source.lineOrEmpty(line).startsWith("Index: ")) {
      warnings.add(
          new Warning(source.at(index, 0), "the diff names this file, but has no change for it"));
    }
    return line;
  }

  /**
   * The line below a file's property changes, or {@code from} if it has none. Of these, Git can
   * record only {@code svn:executable}, which sets the header's mode.
   */
  static int afterProperties(Source source, int from, GitHeader header, List<Warning> warnings) {
    int line = source.lineOrEmpty(from).isEmpty() ? from + 1 : from;
    if (!source.lineOrEmpty(line).startsWith(PROPERTIES)
        || !source.lineOrEmpty(line + 1).startsWith("____")) {
      return from;
    }
    for (line += 2; line < source.size() && !DiffParser.startsFile(source, line); line++) {
      String text = source.line(line).stripTrailing();
      boolean deleted = text.startsWith("Deleted: ");
      if (deleted || text.startsWith("Added: ") || text.startsWith("Modified: ")) {
        if (text.endsWith(": svn:executable")) {
          header.oldMode = deleted ? 0100755 : 0100644;
          header.newMode = deleted ? 0100644 : 0100755;
        } else {
          warnings.add(
              new Warning(source.at(line, 0), "Git has no such property, so it is left out"));
        }
      } else if (text.isEmpty() || " +-#\\".indexOf(text.charAt(0)) < 0) {
        break;
      }
    }
    return line;
  }
}
