package dev.edith.text;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Explains a search that failed. The work is linear in the file and in what was sought. */
public final class NearMiss {
  private static final int VOTES = 2_000_000;
  private static final int DIFFERENCES_SHOWN = 3;
  private static final int MATCHES_SHOWN = 20;
  private static final int WIDTH = 160;
  private static final int PAIR_BITS = 16;

  private record Difference(String name, UnaryOperator<String> without) {}

  private static final List<Difference> DIFFERENCES =
      List.of(
          new Difference("trailing whitespace", String::stripTrailing),
          new Difference("indentation", String::strip),
          new Difference("spaces and tabs", text -> text.replaceAll("[ \t]", "")),
          new Difference(
              "curly quotes, dashes or no-break spaces",
              text -> Typography.plain(text).replaceAll("[ \t]", "")),
          new Difference(
              "how accents are encoded (NFC and NFD)",
              text -> Normalizer.normalize(text.strip(), Normalizer.Form.NFC)),
          new Difference("letter case", text -> text.strip().toLowerCase(Locale.ROOT)));

  /** A failure to find {@code wanted} from line index {@code from} on, with what came nearest. */
  public static Problem notFound(
      String message, String file, List<String> lines, int from, List<String> wanted) {
    Problem problem = Problem.noMatch(file, message);
    List<String> searched = lines.subList(from, lines.size());
    int start = wanted.isEmpty() ? -1 : nearestStart(searched, wanted);
    if (start < 0) {
      return nothingNear(problem, file, lines);
    }
    return problem
        .details(differences(file, lines, from + start, wanted))
        .candidates(List.of(from + start + 1));
  }

  /** A failure to find one line, from index {@code from} on, that contains all the keys. */
  public static Problem noLineHolds(
      String message, String file, List<String> lines, int from, List<String> keys) {
    Problem problem = Problem.noMatch(file, message);
    int nearest = mostSimilar(lines.subList(from, lines.size()), String.join(" ", keys), true);
    if (nearest < 0) {
      return nothingNear(problem, file, lines);
    }
    String line = lines.get(from + nearest);
    List<String> details = new ArrayList<>();
    details.add("The nearest line is " + file + ":" + (from + nearest + 1) + ":");
    details.add("  found:  " + Printable.around(line, 0, WIDTH));
    for (String key : keys.subList(0, Math.min(keys.size(), MATCHES_SHOWN))) {
      String shown = Printable.around(key, 0, WIDTH);
      String start = key.substring(0, Math.min(key.length(), WIDTH));
      if (!line.contains(start) || key.length() > WIDTH) {
        details.add("  lacks:  " + shown + keyCause(line, start));
      }
    }
    return problem.details(details).candidates(List.of(from + nearest + 1));
  }

  private static String keyCause(String line, String key) {
    String cause = line.contains(key) ? null : onlyDifference(line, key, String::contains);
    return cause == null ? "" : "   (but for " + cause + ")";
  }

  /** A failure to choose between the matches that start at the given line indexes. */
  public static Problem ambiguous(String message, String file, List<Integer> starts) {
    return Problem.ambiguous(file, message + ", at lines " + lineNumbers(starts))
        .candidates(counted(starts));
  }

  /** A failure to find match number {@code wanted}, where there are only the given ones. */
  public static Problem tooFew(String what, String file, int wanted, List<Integer> starts) {
    String message = "there is no match number " + wanted + " for " + what + " in " + file;
    String only = starts.size() == 1 ? "The only match is at line " : "The matches are at lines ";
    return Problem.noMatch(file, message)
        .details(List.of(only + lineNumbers(starts) + "."))
        .candidates(counted(starts))
        .hint("Matches count from 1, in the file as earlier operations left it.");
  }

  private static Problem nothingNear(Problem problem, String file, List<String> lines) {
    return problem.details(
        List.of(lines.isEmpty() ? file + " is empty." : "No line of " + file + " comes near."));
  }

  private static List<Integer> counted(List<Integer> indexes) {
    return indexes.stream().limit(MATCHES_SHOWN).map(index -> index + 1).toList();
  }

  /** Line indexes as a person counts them, such as "3, 9 and 120 more". */
  public static String lineNumbers(List<Integer> indexes) {
    return Printable.some(indexes.stream().map(index -> index + 1).toList(), MATCHES_SHOWN);
  }

  private static int nearestStart(List<String> lines, List<String> wanted) {
    int voted = wanted.size() > 1 ? mostVotedStart(lines, wanted) : -1;
    if (voted >= 0) {
      return voted;
    }
    String longest = Collections.max(wanted, Comparator.comparingInt(String::length));
    String part = longest.strip();

    int similar =
        IntStream.range(0, lines.size())
            .filter(i -> !part.isEmpty() && KeyScanner.contains(lines.get(i), part))
            .findFirst()
            .orElseGet(() -> mostSimilar(lines, part, false));
    return similar < 0 ? -1 : Math.max(0, similar - wanted.indexOf(longest));
  }

  /** Each wanted line votes for the starts that it agrees with, the rarest lines first. */
  private static int mostVotedStart(List<String> lines, List<String> wanted) {
    List<String> voters = wanted.stream().map(String::strip).toList();
    Set<String> sought = new HashSet<>(voters);
    sought.remove("");
    LineIndex index = new LineIndex(lines.stream().map(String::strip).toList(), sought);
    int[] votes = new int[lines.size()];
    int best = -1;
    List<Integer> order = new ArrayList<>(IntStream.range(0, voters.size()).boxed().toList());
    order.sort(Comparator.comparingInt(i -> index.estimate(voters.get(i))));
    for (int i : order) {
      int[] places = index.places(voters.get(i));
      for (int k = 0; k < Math.min(places.length, VOTES / voters.size() + 1); k++) {
        int start = places[k] - i;
        if (start >= 0 && ++votes[start] > (best < 0 ? 0 : votes[best])) {
          best = start;
        }
      }
    }
    return best;
  }

  /** The line that shares the greatest part of its pairs of characters with {@code wanted}. */
  private static int mostSimilar(List<String> lines, String wanted, boolean isPart) {
    int[] counts = new int[1 << PAIR_BITS];
    int[] target = pairs(wanted);
    for (int pair : target) {
      counts[pair]++;
    }
    int best = -1;
    double bestShare = 0.2;
    for (int i = 0; i < lines.size(); i++) {
      int[] own = pairs(lines.get(i));
      int shared = 0;
      for (int pair : own) {
        shared += counts[pair]-- > 0 ? 1 : 0;
      }
      for (int pair : own) {
        counts[pair]++;
      }
      double share = 2.0 * shared / (own.length + target.length);
      // What else a line holds counts only a little against it, if a part of it was sought.
      share = isPart ? 0.9 * shared / target.length + 0.1 * share : share;
      if (share > bestShare) {
        bestShare = share;
        best = i;
      }
    }
    return best;
  }

  private static int[] pairs(String line) {
    String text = line.strip();
    int[] pairs = new int[text.length() + 1];
    int previous = 0;
    for (int i = 0; i <= text.length(); i++) {
      int c = i < text.length() ? Character.toLowerCase(Typography.plain(text.charAt(i))) : 0;
      pairs[i] = (previous * 251 + c) & ((1 << PAIR_BITS) - 1);
      previous = c;
    }
    return pairs;
  }

  private static List<String> differences(
      String file, List<String> lines, int start, List<String> wanted) {
    List<String> out = new ArrayList<>();
    int differing = 0;
    for (int i = 0; i < wanted.size(); i++) {
      if (start + i == lines.size()) {
        out.add(file + " ends after line " + lines.size() + ", before the wanted lines do.");
        break;
      }
      String found = lines.get(start + i);
      if (!found.equals(wanted.get(i)) && ++differing <= DIFFERENCES_SHOWN) {
        int index = Arrays.mismatch(found.toCharArray(), wanted.get(i).toCharArray());
        out.add(file + ":" + (start + i + 1) + " " + cause(found, wanted.get(i), index) + ":");
        out.add("  wanted: " + Printable.around(wanted.get(i), index, WIDTH));
        out.add("  found:  " + Printable.around(found, index, WIDTH));
      }
    }
    if (differing > DIFFERENCES_SHOWN) {
      out.add("… and " + (differing - DIFFERENCES_SHOWN) + " more lines differ.");
    }
    if (out.isEmpty()) {
      out.add(file + ":" + (start + 1) + " has this text, but not where or as it is needed.");
    } else if (wanted.size() > 1) {
      out.add(0, "The nearest match starts at line " + (start + 1) + ".");
    } else {
      out.set(0, "The nearest line, " + out.get(0));
    }
    return out;
  }

  private static String cause(String found, String wanted, int index) {
    String cause = onlyDifference(found, wanted, String::equals);
    if (cause != null) {
      return "differs only in " + cause;
    }
    return !wanted.isBlank() && found.contains(wanted.strip())
        ? "has the wanted text only as a part of its line"
        : "differs from column " + (index + 1);
  }

  /** The first kind of difference without which two texts would match. */
  private static @Nullable String onlyDifference(
      String found, String wanted, BiPredicate<String, String> matches) {
    for (Difference difference : DIFFERENCES) {
      if (matches.test(difference.without().apply(found), difference.without().apply(wanted))) {
        return difference.name();
      }
    }
    boolean latin = (Utf8.nextEscape(found, 0) >= 0) != (Utf8.nextEscape(wanted, 0) >= 0);
    return latin ? "encoding: one side has bytes that are not UTF-8, as in Latin-1" : null;
  }
}
