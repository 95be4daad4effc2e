package dev.edith.edit;

import dev.edith.change.Diffs;
import dev.edith.text.Lines;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.eclipse.jgit.diff.Edit;

/**
 * Writes edit sections as a person would: the plainest instruction for each line, and AFTER only
 * where a line repeats. No instruction that it writes is ambiguous.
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
   * The section that turns one text into another, as far as lines go: it cannot speak of their
   * endings or of a byte order mark. Empty if there is no line to start from, or nothing to say.
   */
  public static Optional<String> between(String path, Lines before, Lines after) {
    if (before.isEmpty()) {
      return Optional.empty();
    }
    Pass pass = new EditWriter(path, before).new Pass(new Bodies(after));
    for (Edit edit : Diffs.edits(before, after)) {
      pass.hunk(edit.getBeginA(), edit.getEndA(), edit.getBeginB(), edit.getEndB());
    }
    if (!after.isEmpty() && before.finalNewline() != after.finalNewline()) {
      pass.out.add(after.finalNewline() ? "REPLACE \\Z BY \\n" : "REPLACE \\n\\Z BY \"\"");
    }
    return pass.out.isEmpty() ? Optional.empty() : Optional.of(pass.section());
  }

  /** The section that makes one line into another. */
  public String change(int index, String line) {
    Pass pass = new Pass(old);
    pass.change(index, index, line);
    return pass.section();
  }

  /** The section that removes one line. */
  public String remove(int index) {
    Pass pass = new Pass(old);
    pass.remove(index, index);
    return pass.section();
  }

  /**
   * One section, written from the top of the file down. At each step {@code next} is the first old
   * line that is still to come, and {@code done} new lines stand above it.
   */
  private final class Pass {
    private final Bodies now;
    private final List<String> out = new ArrayList<>();
    private int from;

    Pass(Bodies now) {
      this.now = now;
    }

    String section() {
      return "edit (" + Quoting.word(path) + "):\n    " + String.join("\n    ", out) + "\n";
    }

    void hunk(int oldStart, int oldEnd, int newStart, int newEnd) {
      int paired = Math.min(oldEnd - oldStart, newEnd - newStart);
      for (int i = 0; i < paired; i++) {
        change(oldStart + i, newStart + i, now.line(newStart + i));
      }
      for (int next = oldStart + paired; next < oldEnd; next++) {
        remove(next, newEnd);
      }
      if (newStart + paired < newEnd) {
        insert(oldEnd, newStart + paired, newEnd);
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
      write(
          anchors, above ? done : done - 1, line, result, () -> Phrases.insert(line, added, above));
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
      for (int anchor : afters.get()) {
        out.add(Phrases.after(now.line(anchor)));
        from = anchor + 1;
      }
      out.addAll(plain.get());
    }

    private AnchorChooser anchors(int next, int done) {
      return new AnchorChooser(old, next, now, done, from);
    }
  }
}
