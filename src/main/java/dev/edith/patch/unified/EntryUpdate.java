package dev.edith.patch.unified;

import dev.edith.change.Diffs;
import dev.edith.change.Draft;
import dev.edith.change.Entry;
import dev.edith.patch.Destination;
import dev.edith.patch.Hunk;
import dev.edith.patch.Patcher;
import dev.edith.patch.match.Fit;
import dev.edith.patch.match.Placer;
import dev.edith.patch.unified.FileDiff.Kind;
import dev.edith.text.Encoding;
import dev.edith.text.Lines;
import dev.edith.text.Problem;
import dev.edith.text.RunFinder;
import dev.edith.text.Utf8;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes of one file, link or submodule what a diff says, in content and in mode. */
record EntryUpdate(Patcher patcher, FileDiff file, String name) {
  private static final String BOM = "\uFEFF";
  private static final String AGAIN = "Make the diff again from the file as it is now";

  static Problem stale(String name, String how) {
    return Problem.noMatch(name, name + how).hint(AGAIN + ".");
  }

  /** A binary patch may give at most {@code mostBytes}. */
  Entry applyTo(Entry old, int mostBytes) {
    requireType(old);
    byte[] bytes = content(old, mostBytes);
    if (file.kind == Kind.DELETE) {
      return new Entry.File(bytes, 0);
    } else if (old instanceof Entry.Submodule || file.involves(FileDiff.GITLINK)) {
      return submodule(Utf8.decode(bytes).strip());
    } else if (old instanceof Entry.Link || file.involves(FileDiff.LINK)) {
      return link(Utf8.decode(bytes));
    }
    Entry.File result = new Entry.File(bytes, ((Entry.File) old).mode());
    if (file.newMode == 0) {
      return result;
    }
    boolean executable = (file.newMode & 0100) != 0;
    patcher.fitsIf(executable != result.isExecutable());
    patcher.log("chmod", name, 0, 0, "to " + Integer.toOctalString(file.newMode & 0777));
    return result.withExecutable(executable);
  }

  private void requireType(Entry old) {
    String why = "";
    if (old instanceof Entry.Submodule) {
      boolean other = file.involves(FileDiff.FILE) || file.involves(FileDiff.LINK);
      why = other ? " is a submodule, not a file" : "";
    } else if (file.involves(FileDiff.GITLINK)) {
      why = " is not a submodule";
    } else if (file.involves(old instanceof Entry.Link ? FileDiff.FILE : FileDiff.LINK)) {
      why =
          old instanceof Entry.Link ? " is a symbolic link, not a file" : " is not a symbolic link";
    }
    if (!why.isEmpty() && file.kind != Kind.ADD) {
      throw Problem.refused(name, why).hint("Make the diff again from the tree as it is now.");
    }
  }

  private byte[] content(Entry entry, int mostBytes) {
    byte[] old = entry.bytes();
    if (file.dataLeftOut) {
      throw DiffParser.dataLeftOut(name).inFile(name);
    } else if (!file.hasContent()) {
      return old;
    }
    boolean isOld = BlobIds.names(file.oldId, old);
    if (!isOld && file.kind != Kind.ADD && BlobIds.names(file.newId, old)) {
      Problem done = stale(name, " is already the blob " + file.newId + " that the diff leads to");
      patcher.present(done.hint("Leave this file out of the patch."));
      return old;
    } else if (!file.binary.isEmpty()) {
      return binary(file.binary.get(0), old, isOld, mostBytes);
    }
    boolean edits =
        entry instanceof Entry.File && file.kind != Kind.DELETE && file.kind != Kind.ADD;
    byte[] merged = edits && !isOld && patcher.options().threeWay() ? threeWay(old) : null;
    boolean exact = patcher.options().exact() || !edits;
    return merged != null ? merged : text(old, isOld, exact);
  }

  /**
   * The new content, or the old one if a hunk does not fit. Line ends take no part in placing a
   * hunk. If the hunk then agrees with the file about them, its added lines end as it says, as in
   * Git. If not, they end as their neighbours do.
   */
  private byte[] text(byte[] old, boolean sameBlob, boolean exact) {
    // git diff --text makes hunks of any bytes; others were not meant for such a file.
    if (!sameBlob && file.hunks.stream().noneMatch(TextHunk::isBinary)) {
      Draft.requireText(name, old, "Use git diff --binary.");
    }
    List<TextHunk> hunks = new ArrayList<>(file.hunks);
    Lines lines = linesFor(hunks, Utf8.decode(old));
    boolean fromNothing = BlobIds.isEmptyBlob(file.oldId) && hunks.get(0).hunk().before().isEmpty();
    if (fromNothing && !lines.isEmpty()) {
      throw stale(name, " is not empty, as the diff expects");
    }
    int failures = patcher.problems().size();
    Placer placer = new Placer(patcher, name, lines, sameBlob ? Placer.Origin.SAME_BLOB : origin());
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
  private Placer.Origin origin() {
    String ids = file.oldId + file.newId;
    boolean likely =
        ids.matches("[0-9a-f]{14,}") && !ids.matches(".*(123456|abcdef|a1b2c3|abc123).*");
    return likely && file.hunks.stream().allMatch(TextHunk::isCounted)
        ? Placer.Origin.GIT
        : Placer.Origin.WRITTEN;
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
        throw stale(name, " ends with a newline, but the diff expects none");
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

  private byte[] binary(BinaryHunk hunk, byte[] old, boolean isOld, int mostBytes) {
    if (file.kind != Kind.ADD && !isOld) {
      throw stale(name, " is not what this binary patch was made for")
          .details(List.of("wanted: blob " + file.oldId, "found:  blob " + BlobIds.sha1(old)));
    }
    byte[] bytes = hunk.applyTo(old, mostBytes);
    if (file.kind != Kind.DELETE && !file.newId.isEmpty() && !BlobIds.names(file.newId, bytes)) {
      throw hunk.damaged();
    }
    patcher.fits();
    patcher.log("update", name, 0, 0, "binary, " + bytes.length + " bytes");
    return bytes;
  }

  /** Merges what the diff does to its own old blob into the file; null if that blob is unknown. */
  private byte @Nullable [] threeWay(byte[] ours) {
    Destination destination = patcher.options().destination();
    byte[] base = Encoding.isText(ours) ? destination.blob(file.oldId) : null;
    if (base == null || !Encoding.isText(base)) {
      return null;
    }
    Patcher onBase = new Patcher(new Draft(patcher.draft()), patcher.options());
    byte[] theirs = new EntryUpdate(onBase, file, name).text(base, true, true);
    if (!onBase.problems().isEmpty()) {
      return null;
    } else if (BlobIds.names(file.newId, theirs)) {
      destination.remember(file.newId, theirs);
    }
    // A checkout may have converted the line ends.
    boolean converted = hasCrlf(ours) && !hasCrlf(base) && !hasCrlf(theirs);
    byte[] merged =
        Diffs.merge(converted ? toCrlf(base) : base, ours, converted ? toCrlf(theirs) : theirs);
    if (merged == null) {
      throw Problem.noMatch(name, "the diff conflicts with a later change to " + name)
          .hint(AGAIN + ", or resolve the conflict with git apply --3way.");
    } else if (Arrays.equals(merged, ours)) {
      patcher.present(name, 0);
      return ours;
    }
    int added = file.hunks.stream().mapToInt(text -> text.hunk().added()).sum();
    int removed = file.hunks.stream().mapToInt(text -> text.hunk().removed()).sum();
    patcher.fits();
    patcher.log("update", name, added, removed, "merged three ways");
    return merged;
  }

  private static boolean hasCrlf(byte[] bytes) {
    return Utf8.decode(bytes).contains("\r\n");
  }

  private static byte[] toCrlf(byte[] bytes) {
    return Utf8.encode(Utf8.decode(bytes).replace("\n", "\r\n"));
  }

  private Entry link(String target) {
    if (target.isEmpty() || target.indexOf('\0') >= 0 || Utf8.nextEscape(target, 0) >= 0) {
      throw Problem.refused(
          name, " would link to a name that is empty, or holds a NUL, or is not UTF-8");
    }
    return new Entry.Link(target);
  }

  private Entry submodule(String line) {
    if (line.endsWith("-dirty")) {
      throw Problem.refused(name, " had uncommitted changes, which the diff does not hold")
          .hint("Commit them there, or make the diff with --ignore-submodules=dirty.");
    } else if (!line.matches(Entry.Submodule.LABEL + "(?!0+$)([0-9a-f]{40}|[0-9a-f]{64})")) {
      throw Problem.refused(name, " is a submodule, but the diff gives it no commit")
          .hint("Its one line is '" + Entry.Submodule.LABEL + "' and a commit's whole id.");
    }
    return new Entry.Submodule(line.substring(Entry.Submodule.LABEL.length()));
  }
}
