package dev.edith.patch.writer;

import dev.edith.change.FileChange;
import dev.edith.change.Metadata;
import dev.edith.patch.PatchHeader;
import dev.edith.text.Lines;
import dev.edith.text.Lines.Splice;
import dev.edith.text.RunFinder;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Writes LP1. Where much context would not make a match unique, it counts the matches. */
public final class Lp1Writer {
  private static final int REACH = 10;

  private final StringBuilder out = new StringBuilder();
  private final Lines lines;
  private final RunFinder finder;

  private Lp1Writer(TextChange text) {
    lines = text.before();
    Set<String> all = new HashSet<>(lines);
    all.addAll(text.after());
    finder = new RunFinder(lines, all);
  }

  public static String write(List<FileChange> changes, Metadata metadata) {
    RoundTrip out = new RoundTrip("LP1\n", "END\n");
    for (FileChange change : changes) {
      TextChange text = TextChange.of(change);
      String section = text == null ? "" : new Lp1Writer(text).section(change, text);
      if (!out.offer(section, change)) {
        String what = "mixed or changed line ends, a bare CR, or the loss of a byte order mark";
        throw RoundTrip.unsayable("LP1", change, TextChange.obstacle(change, what));
      }
    }
    return "LP1\n" + PatchHeader.write(metadata, "# ", true) + out.operations() + "END\n";
  }

  private String section(FileChange change, TextChange text) {
    out.append("F ").append(quote(change.path().toString())).append('\n');
    boolean terminated = change.before() == null || lines.finalNewline();
    for (Splice splice : text.inTurn()) {
      operation(text, splice);
      lines.splice(splice.from(), splice.to(), splice.lines());
      finder.spliced(splice.from(), splice.to(), splice.lines().size());
    }
    if (!lines.isEmpty() && terminated != text.after().finalNewline()) {
      out.append(terminated ? "N -\n" : "N +\n");
    } else if (text.splices().isEmpty()) {
      emit("T", List.of(List.of()));
    }
    return out.toString();
  }

  private void operation(TextChange text, Splice splice) {
    int from = splice.from();
    int to = splice.to();
    List<String> added = splice.lines();
    boolean repeats = text.repeats(from, added);
    if (from == to && !repeats && (to == lines.size() || from == 0)) {
      emit(to == lines.size() ? "T" : "B", List.of(added));
      return;
    }
    TextChange.Span context = text.least(splice, it -> it.isUnique(lines, finder));
    if (from - context.from() > REACH || context.to() - to > REACH) {
      context = text.least(splice, it -> true);
    }
    List<String> match = lines.subList(context.from(), context.to());
    List<Integer> starts = finder.all(match);
    String occurrence = starts.size() > 1 ? " " + (starts.indexOf(context.from()) + 1) : "";
    List<String> replacement = context.hunk(lines).after();
    if (!repeats && (from == context.to() || to == context.from())) {
      emit((from == context.to() ? "I" : "P") + occurrence, List.of(match, added));
    } else if (replacement.isEmpty()) {
      emit("E" + occurrence, List.of(match));
    } else {
      emit("R" + occurrence, List.of(match, replacement));
    }
  }

  private void emit(String command, List<List<String>> blocks) {
    out.append(command).append('\n');
    for (List<String> block : blocks) {
      for (String line : block) {
        out.append(line.startsWith(".") ? "." : "").append(line).append('\n');
      }
      out.append(".\n");
    }
  }

  private static String quote(String path) {
    boolean bare =
        path.chars().allMatch(c -> c > ' ' && c != '"' && (c < 0x7F || Character.isLetter(c)));
    return bare ? path : '"' + path.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }
}
