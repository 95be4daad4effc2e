package dev.edith.patch.unified;

import dev.edith.patch.unified.FileDiff.Kind;
import dev.edith.text.Location;
import dev.edith.text.Problem;

/** Collects the lines that Git writes between {@code diff --git} and a file's hunks. */
final class GitHeader {
  Kind kind = Kind.UPDATE;
  String from = "";
  String to = "";
  int oldMode;
  int newMode;
  String oldId = "";
  String newId = "";
  private boolean dissimilar;

  /** Takes the line if it is one of these, and says whether it was. */
  boolean offer(String line, Location at) {
    if (line.startsWith("old mode ")) {
      oldMode = mode(lastWord(line), at);
    } else if (line.startsWith("new mode ")) {
      newMode = mode(lastWord(line), at);
    } else if (line.startsWith("deleted file mode ")) {
      kind = Kind.DELETE;
      oldMode = mode(lastWord(line), at);
    } else if (line.startsWith("new file mode ")) {
      kind = Kind.ADD;
      newMode = mode(lastWord(line), at);
    } else if (line.startsWith("rename from ") || line.startsWith("copy from ")) {
      kind = line.startsWith("copy") ? Kind.COPY : Kind.RENAME;
      from = DiffPaths.unquote(line.substring(line.indexOf(" from ") + " from ".length()));
    } else if (line.startsWith("rename to ") || line.startsWith("copy to ")) {
      kind = line.startsWith("copy") ? Kind.COPY : Kind.RENAME;
      to = DiffPaths.unquote(line.substring(line.indexOf(" to ") + " to ".length()));
    } else if (line.startsWith("similarity index ") || line.startsWith("dissimilarity index ")) {
      dissimilar = line.startsWith("dis") || !lastWord(line).equals("100%");
    } else if (line.startsWith("index ")) {
      index(line.substring("index ".length()).strip(), at);
    } else {
      return false;
    }
    return true;
  }

  /** Whether these lines alone are a whole change, so that no hunk can have been cut off. */
  boolean needsNoContent() {
    return switch (kind) {
      case ADD -> newId.isEmpty() || BlobIds.isEmptyBlob(newId);
      case DELETE -> true;
      case RENAME, COPY -> !dissimilar && oldId.equals(newId);
      case UPDATE, ADD_OR_UPDATE -> newMode != 0 && oldId.equals(newId);
    };
  }

  private void index(String text, Location at) {
    int dots = text.indexOf("..");
    int space = text.indexOf(' ', Math.max(0, dots));
    if (dots >= 0) {
      oldId = text.substring(0, dots);
      newId = text.substring(dots + 2, space < 0 ? text.length() : space);
    }
    if (dots >= 0 && space >= 0 && oldMode == 0) {
      oldMode = mode(text.substring(space + 1), at);
    }
  }

  private static String lastWord(String line) {
    String text = line.stripTrailing();
    return text.substring(text.lastIndexOf(' ') + 1);
  }

  private static int mode(String text, Location at) {
    if (!text.matches("0*1[026]0[0-7]{3}")) {
      throw Problem.syntax(
          at, "'" + text + "' is not a file mode", "Git writes 100644, 100755 or 120000.");
    }
    return Integer.parseInt(text, 8);
  }
}
