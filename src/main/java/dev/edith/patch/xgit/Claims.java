package dev.edith.patch.xgit;

import dev.edith.patch.xgit.Locator.Span;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import java.util.ArrayList;
import java.util.List;

/** The lines of one file that instructions have aimed at or written, for {@code strict=1}. */
final class Claims {
  private static final class Claim {
    final Location by;
    final boolean strict;
    int from;
    int to;

    Claim(XgitLineEdit edit, Span span) {
      by = edit.at();
      strict = edit.strict();
      from = span.from();
      to = span.to();
    }
  }

  private final List<Claim> claims = new ArrayList<>();

  /** Fails if the edit and an earlier one share a line, and either of them is strict. */
  void check(XgitLineEdit edit, String file, Span span) {
    for (Claim claim : claims) {
      if ((claim.strict || edit.strict()) && claim.from < span.to() && span.from() < claim.to) {
        int line = Math.max(claim.from, span.from()) + 1;
        String other = "the one at line " + claim.by.line();
        throw new Problem(
                Problem.Kind.REFUSED,
                "this instruction and " + other + " both target " + file + ":" + line)
            .inFile(file)
            .candidates(List.of(line))
            .hint("strict=1 forbids that. Join the two, or remove strict=1.");
      }
    }
  }

  /** An empty span stands for deleted lines, which a range across them still overlaps. */
  void add(XgitLineEdit edit, Span span) {
    claims.add(new Claim(edit, span));
  }

  /** Follows the replacement of some lines by {@code count} others. */
  void shift(int from, int to, int count) {
    int growth = count - (to - from);
    for (Claim claim : claims) {
      if (claim.from >= to) {
        claim.from += growth;
        claim.to += growth;
      } else if (claim.to > from) {
        claim.from = Math.min(claim.from, from);
        claim.to = Math.max(claim.to, to) + growth;
      }
    }
  }
}
