package dev.edith.patch.unified;

import dev.edith.change.Draft;
import dev.edith.patch.Tally;
import dev.edith.patch.match.HunkHeader;
import dev.edith.patch.match.Placer;
import dev.edith.patch.match.Position.Origin;
import dev.edith.text.Encoding;
import dev.edith.text.Lines;
import dev.edith.text.Problem;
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
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never altered.
record TextUpdate(Draft draft, Tally tally, FileDiff file, String name, byte[] old, boolean exact) {
  private static final String BOM = "\uFEFF";

  /** The new content, or the old one if the tally has been told of a hunk that does not fit. */
  byte[] apply(boolean logged) {
    requireText();
    List<TextHunk> hunks = new ArrayList<>(file.hunks());
    Lines lines = linesFor(hunks);
    Origin origin = origin();
    if (origin != Origin.SAME_BLOB && BlobIds.names(file.newId(), old)) {
      tally.present(BlobIds.isResult(file, name));
      return old;
    }
    if (BlobIds.isEmptyBlob(file.oldId())
        && !lines.isEmpty()
        && hunks.get(0).hunk().before().isEmpty()) {
      throw stale(" is not empty, as the diff expects");
    }
    List<Placer.Request> requests = new ArrayList<>();
    for (TextHunk text : hunks) {
      HunkHeader header = text.header();
      requests.add(
          new Placer.Request(
              text.hunk(),
              header.position(
                  header.anchors(text.hunk().at()), text.speaksOfFinalNewline(), origin)));
    }
    int failures = tally.problems().size();
    Placer placer =
        new Placer(logged ? draft : new Draft(draft), tally, name, lines, requests, exact);
    List<Placer.Fit> fits = placer.locate(false);
    boolean[] literal = new boolean[hunks.size()];
    boolean finalNewline = lines.finalNewline() || lines.isEmpty();
    for (int i = 0; i < literal.length; i++) {
      TextHunk hunk = hunks.get(i);
      Placer.Fit fit = fits.get(i);
      literal[i] =
          hunk.statesEndings() && fit.start() >= 0 && endingsAgree(hunk, lines, fit.start());
      finalNewline = hunk.speaksOfFinalNewline() ? !hunk.isUnterminated(" +") : finalNewline;
      String remark = hunk.statesEndings() && !literal[i] ? "with the file's line ends" : "";
      if (fitsFinalNewline(hunk, lines)) {
        placer.plan(fit, remark);
      }
    }
    if (tally.problems().size() > failures) {
      return old;
    }
    List<Iterator<TextHunk.Line>> added =
        hunks.stream().map(hunk -> hunk.marked("+").iterator()).toList();
    placer.apply(
        (hunk, line) -> {
          if (literal[hunk]) {
            lines.setCrlf(line, added.get(hunk).next().ending().equals("\r\n"));
          }
        });
    lines.setFinalNewline(finalNewline);
    return lines.toBytes();
  }

  /** Models write index lines too, but seldom with likely ids and the right counts as well. */
  private Origin origin() {
    if (BlobIds.names(file.oldId(), old)) {
      return Origin.SAME_BLOB;
    }
    String ids = file.oldId() + file.newId();
    boolean likely =
        ids.matches("[0-9a-f]{14,}") && !ids.matches(".*(123456|abcdef|a1b2c3|abc123).*");
    return likely && file.hunks().stream().allMatch(TextHunk::isCounted)
        ? Origin.GIT
        : Origin.WRITTEN;
  }

  /** If not, the tally is told why. */
  private boolean fitsFinalNewline(TextHunk text, Lines lines) {
    boolean unterminated = !lines.isEmpty() && !lines.finalNewline();
    if (!text.speaksOfFinalNewline() || unterminated == text.isUnterminated(" -")) {
      return true;
    }
    List<String> after = text.hunk().after();
    int done = lines.size() - after.size();
    if (unterminated == text.isUnterminated(" +")
        && !after.isEmpty()
        && RunFinder.standsAt(lines, done, after)) {
      tally.present(text.hunk().at(), name, done);
      return false;
    } else if (text.isUnterminated(" -")) {
      tally.misfit(stale(" ends with a newline, but the diff expects none").at(text.hunk().at()));
    }
    return !text.isUnterminated(" -");
  }

  private Problem stale(String how) {
    return new Problem(Problem.Kind.NO_MATCH, name + how)
        .inFile(name)
        .hint("Make the diff again from the file as it is now.");
  }

  /** {@code git diff --text} makes hunks of any bytes; others were not meant for such a file. */
  private void requireText() {
    boolean binaryHunk =
        file.hunks().stream()
            .anyMatch(text -> String.join("", text.hunk().before()).contains("\0"));
    if (!Encoding.isText(old) && !BlobIds.names(file.oldId(), old) && !binaryHunk) {
      boolean utf16 = Encoding.of(old) != Encoding.UTF8;
      throw Problem.refused(
              name, (utf16 ? " is UTF-16" : " is binary") + ", so it has no lines to edit")
          .hint(utf16 ? "Convert it to UTF-8 first." : "Use git diff --binary.");
    }
  }

  /** To a diff, a byte order mark is part of the first line. It may know of it or not. */
  private Lines linesFor(List<TextHunk> hunks) {
    String text = Utf8.decode(old);
    TextHunk first = hunks.get(0);
    List<String> before = first.hunk().before();
    boolean expected =
        !before.isEmpty() && before.get(0).startsWith(BOM) && first.header().index() == 0;
    if (expected && text.startsWith(BOM)) {
      Lines lines = Lines.of(BOM + text);
      lines.setBom(false);
      return lines;
    }
    if (expected) {
      List<TextHunk.Line> plain =
          first.lines().stream()
              .map(
                  line ->
                      new TextHunk.Line(
                          line.mark(), line.text().replaceFirst("^" + BOM, ""), line.ending()))
              .toList();
      hunks.set(0, TextHunk.of(first.hunk().at(), first.header(), plain, first.statesEndings()));
    }
    return Lines.of(text);
  }

  private static boolean endingsAgree(TextHunk hunk, Lines lines, int start) {
    int terminated = lines.size() - (lines.finalNewline() ? 0 : 1);
    List<TextHunk.Line> old = hunk.marked(" -");
    return IntStream.range(0, Math.min(old.size(), terminated - start))
        .allMatch(i -> lines.isCrlf(start + i) == old.get(i).ending().equals("\r\n"));
  }
}
