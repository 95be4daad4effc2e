package dev.edith.patch.unified;

import dev.edith.change.Draft;
import dev.edith.change.LogLine;
import dev.edith.patch.Hunk;
import dev.edith.patch.Placements;
import dev.edith.patch.Tally;
import dev.edith.text.Encoding;
import dev.edith.text.Lines;
import dev.edith.text.Lines.Splice;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import dev.edith.text.Warning;
import dev.edith.text.search.RunFinder;
import java.util.ArrayList;
import java.util.List;

/**
 * Applies the hunks of one file to its bytes.
 *
 * <p>Line ends take no part in placing a hunk. If the hunk then agrees with the file about them,
 * its added lines end as it says, as in Git. If not, they end as their neighbours do.
 */
final class TextUpdate {
  private static final String BOM = "\uFEFF";

  private final Draft draft;
  private final Tally tally;
  private final FileDiff file;
  private final String name;
  private final byte[] old;
  private final boolean exact;

  TextUpdate(Draft draft, Tally tally, FileDiff file, String name, byte[] old, boolean exact) {
    this.draft = draft;
    this.tally = tally;
    this.file = file;
    this.name = name;
    this.old = old;
    this.exact = exact;
  }

  /** The new content, or the old one if the tally has been told of a hunk that does not fit. */
  byte[] apply(boolean logged) {
    requireText();
    List<TextHunk> hunks = new ArrayList<>(file.hunks());
    Lines lines = linesFor(hunks);
    boolean doubtful = isDoubtful(hunks, lines);
    boolean isBase = doubtful && BlobIds.names(file.oldId(), old);
    if (doubtful && !isBase && BlobIds.names(file.newId(), old)) {
      tally.present(BlobIds.isResult(file, name));
      return old;
    }
    int failures = tally.failures();
    Placements placements = new Placements(name);
    HunkPlacer placer = new HunkPlacer(draft, tally, name, lines, hunks, placements, exact, isBase);
    boolean[] literal = new boolean[hunks.size()];
    boolean finalNewline = lines.finalNewline() || lines.isEmpty();
    for (int i = 0; i < literal.length; i++) {
      TextHunk hunk = hunks.get(i);
      try {
        HunkPlacer.Place place = placer.place(hunk);
        if (place != null) {
          literal[i] = hunk.statesEndings() && endingsAgree(hunk, lines, place.start());
          finalNewline = hunk.speaksOfFinalNewline() ? !hunk.newUnterminated() : finalNewline;
          LogLine line = placements.add(place.hunk(), place.start(), note(hunk, place, literal[i]));
          if (logged) {
            draft.log(line);
          }
        }
      } catch (Problem problem) {
        tally.misfit(problem);
      }
    }
    if (tally.failures() > failures) {
      return old;
    }
    checkBlindHunks(lines);
    int[] added = new int[literal.length];
    for (Placements.Made made : placements.applyTo(lines)) {
      TextHunk hunk = hunks.get(made.hunk());
      int count = hunk.hunk().changes().get(made.change()).lines().size();
      for (int k = 0; k < count && literal[made.hunk()]; k++) {
        lines.setCrlf(made.line() + k, hunk.addedCrlf().get(added[made.hunk()]++));
      }
    }
    lines.setFinalNewline(finalNewline);
    return lines.toBytes();
  }

  /**
   * Whether the lines leave room for the diff being in already. Only then are blob ids worked out.
   */
  private static boolean isDoubtful(List<TextHunk> hunks, Lines lines) {
    for (TextHunk text : hunks) {
      Hunk hunk = text.hunk();
      if (!lines.isEmpty()
          && (!RunFinder.standsAt(lines, text.index(), hunk.before())
              || RunFinder.standsAt(lines, text.newIndex(), hunk.after())
              || hunk.resultAround(lines, text.index()) >= 0)) {
        return true;
      }
    }
    return false;
  }

  /** {@code git diff --text} makes hunks of any bytes; others were not meant for such a file. */
  private void requireText() {
    if (Encoding.isText(old) || BlobIds.names(file.oldId(), old)) {
      return;
    }
    for (TextHunk hunk : file.hunks()) {
      if (hunk.hunk().before().stream().anyMatch(line -> line.indexOf('\0') >= 0)) {
        return;
      }
    }
    boolean utf16 = Encoding.of(old) != Encoding.UTF8;
    throw new Problem(
            Problem.Kind.REFUSED,
            name + (utf16 ? " is UTF-16" : " is binary") + ", so it has no lines to edit")
        .inFile(name)
        .hint(utf16 ? "Convert it to UTF-8 first." : "Use git diff --binary.");
  }

  /** To a diff, a byte order mark is part of the first line. It may know of it or not. */
  private Lines linesFor(List<TextHunk> hunks) {
    String text = Utf8.decode(old);
    TextHunk first = hunks.get(0);
    List<String> before = first.hunk().before();
    boolean expected = !before.isEmpty() && before.get(0).startsWith(BOM) && first.index() == 0;
    if (expected && text.startsWith(BOM)) {
      Lines lines = Lines.of(BOM + text);
      lines.setBom(false);
      return lines;
    }
    if (expected) {
      hunks.set(0, first.with(withoutBom(first.hunk())));
    }
    return Lines.of(text);
  }

  private static Hunk withoutBom(Hunk hunk) {
    List<Splice> changes = new ArrayList<>(hunk.changes());
    Splice first = changes.get(0);
    if (first.from() == 0) {
      changes.set(0, new Splice(0, first.to(), withoutBom(first.lines())));
    }
    return new Hunk(hunk.at(), withoutBom(hunk.before()), changes);
  }

  private static List<String> withoutBom(List<String> lines) {
    List<String> plain = new ArrayList<>(lines);
    if (!plain.isEmpty() && plain.get(0).startsWith(BOM)) {
      plain.set(0, plain.get(0).substring(1));
    }
    return plain;
  }

  /** A hunk of additions alone has only its line number to go by. */
  private void checkBlindHunks(Lines lines) {
    for (TextHunk hunk : file.hunks()) {
      if (hunk.hunk().before().isEmpty() && !lines.isEmpty()) {
        if (BlobIds.isEmptyBlob(file.oldId())) {
          throw new Problem(Problem.Kind.NO_MATCH, name + " is not empty, as the diff expects")
              .inFile(name)
              .hint("Make the diff again from the file as it is now.");
        }
        if (!BlobIds.names(file.oldId(), old)) {
          String message = "this hunk has no context, so only its line number places it in ";
          draft.warn(new Warning(hunk.hunk().at(), message + name));
        }
        return;
      }
    }
  }

  private static boolean endingsAgree(TextHunk hunk, Lines lines, int start) {
    int terminated = lines.size() - (lines.finalNewline() ? 0 : 1);
    for (int i = 0; i < hunk.hunk().before().size() && start + i < terminated; i++) {
      if (lines.isCrlf(start + i) != hunk.oldCrlf().get(i)) {
        return false;
      }
    }
    return true;
  }

  private static String note(TextHunk hunk, HunkPlacer.Place place, boolean literal) {
    int offset = hunk.header().numbered() ? place.start() - hunk.index() : 0;
    String moved = offset == 0 ? "" : "offset " + (offset > 0 ? "+" : "") + offset;
    moved = (moved + " " + place.looseness().note()).strip();
    boolean adapted = hunk.statesEndings() && !literal;
    return adapted ? (moved + " with the file's line ends").strip() : moved;
  }
}
