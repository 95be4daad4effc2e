package dev.edith.edit;

import dev.edith.change.Diffs;
import dev.edith.text.Lines;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.eclipse.jgit.diff.Edit;

/**
 * Writes edit sections as a person would: the plainest instruction for each line, and AFTER and
 * BEFORE only where a line repeats. No instruction that it writes is ambiguous.
 */
public final class EditWriter {
  private final String path;
  private final Bodies old;

  /** A writer of changes to a file with these lines. It is cheap to use many times. */
  public EditWriter(String path, List<String> lines) {
    this.path = path;
    this.old = new Bodies(lines);
  }

  /**
   * The sections that turn one text into another, as far as lines go: they cannot speak of their
   * endings or of a byte order mark. Empty if there is no line to start from, or nothing to say.
   */
  public static Optional<String> between(String path, Lines before, Lines after) {
    if (before.isEmpty()) {
      return Optional.empty();
    }
    Pass pass = new EditWriter(path, before).new Pass(new Bodies(after));
    Diffs.edits(before, after).forEach(pass::hunk);
    if (!after.isEmpty() && before.finalNewline() != after.finalNewline()) {
      pass.leaveBounds();
      pass.out.add(after.finalNewline() ? "REPLACE \\Z BY \\n" : "REPLACE \\n\\Z BY \"\"");
    }
    return Optional.of(pass.sections()).filter(text -> !text.isEmpty());
  }

  /** The sections that make some splices, which are in rising order and do not touch. */
  public String write(List<Lines.Splice> splices) {
    int first = splices.get(0).from();
    List<String> rest = new ArrayList<>();
    List<Edit> hunks = new ArrayList<>();
    int next = first;
    for (Lines.Splice splice : splices) {
      IntStream.range(next, splice.from()).mapToObj(old::line).forEach(rest::add);
      int start = first + rest.size();
      rest.addAll(splice.lines());
      hunks.add(new Edit(splice.from(), splice.to(), start, first + rest.size()));
      next = splice.to();
    }
    Pass pass = new Pass(new Bodies(old, first, rest));
    hunks.forEach(pass::hunk);
    return pass.sections();
  }

  /**
   * The sections, written from the top of the file down. At each step {@code next} is the first old
   * line that is still to come, and {@code done} new lines stand above it.
   */
  private final class Pass {
    private final Bodies now;
    private final StringBuilder written = new StringBuilder();
    private final List<String> out = new ArrayList<>();
    private int from;
    private boolean bounded;

    Pass(Bodies now) {
      this.now = now;
    }

    String sections() {
      endSection();
      return written.toString();
    }

    /** Nothing lifts a bound, so what lies beyond it needs a section of its own. */
    void leaveBounds() {
      if (bounded) {
        endSection();
      }
    }

    private void endSection() {
      if (!out.isEmpty()) {
        written.append("edit (").append(Quoting.word(path)).append("):\n");
        out.forEach(line -> written.append("    ").append(line).append('\n'));
      }
      out.clear();
      from = 0;
      bounded = false;
    }

    void hunk(Edit edit) {
      leaveBounds();
      int oldStart = edit.getBeginA();
      int newStart = edit.getBeginB();
      int paired = Math.min(edit.getLengthA(), edit.getLengthB());
      boolean inserts = paired < edit.getLengthB();
      AnchorChooser anchors = anchors(oldStart, newStart);
      if (IntStream.range(oldStart, edit.getEndA())
          .mapToObj(old::line)
          .anyMatch(anchors::repeats)) {
        // An insertion may name the line below the hunk.
        bound(anchors, newStart, old.line(oldStart), edit.getEndA() + (inserts ? 1 : 0));
      }
      for (int i = 0; i < paired; i++) {
        change(oldStart + i, newStart + i, now.line(newStart + i));
      }
      for (int next = oldStart + paired; next < edit.getEndA(); next++) {
        remove(next, edit.getEndB());
      }
      if (inserts) {
        insert(edit.getEndA(), newStart + paired, edit.getEndB());
      }
    }

    /**
     * Writes both bounds around a line, so that once it has changed, the edit is stale and does not
     * take an equal line of other code. The lower one is an old line from {@code floor} on.
     */
    private void bound(AnchorChooser anchors, int index, String line, int floor) {
      anchors.above(index, line).ifPresent(this::after);
      OptionalInt below = anchors(anchors.next(), anchors.done()).below(floor, line);
      below.ifPresent(anchor -> out.add(Phrases.before(old.line(anchor))));
      bounded = true;
    }

    private void after(List<Integer> anchors) {
      for (int anchor : anchors) {
        out.add(Phrases.after(now.line(anchor)));
        from = anchor + 1;
      }
    }

    void change(int next, int done, String line) {
      String was = old.line(next);
      write(anchors(next, done), done, was, List.of(line), () -> Phrases.change(was, line));
    }

    void remove(int next, int done) {
      String was = old.line(next);
      write(anchors(next, done), done, was, List.of(), () -> Phrases.remove(was));
    }

    private void insert(int next, int done, int end) {
      AnchorChooser anchors = anchors(next, done);
      boolean above =
          done == 0
              || (next < old.size()
                  && cost(anchors, done, old.line(next))
                      < cost(anchors, done - 1, now.line(done - 1)));
      String line = above ? old.line(next) : now.line(done - 1);
      List<String> added = new ArrayList<>();
      for (int i = done; i < end; i++) {
        added.add(now.line(i));
      }
      List<String> result = new ArrayList<>(added);
      result.add(above ? added.size() : 0, line);
      int index = above ? done : done - 1;
      if (!bounded && anchors.repeats(line)) {
        bound(anchors, index, line, above ? next + 1 : next);
      }
      write(anchors(next, done), index, line, result, () -> Phrases.insert(line, added, above));
    }

    /** How awkward it is to name the line. */
    private int cost(AnchorChooser anchors, int index, String line) {
      int afters = anchors.forLine(index, line).map(List::size).orElse(Integer.MAX_VALUE / 4);
      return 2 * afters + (line.isBlank() ? 1 : 0);
    }

    private void write(
        AnchorChooser anchors,
        int index,
        String line,
        List<String> result,
        Supplier<List<String>> plain) {
      Optional<List<Integer>> afters = anchors.forLine(index, line);
      if (afters.isEmpty()) {
        out.addAll(Phrases.byPosition(index - from, line, result));
        return;
      }
      after(afters.get());
      out.addAll(plain.get());
    }

    private AnchorChooser anchors(int next, int done) {
      return new AnchorChooser(old, next, now, done, from);
    }
  }
}
