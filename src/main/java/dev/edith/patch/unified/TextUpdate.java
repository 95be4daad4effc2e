package dev.edith.patch.unified;

import dev.edith.change.Draft;
import dev.edith.patch.Hunk;
import dev.edith.patch.Patcher;
import dev.edith.patch.match.Fit;
import dev.edith.patch.match.Placer;
import dev.edith.patch.match.Placer.Origin;
import dev.edith.text.Lines;
import dev.edith.text.Utf8;
import dev.edith.text.search.RunFinder;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Applies the hunks of one file to its bytes.
 *
 * <p>Line ends take no part in placing a hunk. If the hunk then agrees with the file about them,
 * its added lines end as it says, as in Git. If not, they end as their neighbours do.
 */
record TextUpdate(Patcher patcher, FileDiff file, String name) {
  private static final String BOM = "\uFEFF";

  /** The new content, or the old one if a hunk does not fit. */
  byte[] applyTo(byte[] old, boolean sameBlob, boolean exact) {
    // git diff --text makes hunks of any bytes; others were not meant for such a file.
    if (!sameBlob && file.hunks.stream().noneMatch(TextHunk::isBinary)) {
      Draft.requireText(name, old, "Use git diff --binary.");
    }
    List<TextHunk> hunks = new ArrayList<>(file.hunks);
    Lines lines = linesFor(hunks, Utf8.decode(old));
    boolean fromNothing = BlobIds.isEmptyBlob(file.oldId) && hunks.get(0).hunk().before().isEmpty();
    if (fromNothing && !lines.isEmpty()) {
      throw EntryUpdate.stale(name, " is not empty, as the diff expects");
    }
    int failures = patcher.problems().size();
    Placer placer = new Placer(patcher, name, lines, sameBlob ? Origin.SAME_BLOB : origin());
    boolean finalNewline = lines.finalNewline() || lines.isEmpty();
    Iterator<Fit> fits =
        placer.locate(hunks.stream().map(TextHunk::hunk).toList(), exact).iterator();
    for (TextHunk text : hunks) {
      finalNewline = text.hunk().header().atEnd() ? !text.isUnterminated(" +") : finalNewline;
      patcher.attempt(text.hunk().at(), () -> plan(placer, text, fits.next(), lines));
    }
    if (patcher.problems().size() > failures) {
      return old;
    }
    placer.apply();
    lines.setFinalNewline(finalNewline);
    return lines.toBytes();
  }

  /** Models write index lines too, but seldom with likely ids and the right counts as well. */
  private Origin origin() {
    String ids = file.oldId + file.newId;
    boolean likely =
        ids.matches("[0-9a-f]{14,}") && !ids.matches(".*(123456|abcdef|a1b2c3|abc123).*");
    return likely && file.hunks.stream().allMatch(TextHunk::isCounted)
        ? Origin.GIT
        : Origin.WRITTEN;
  }

  private void plan(Placer placer, TextHunk hunk, Fit fit, Lines lines) {
    boolean unterminated = !lines.isEmpty() && !lines.finalNewline();
    if (fit.hunk().header().atEnd() && unterminated != hunk.isUnterminated(" -")) {
      List<String> after = hunk.hunk().after();
      int done = lines.size() - after.size();
      boolean hasResult = !after.isEmpty() && RunFinder.standsAt(lines, done, after);
      if (hasResult && unterminated == hunk.isUnterminated(" +")) {
        patcher.present(name, done);
        return;
      } else if (!unterminated) {
        throw EntryUpdate.stale(name, " ends with a newline, but the diff expects none");
      }
    }
    if (hunk.statesEndings() && !fit.isRefused() && endingsAgree(hunk, lines, fit.start())) {
      placer.plan(fit, "", hunk.crlf("+"));
    } else {
      placer.plan(fit, hunk.statesEndings() ? "with the file's line ends" : "", List.of());
    }
  }

  /** To a diff, a byte order mark is part of the first line. It may know of it or not. */
  private static Lines linesFor(List<TextHunk> hunks, String text) {
    Hunk first = hunks.get(0).hunk();
    boolean expected =
        first.header().line() <= 0
            && !first.before().isEmpty()
            && first.before().get(0).startsWith(BOM);
    if (expected && text.startsWith(BOM)) {
      Lines lines = Lines.of(BOM + text);
      lines.setBom(false);
      return lines;
    } else if (expected) {
      hunks.set(
          0, hunks.get(0).mapped(first.header(), line -> line.replaceFirst("^(.)" + BOM, "$1")));
    }
    return Lines.of(text);
  }

  private static boolean endingsAgree(TextHunk hunk, Lines lines, int start) {
    int terminated = lines.size() - (lines.finalNewline() ? 0 : 1);
    List<Boolean> crlf = hunk.crlf(" -");
    return IntStream.range(0, Math.min(crlf.size(), terminated - start))
        .allMatch(i -> lines.isCrlf(start + i) == crlf.get(i));
  }
}
