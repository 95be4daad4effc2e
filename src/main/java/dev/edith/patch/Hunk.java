package dev.edith.patch;

import dev.edith.text.Lines.Splice;
import dev.edith.text.Location;
import java.util.ArrayList;
import java.util.List;

/**
 * Context, removed and added lines, as envelopes and unified diffs have them.
 *
 * @param before the lines that the file must have
 * @param changes what to do to them, indexed from the hunk's first line
 */
public record Hunk(Location at, List<String> before, List<Splice> changes) {
  /** Reads lines that each start with a space, a minus or a plus. */
  public static Hunk of(Location at, List<String> marked) {
    List<String> before = new ArrayList<>();
    List<Splice> changes = new ArrayList<>();
    for (int i = 0; i < marked.size(); ) {
      int from = before.size();
      List<String> added = new ArrayList<>();
      for (; i < marked.size() && marked.get(i).charAt(0) != ' '; i++) {
        (marked.get(i).charAt(0) == '+' ? added : before).add(marked.get(i).substring(1));
      }
      if (before.size() > from || !added.isEmpty()) {
        changes.add(new Splice(from, before.size(), List.copyOf(added)));
      }
      if (i < marked.size()) {
        before.add(marked.get(i++).substring(1));
      }
    }
    return new Hunk(at, List.copyOf(before), List.copyOf(changes));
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
    int added = 0;
    for (Splice change : changes) {
      added += change.lines().size();
    }
    return added;
  }

  public int removed() {
    int removed = 0;
    for (Splice change : changes) {
      removed += change.to() - change.from();
    }
    return removed;
  }
}
