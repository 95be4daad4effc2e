package dev.edith.mutate;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** The source files that a search has passed over, and why. */
public final class LeftOut {
  enum Reason {
    /** It is production code. */
    NONE(""),
    TEST("test code"),
    GENERATED("generated"),
    CONFIGURATION("tool configuration"),
    MIGRATION("migrations"),
    EXAMPLE("examples, docs or benchmarks"),
    FOREIGN("vendored or hidden"),
    NOT_BUILT("outside the build's sources"),
    EXCLUDED("excluded");

    private final String phrase;

    Reason(String phrase) {
      this.phrase = phrase;
    }
  }

  private final Map<Reason, List<Path>> files = new EnumMap<>(Reason.class);

  /** Notes the file if there is a reason, and tells whether there is. */
  boolean add(Reason reason, Path file) {
    return reason != Reason.NONE
        && files.computeIfAbsent(reason, it -> new ArrayList<>()).add(file);
  }

  /** One line that counts them, and if {@code verbose} one more for each; none if there is none. */
  public List<String> lines(boolean verbose) {
    int count = files.values().stream().mapToInt(List::size).sum();
    StringJoiner kinds = new StringJoiner(", ", count == 1 ? " file: " : " files: ", "");
    files.forEach((why, all) -> kinds.add(why.phrase + " (" + all.size() + ")"));
    List<String> lines = new ArrayList<>();
    if (count > 0) {
      lines.add("left out " + count + kinds + (verbose ? "" : "; --verbose lists them"));
    }
    if (verbose) {
      files.forEach((why, all) -> all.forEach(file -> lines.add("  " + file + ": " + why.phrase)));
    }
    return lines;
  }
}
