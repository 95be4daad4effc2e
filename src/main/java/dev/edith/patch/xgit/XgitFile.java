package dev.edith.patch.xgit;

import dev.edith.change.Diffs;
import dev.edith.patch.Patcher;
import dev.edith.patch.xgit.Locator.Span;
import dev.edith.text.KeyScanner;
import dev.edith.text.LineIndex;
import dev.edith.text.Lines;
import dev.edith.text.Location;
import dev.edith.text.NearMiss;
import dev.edith.text.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.eclipse.jgit.diff.Edit;
import org.jspecify.annotations.Nullable;

/** A text file in which keys are sought, and the lines of it that instructions have claimed. */
public final class XgitFile {
  /** Pieces of text that one line must all contain, as written and with letter case folded. */
  public record Keys(List<String> written, List<String> folded, boolean ignoreCase) {
    public static Keys of(List<String> written, boolean ignoreCase) {
      return new Keys(written, written.stream().map(Keys::fold).toList(), ignoreCase);
    }

    /** Letter by letter, so that neither the locale nor a letter's neighbours play a part. */
    static String fold(String text) {
      char[] letters = text.toCharArray();
      for (int i = 0; i < letters.length; i++) {
        letters[i] = Character.toLowerCase(Character.toUpperCase(letters[i]));
      }
      return new String(letters);
    }

    public boolean isEmpty() {
      return written.isEmpty();
    }

    boolean match(String line) {
      String text = ignoreCase ? fold(line) : line;
      return (ignoreCase ? folded : written)
          .stream().allMatch(key -> KeyScanner.contains(text, key));
    }

    @Override
    public String toString() {
      return "'" + String.join("' and '", written) + "'";
    }
  }

  /** Lines that an instruction has aimed at or written. An empty span stands for deleted ones. */
  private record Claim(Location by, boolean strict, int from, int to) {}

  final String name;
  final Lines lines;
  private final KeyScanner scanner;
  private final List<Claim> claims = new ArrayList<>();
  private @Nullable LineIndex index;
  private int misses;

  /** The scanner knows every folded key that will be sought. */
  public XgitFile(String name, Lines lines, KeyScanner scanner) {
    this.name = name;
    this.lines = lines;
    this.scanner = scanner;
  }

  /** A copy that lacks some lines. */
  XgitFile without(int from, int to) {
    Lines copy = lines.copy(0, lines.size());
    copy.splice(from, to, List.of());
    return new XgitFile(name, copy, scanner);
  }

  public void splice(int from, int to, List<String> added) {
    lines.splice(from, to, added);
    shiftClaims(from, to, added.size());
    if (index != null) {
      index.spliced(from, to, added.size());
    }
  }

  /** The first {@code most} lines in the span that hold the keys. */
  public List<Integer> matches(Keys keys, Span span, int most) {
    if (index == null) {
      index = new LineIndex(lines, line -> scanner.keysIn(Keys.fold(line)));
    }
    return Arrays.stream(index.places(keys.folded().get(index.rarest(keys.folded()))))
        .filter(line -> line >= span.from() && line < span.to() && keys.match(lines.get(line)))
        .limit(most)
        .boxed()
        .toList();
  }

  /** Why no line in the span holds the keys. */
  Problem noMatch(Keys keys, Span span) {
    boolean whole = span.from() == 0 && span.to() == lines.size();
    String part = whole ? "" : " from line " + (span.from() + 1) + " to " + span.to();
    String message = "no line of " + name + part + " holds " + keys;
    if (++misses > Patcher.EXPLAINED) {
      return Problem.noMatch(name, message);
    }
    return NearMiss.noLineHolds(
            message, name, lines.subList(0, span.to()), span.from(), keys.written())
        .hint("All keys must stand on one line. On one line, keys= splits at | or else at commas.");
  }

  /** Fails if the instruction and an earlier one share a line, and either of them is strict. */
  void requireUnclaimed(boolean strict, int from, int to) {
    for (Claim claim : claims) {
      if ((claim.strict || strict) && claim.from < to && from < claim.to) {
        int line = Math.max(claim.from, from) + 1;
        String both = "this instruction and the one at line " + claim.by.line();
        throw new Problem(Problem.Kind.REFUSED, both + " both target " + name + ":" + line)
            .inFile(name)
            .candidates(List.of(line))
            .hint("strict=1 forbids that. Join the two, or remove strict=1.");
      }
    }
  }

  void claim(Location by, boolean strict, int from, int to) {
    claims.add(new Claim(by, strict, from, to));
  }

  /** Goes on from an earlier state of this file, which has since been moved or rewritten. */
  void takeClaimsOf(XgitFile earlier) {
    claims.addAll(earlier.claims);
    for (Edit edit : Diffs.edits(earlier.lines.toBytes(), lines.toBytes())) {
      shiftClaims(edit.getBeginB(), edit.getBeginB() + edit.getLengthA(), edit.getLengthB());
    }
  }

  /** Follows the replacement of some lines by {@code count} others. */
  private void shiftClaims(int from, int to, int count) {
    int growth = count - (to - from);
    for (int i = 0; i < claims.size(); i++) {
      Claim old = claims.get(i);
      if (old.from >= to || old.to > from) {
        int start = old.from >= to ? old.from + growth : Math.min(old.from, from);
        claims.set(i, new Claim(old.by, old.strict, start, Math.max(old.to, to) + growth));
      }
    }
  }
}
