package dev.edith.patch.reader;

import dev.edith.patch.Fences;
import dev.edith.patch.PatchHeader;
import dev.edith.text.Source;
import dev.edith.text.Warning;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Tells the commit metadata before a patch from the prose, fences and heredocs around it. */
final class Preamble {
  private final Source source;
  private final boolean proseAllowed;

  /** The indexes of the lines that are metadata. */
  final Set<Integer> taken = new TreeSet<>();

  private final List<Warning> warnings;
  private boolean inMessage;
  private boolean inFence;
  private boolean messageInFence;

  /** Reads the lines from index {@code from} up to the patch, which opens at {@code to}. */
  Preamble(Source source, int from, int to, boolean proseAllowed, List<Warning> warnings) {
    this.warnings = warnings;
    this.source = source;
    this.proseAllowed = proseAllowed;
    int last = source.skipBlank(to - 1, from - 1);
    String fence = "";
    for (int i = from; i <= last; i++) {
      String line = source.line(i);
      String marks = Fences.marks(line);
      if (PatchHeader.fieldOf(line) != null) {
        inMessage = PatchHeader.MESSAGE.equals(PatchHeader.fieldOf(line));
        messageInFence = inFence;
        taken.add(i);
      } else if (!marks.isEmpty() && (!inFence || Fences.closes(line, fence))) {
        fence = marks;
        readFence(i, i == last);
      } else if (i < last || !opensHeredoc(line)) {
        readText(i);
      }
    }
  }

  PatchHeader header(boolean needsAuthor) {
    PatchHeader header = new PatchHeader(needsAuthor);
    for (int line : taken) {
      if (!header.offer(source.line(line), source.at(line, 0))) {
        header.addMessageLine(source.line(line), source.at(line, 0));
      }
    }
    return header;
  }

  /** Leaves out the fields read so far. */
  void discard(String why) {
    if (!taken.isEmpty()) {
      warnings.add(
          new Warning(source.at(Collections.min(taken), 0), "this metadata is not used: " + why));
      taken.clear();
    }
  }

  private void readFence(int line, boolean last) {
    inFence = !inFence;
    if (!inFence && messageInFence) {
      inMessage = false;
    } else if (inMessage && !(inFence && last)) {
      taken.add(line);
    }
  }

  private void readText(int line) {
    if (inMessage) {
      taken.add(line);
    } else if (!proseAllowed && !source.line(line).isBlank()) {
      discard("other text stands between it and the patch");
    }
  }

  /** Whether a shell's {@code <<WORD} starts here, and a later line reads WORD. */
  private boolean opensHeredoc(String line) {
    int arrows = line.lastIndexOf("<<");
    if (arrows < 0) {
      return false;
    }
    String marker = line.substring(arrows + 2).replaceAll("^-|['\"\\\\]", "").strip();
    String word = marker.split("[\\s|>;&)]", 2)[0];
    return !word.isEmpty() && source.lines().stream().anyMatch(text -> text.strip().equals(word));
  }
}
