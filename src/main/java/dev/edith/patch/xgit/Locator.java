package dev.edith.patch.xgit;

import dev.edith.patch.xgit.XgitFile.Keys;
import dev.edith.text.NearMiss;
import dev.edith.text.Problem;
import java.util.List;
import java.util.stream.Stream;

/** How a {@code line.*} or {@code block.*} instruction names one line, or a whole range. */
public record Locator(Pointer line, int offset, Pointer start, Pointer end, boolean wholeRange) {
  static final int ALL = Integer.MAX_VALUE;
  private static final int TAB_WIDTH = 8;

  /** A line's number, or else keys and which of their matches. 0 is unsaid. */
  record Pointer(int number, Keys keys, int nth) {
    boolean isGiven() {
      return number > 0 || !keys.isEmpty();
    }
  }

  /** Line indexes from {@code from} up to, but not including, {@code to}. */
  public record Span(int from, int to) {}

  static Locator read(Block block) {
    boolean icase = block.flag("icase", true);
    Pointer line = pointer(block, "", icase, block.count("nthl"));
    Pointer start = pointer(block, "start_", icase, block.count("nthb"));
    Pointer end = pointer(block, "end_", icase, 0);
    int offset = block.number("offset");
    String name = block.instruction;
    boolean rangeOnly = name.startsWith("block.") || name.equals("line.delete_block");
    boolean bothEnds = start.isGiven() && end.isGiven();
    if (name.equals("line.delete_block") ? !bothEnds : rangeOnly && !start.isGiven()) {
      String needed = name.startsWith("block.") ? "the start" : "both ends";
      throw block.malformed(
          name + " needs " + needed + " of a range",
          "Give start_keys or start_lineno, and end_keys or end_lineno.");
    }
    if (rangeOnly && (line.isGiven() || line.nth() > 0 || offset != 0)) {
      throw block.malformed(
          name + " acts on a range, so it takes no keys, lineno, nthl or offset",
          "Remove them. nthb picks among the matches of start_keys.");
    }
    boolean wholeRange = rangeOnly || (name.equals("line.replace_block") && bothEnds);
    if (!wholeRange && !line.isGiven()) {
      throw block.malformed(name + " does not say which line", "Give keys, or a lineno above 0.");
    }
    return new Locator(line, offset, start, end, wholeRange);
  }

  List<String> foldedKeys() {
    return Stream.of(line, start, end).flatMap(it -> it.keys().folded().stream()).toList();
  }

  /** The lines to act on. */
  Span find(XgitFile target) {
    Span range = range(target);
    if (wholeRange) {
      // Keys or a number choose nothing here, but must not name a line outside the range.
      if (line.number() > 0
          || (line.isGiven() && target.matches(line.keys(), range, 1).isEmpty())) {
        int unused = pick(target, line, range, "nthl");
      }
      return range;
    }
    int found = pick(target, line, range, "nthl") + offset;
    if (found < 0 || found >= target.lines.size()) {
      throw noLine(target, "offset leads to line " + (found + 1) + ", outside " + target.name);
    }
    return new Span(found, found + 1);
  }

  /** Without either end, the whole file. */
  private Span range(XgitFile target) {
    Span file = new Span(0, target.lines.size());
    int first = start.isGiven() ? pick(target, start, file, "nthb") : 0;
    if (!end.isGiven()) {
      return new Span(first, file.to());
    }
    int last = end.number() > 0 ? pick(target, end, file, "") : closingLine(target, first);
    if (last < first) {
      String where = "line " + (last + 1) + " of " + target.name;
      throw new Problem(Problem.Kind.REFUSED, "the range ends at " + where + ", above its start")
          .inFile(target.name)
          .candidates(List.of(first + 1))
          .hint("end_lineno counts from the top of the file.");
    }
    return new Span(first, last + 1);
  }

  private int closingLine(XgitFile target, int first) {
    Span below = new Span(start.isGiven() ? first + 1 : 0, target.lines.size());
    List<Integer> found = target.matches(end.keys(), below, 1);
    if (found.isEmpty()) {
      throw target.noMatch(end.keys(), below);
    }
    if (start.isGiven()
        && depth(target.lines.get(found.get(0))) > depth(target.lines.get(first))
        && target.matches(end.keys(), below, 2).size() > 1) {
      String message = "the range could end at an inner line of " + target.name + " or a later one";
      throw NearMiss.ambiguous(message, target.name, target.matches(end.keys(), below, ALL))
          .hint("Give end_keys that only the last line has, or end_lineno.");
    }
    return found.get(0);
  }

  private static int pick(XgitFile target, Pointer pointer, Span span, String picker) {
    String name = target.name;
    if (pointer.number() > 0) {
      int size = span.to() - span.from();
      if (pointer.number() > size) {
        String whole = size == target.lines.size() ? name : "the range in " + name;
        throw noLine(target, whole + " has no line " + pointer.number() + ", only " + size);
      }
      int index = span.from() + pointer.number() - 1;
      if (!pointer.keys().match(target.lines.get(index))) {
        throw noLine(target, name + ":" + (index + 1) + " does not hold " + pointer.keys())
            .hint("Give keys or a line number, or make the two agree.");
      }
      return index;
    }
    List<Integer> found =
        target.matches(pointer.keys(), span, pointer.nth() > 0 ? pointer.nth() : ALL);
    if (found.isEmpty()) {
      throw target.noMatch(pointer.keys(), span);
    }
    if (found.size() < pointer.nth()) {
      throw NearMiss.tooFew(pointer.keys().toString(), name, pointer.nth(), found);
    }
    if (pointer.nth() == 0 && found.size() > 1) {
      throw NearMiss.ambiguous(found.size() + " lines of " + name + " hold these keys", name, found)
          .hint("Add a key, or pick a match with " + picker + "=N.");
    }
    return found.get(found.size() - 1);
  }

  private static Problem noLine(XgitFile target, String message) {
    return Problem.noMatch(target.name, message)
        .hint("Lines count from 1, in the file as earlier instructions left it.");
  }

  private static Pointer pointer(Block block, String prefix, boolean icase, int nth) {
    return new Pointer(
        block.count(prefix + "lineno"), Keys.of(block.keys(prefix + "keys"), icase), nth);
  }

  public static int depth(String line) {
    int depth = 0;
    for (int i = 0; i < line.length() && Character.isWhitespace(line.charAt(i)); i++) {
      depth += line.charAt(i) == '\t' ? TAB_WIDTH - depth % TAB_WIDTH : 1;
    }
    return depth;
  }
}
