package dev.edith.patch.match;

import dev.edith.patch.Hunk;
import dev.edith.patch.HunkHeader.Anchor;
import dev.edith.text.KeyScanner;
import dev.edith.text.LineIndex;
import dev.edith.text.NearMiss;
import dev.edith.text.RunFinder;
import dev.edith.text.Spaces;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds the lines of one file that anchors name, and the blocks that those lines open. */
final class Anchors {
  /** The index of an anchor's line, and that of the first line which starts something else. */
  record Block(int head, int end) {}

  /** The blocks that a hunk's anchors allow, in rising order; none if the whole file is allowed. */
  record Scope(List<Block> blocks) {
    static final Scope WHOLE_FILE = new Scope(List.of());

    /** Those of the rising starts at which a run of that size touches a block. */
    List<Integer> filter(List<Integer> starts, int size) {
      List<Integer> inside = new ArrayList<>();
      int next = 0;
      for (Block block : blocks) {
        next = Math.max(next, RunFinder.firstFrom(starts, block.head() - size + 1));
        for (; next < starts.size() && starts.get(next) <= block.end(); next++) {
          inside.add(starts.get(next));
        }
      }
      return blocks.isEmpty() ? starts : inside;
    }

    /** The line below each anchor. */
    List<Integer> firstLines() {
      return blocks.stream().map(block -> block.head() + 1).toList();
    }
  }

  private final Placer placer;
  private final List<String> lines;
  private final Map<Integer, Block> blocks = new HashMap<>();
  private final LineIndex containing;

  Anchors(Placer placer, List<Hunk> hunks) {
    this.placer = placer;
    lines = placer.lines;
    Set<String> sought = new HashSet<>();
    for (Hunk hunk : hunks) {
      for (Anchor anchor : hunk.header().anchors()) {
        sought.add(anchor.text());
        sought.add(withoutParameters(anchor.text()));
      }
    }
    containing =
        new LineIndex(sought.isEmpty() ? List.of() : lines, new KeyScanner(sought)::keysIn);
  }

  /** Throws if an anchor names no line, unless it is a diff's and may be a mere remark. */
  Scope scope(Hunk hunk) {
    Scope scope = Scope.WHOLE_FILE;
    for (Anchor anchor : hunk.header().anchors()) {
      List<Integer> heads = linesOf(anchor.text(), scope);
      if (heads.isEmpty() && !hunk.before().isEmpty()) {
        heads = linesOf(withoutParameters(anchor.text()), scope);
      }
      boolean namesFunction = anchor.text().contains("(") && !placer.origin.isGit();
      if (heads.isEmpty() && (namesFunction || placer.origin == Placer.Origin.ENVELOPE)) {
        String where = scope.blocks().isEmpty() ? placer.name : "the block of the one above it";
        String message = "this anchor is not in " + where;
        throw NearMiss.notFound(message, placer.name, lines, 0, List.of(anchor.text()))
            .at(anchor.at())
            .hint("After @@, copy one line of the file that stands above the change.");
      }
      scope =
          new Scope(heads.stream().map(head -> blocks.computeIfAbsent(head, this::block)).toList());
    }
    return scope;
  }

  /** The lines that equal the text, indent aside, or else those that have it as whole words. */
  private List<Integer> linesOf(String text, Scope scope) {
    List<Integer> equal = new ArrayList<>();
    List<Integer> partial = new ArrayList<>();
    for (int index : scope.filter(Arrays.stream(containing.places(text)).boxed().toList(), 0)) {
      String line = lines.get(index).strip();
      int start = line.indexOf(text);
      if (line.equals(text)) {
        equal.add(index);
      } else if (!splitsWord(line, start) && !splitsWord(line, start + text.length())) {
        partial.add(index);
      }
    }
    return equal.isEmpty() ? partial : equal;
  }

  /**
   * A line that has deeper ones below it reaches to the next of its own depth, a section's title to
   * the next title, and any other line to the end of the block that it is in. As for Git, only a
   * line that starts with a name can begin something else.
   */
  private Block block(int head) {
    String title = lines.get(head);
    int depth = Spaces.indentEnd(title);
    int level = placer.name.endsWith(".md") ? title.indexOf("# ") + 1 : 0;
    boolean section = title.matches("\\[.*\\]\\s*") || (level > 0 && title.startsWith("#"));
    boolean first = true;
    for (int end = head + 1; end < lines.size(); end++) {
      String line = lines.get(end);
      int width = Spaces.indentEnd(line);
      if (section) {
        if (line.matches(level > 0 ? "#{1," + level + "} .*" : "\\[.*\\]\\s*")) {
          return new Block(head, end);
        }
      } else if (width < line.length() && Character.isJavaIdentifierStart(line.charAt(width))) {
        depth += first && width > depth ? 1 : 0;
        first = false;
        // Among braces, "public:" and "retry:" are labels inside the block.
        if (width < depth && (title.strip().endsWith(":") || !line.strip().matches("\\w+:"))) {
          return new Block(head, end);
        }
        if (depth == 0) {
          break;
        }
      }
    }
    return new Block(head, lines.size());
  }

  /** A function is often quoted with other parameters than it has, or cut off among them. */
  private static String withoutParameters(String text) {
    int open = text.lastIndexOf('(');
    return open > 0 && splitsWord(text.substring(0, open) + "x", open)
        ? text.substring(0, open + 1)
        : text;
  }

  private static boolean splitsWord(String line, int index) {
    return index > 0
        && index < line.length()
        && Character.isJavaIdentifierPart(line.charAt(index - 1))
        && Character.isJavaIdentifierPart(line.charAt(index));
  }
}
