package dev.edith.patch;

import dev.edith.change.Diffs;
import dev.edith.text.Lines.Splice;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.RunFinder;
import dev.edith.text.Source;
import dev.edith.text.Typography;
import java.util.ArrayList;
import java.util.List;

/**
 * Context, removed and added lines, as envelopes and unified diffs have them.
 *
 * @param before the lines that the file must have
 * @param changes what to do to them, indexed from the hunk's first line
 */
public record Hunk(Location at, HunkHeader header, List<String> before, List<Splice> changes) {
  /** Keeps the search for a long insertion in a file of equal lines from taking quadratic time. */
  private static final int SHIFTS_TRIED = 1000;

  public Hunk(Location at, List<String> before, List<Splice> changes) {
    this(at, HunkHeader.NONE, before, changes);
  }

  public static boolean isMarked(String line) {
    return !line.isEmpty() && " +-".indexOf(line.charAt(0)) >= 0;
  }

  /** The problem of a line in a hunk that is neither empty nor marked. */
  public static Problem unprefixed(Source source, int line) {
    char first = source.line(line).charAt(0);
    return source.error(
        line,
        Typography.plain(first) != first
            ? "this line starts with a no-break space or typographic punctuation"
            : "this line of the hunk has no prefix",
        "Start it with a plain space to keep it, - to remove it, or + to add it.");
  }

  /** Reads lines that each start with a space, a minus or a plus. */
  public static Hunk of(Location at, HunkHeader header, List<String> marked) {
    List<String> before = new ArrayList<>();
    List<Splice> changes = new ArrayList<>();
    for (int i = 0; i < marked.size(); ) {
      int from = before.size();
      List<String> added = new ArrayList<>();
      for (; i < marked.size() && marked.get(i).charAt(0) != ' '; i++) {
        (marked.get(i).charAt(0) == '+' ? added : before).add(marked.get(i).substring(1));
      }
      if (before.size() > from || !added.isEmpty()) {
        changes.add(new Splice(from, before.size(), added));
      }
      if (i < marked.size()) {
        before.add(marked.get(i++).substring(1));
      }
    }
    return new Hunk(at, header, before, changes);
  }

  /** One change, between the lines that two texts share at their start and at their end. */
  public static Hunk between(Location at, List<String> before, List<String> after) {
    int most = Math.min(before.size(), after.size());
    int head = 0;
    while (head < most && before.get(head).equals(after.get(head))) {
      head++;
    }
    int tail = 0;
    while (tail < most - head
        && before.get(before.size() - 1 - tail).equals(after.get(after.size() - 1 - tail))) {
      tail++;
    }
    Splice change =
        new Splice(head, before.size() - tail, after.subList(head, after.size() - tail));
    return new Hunk(at, before, before.equals(after) ? List.of() : List.of(change));
  }

  /** Whether the lines have a letter or a digit. Braces and blank lines recur too often to tell. */
  public static boolean hasWords(List<String> lines) {
    return lines.stream().flatMapToInt(String::chars).anyMatch(Character::isLetterOrDigit);
  }

  /** The same change, but one that leaves alone each line that both sides have. */
  public Hunk lineByLine() {
    return new Hunk(at, before, Diffs.splices(before, after()));
  }

  /**
   * Where the hunk's result stands around its match at {@code start}, or -1. A hunk that only adds
   * lines beside its context still fits once it has been applied, and this is how that shows.
   */
  public int resultAround(List<String> lines, int start) {
    int growth = added() - removed();
    if (growth <= 0) {
      return -1;
    }
    // After a loose match, the context has the file's own spelling.
    List<String> after = new Hunk(at, lines.subList(start, start + before.size()), changes).after();
    for (int shift = 0; shift <= growth; shift++) {
      boolean likely = shift < SHIFTS_TRIED || shift == growth;
      if (likely && RunFinder.standsAt(lines, start - shift, after)) {
        return start - shift;
      }
    }
    return -1;
  }

  /**
   * Whether the result, found at {@code start}, shows nothing. That of a hunk that only removes
   * lines at its edge is in the file before as well as after, unless the file ends there too.
   */
  public boolean isContextAlone(List<String> lines, int start) {
    boolean endsEarly = start + before.size() - removed() < lines.size();
    return added() == 0
        && ((leadingContext() == 0 && start > 0) || (trailingContext() == 0 && endsEarly));
  }

  public List<String> addedLines() {
    return changes.stream().flatMap(change -> change.lines().stream()).toList();
  }

  /** The lines that the file has afterwards. */
  public List<String> after() {
    List<String> after = new ArrayList<>();
    int next = 0;
    for (Splice change : changes) {
      after.addAll(before.subList(next, change.from()));
      after.addAll(change.lines());
      next = change.to();
    }
    after.addAll(before.subList(next, before.size()));
    return after;
  }

  public int leadingContext() {
    return changes.isEmpty() ? before.size() : changes.get(0).from();
  }

  public int trailingContext() {
    return before.size() - (changes.isEmpty() ? 0 : changes.get(changes.size() - 1).to());
  }

  public int added() {
    return addedLines().size();
  }

  public int removed() {
    return changes.stream().mapToInt(change -> change.to() - change.from()).sum();
  }
}
