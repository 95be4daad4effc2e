package dev.edith.edit;

import dev.edith.change.Diffs;
import dev.edith.text.Lines;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Writes edit sections as a person would: the plainest instruction for each line, and AFTER and
 * BEFORE only where a line repeats. No instruction that it writes is ambiguous.
 */
public final class EditWriter {
  private final String header;
  private final AnchorChooser anchors;
  private final List<String> old;
  private final Bodies done;
  private final StringBuilder out = new StringBuilder();
  private boolean inSection;
  private boolean bounded;

  /** How many of the lines that are done the last use left unchanged. */
  private int unchanged;

  /** A writer of changes to a file with these lines. Many uses from the top down are cheap. */
  public EditWriter(String path, List<String> lines) {
    header = "edit (" + Quoting.word(path) + "):\n";
    anchors = new AnchorChooser(lines);
    old = anchors.old.lines;
    done = anchors.done;
  }

  /**
   * The sections that turn one text into another, as far as lines go: they cannot speak of their
   * endings or of a byte order mark. Empty if there is no line to start from, or nothing to say.
   */
  public static Optional<String> between(String path, Lines before, Lines after) {
    if (before.isEmpty()) {
      return Optional.empty();
    }
    EditWriter writer = new EditWriter(path, before);
    Diffs.splices(before, after).forEach(writer::hunk);
    if (!after.isEmpty() && before.finalNewline() != after.finalNewline()) {
      writer.leaveBounds();
      writer.print(after.finalNewline() ? "REPLACE \\Z BY \\n" : "REPLACE \\n\\Z BY \"\"");
    }
    return Optional.of(writer.out.toString()).filter(text -> !text.isEmpty());
  }

  /** The sections that make some splices, which are in rising order and do not touch. */
  public String write(List<Lines.Splice> splices) {
    anchors.next = Math.min(unchanged, splices.get(0).from());
    done.truncate(anchors.next);
    unchanged = splices.get(0).from();
    out.setLength(0);
    endSection();
    splices.forEach(this::hunk);
    return out.toString();
  }

  /** Nothing lifts a bound, so what lies beyond it needs a section of its own. */
  private void leaveBounds() {
    if (bounded) {
      endSection();
    }
  }

  private void endSection() {
    inSection = false;
    bounded = false;
    anchors.from = 0;
  }

  private void print(String instruction) {
    out.append(inSection ? "" : header).append(instruction.indent(4));
    inSection = true;
  }

  private void hunk(Lines.Splice splice) {
    int from = splice.from();
    int to = splice.to();
    List<String> added = splice.lines();
    leaveBounds();
    old.subList(anchors.next, from).forEach(done::add);
    anchors.next = from;
    List<String> removed = old.subList(from, to);
    boolean inserts = added.size() > removed.size();
    if (removed.stream().anyMatch(anchors::repeats)) {
      // An insertion may name the line below the hunk.
      bound(done.size(), removed.get(0), inserts ? to + 1 : to);
    }
    for (int i = 0; i < removed.size(); i++) {
      String line = removed.get(i);
      if (i < added.size()) {
        edit(done.size(), line, List.of(added.get(i)), Phrases.change(line, added.get(i)));
        done.add(added.get(i));
      } else {
        edit(done.size(), line, List.of(), "REMOVE " + Phrases.match(line));
      }
      anchors.next++;
    }
    if (inserts) {
      insert(to, added.subList(removed.size(), added.size()));
    }
  }

  private void insert(int next, List<String> added) {
    int last = done.size() - 1;
    boolean above =
        last < 0
            || (next < old.size()
                && cost(last + 1, old.get(next)) < cost(last, done.lines.get(last)));
    String line = above ? old.get(next) : done.lines.get(last);
    List<String> result = new ArrayList<>(added);
    result.add(above ? added.size() : 0, line);
    int index = above ? last + 1 : last;
    if (!bounded && anchors.repeats(line)) {
      bound(index, line, above ? next + 1 : next);
    }
    edit(index, line, result, Phrases.insert(line, added, above));
    added.forEach(done::add);
  }

  /** How awkward it is to name the line. */
  private int cost(int index, String line) {
    int afters = anchors.forLine(index, line).map(List::size).orElse(Integer.MAX_VALUE / 4);
    return 2 * afters + (line.isBlank() ? 1 : 0);
  }

  /**
   * Writes both bounds around a line, so that once it has changed, the edit is stale and does not
   * take an equal line of other code. The lower one is an old line from {@code floor} on.
   */
  private void bound(int index, String line, int floor) {
    anchors.above(index, line).ifPresent(this::after);
    anchors.below(floor, line).ifPresent(below -> print("BEFORE " + Phrases.match(old.get(below))));
    bounded = true;
  }

  private void after(List<Integer> indexes) {
    for (int index : indexes) {
      print("AFTER " + Phrases.match(done.body(index)));
      anchors.from = index + 1;
    }
  }

  /** Writes the instruction that turns a line into {@code result}, with its anchors. */
  private void edit(int index, String line, List<String> result, String instruction) {
    Optional<List<Integer>> afters = anchors.forLine(index, line);
    afters.ifPresent(this::after);
    print(
        afters.isPresent() ? instruction : Phrases.byPosition(index - anchors.from, line, result));
  }
}
