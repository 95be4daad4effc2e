package dev.edith.edit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Chooses the AFTER and BEFORE lines that single out one line of a file that is being edited from
 * top to bottom. The file then consists of the first {@code done} lines of {@code now}, and of
 * {@code old} from {@code next} on; instructions see it from {@code from} on.
 */
record AnchorChooser(Bodies old, int next, Bodies now, int done, int from) {
  private static final int MOST = 6;
  private static final int REACH = 300;

  /** How well a line serves as an anchor, worst first. */
  private enum Merit {
    REPEATS_ABOVE,
    FIRST,
    UNIQUE,
    UNIQUE_HEADING
  }

  /** The anchors' indexes, from the top; none if the line needs none, and empty if none help. */
  Optional<List<Integer>> forLine(int index, String line) {
    String body = Bodies.bodyOf(line);
    return now.previous(body, index) < from && (from > 0 || count(body) == 1)
        ? Optional.of(List.of())
        : above(index, line);
  }

  /** Whether the file has this line more than once, whatever the instructions see. */
  boolean repeats(String line) {
    String body = Bodies.bodyOf(line);
    return now.count(body, 0, done) + old.count(body, next, old.size()) > 1;
  }

  /**
   * The old line, from index {@code floor} on, that best ends the search for a line: the nearest
   * that is unique, or else one that at least hides the next equal line.
   */
  OptionalInt below(int floor, String line) {
    int rival = old.between(Bodies.bodyOf(line), floor, old.size()).findFirst().orElse(-1);
    int end = Math.min(old.size(), floor + REACH);
    IntPredicate first =
        i -> now.count(old.body(i), from, done) + old.count(old.body(i), next, i) == 0;
    IntPredicate unique = i -> hasLetter(old.body(i)) && !repeats(old.line(i));
    int near = rival < 0 ? end : Math.min(end, rival);
    return IntStream.concat(
            IntStream.range(floor, near).filter(unique),
            IntStream.range(floor, end).filter(i -> !old.body(i).isEmpty()).filter(first))
        .findFirst();
  }

  /** As {@link #forLine}, but with an anchor even where the line is the first to match. */
  Optional<List<Integer>> above(int index, String line) {
    int rival = now.previous(Bodies.bodyOf(line), index);
    List<Integer> anchors = new ArrayList<>();
    int target = index;
    do {
      if (target == from || anchors.size() == MOST) {
        return Optional.empty();
      }
      target = best(Math.max(rival, from), target, LinePattern.indentEnd(line));
      anchors.add(0, target);
      rival = now.previous(now.body(target), target);
    } while (rival >= from);
    return Optional.of(anchors);
  }

  /** The nearest of the best lines in a range; where all repeat, the one that reaches furthest. */
  private int best(int low, int high, int indent) {
    int best = high - 1;
    Merit bestMerit = merit(best, indent);
    for (int i = high - 2; i >= Math.max(low, high - REACH); i--) {
      if (bestMerit == Merit.UNIQUE_HEADING) {
        break;
      }
      Merit merit = merit(i, indent);
      boolean reachesFurther =
          bestMerit == Merit.REPEATS_ABOVE
              && now.previous(now.body(i), i) < now.previous(now.body(best), best);
      if (merit.compareTo(bestMerit) > 0 || reachesFurther) {
        best = i;
        bestMerit = merit;
      }
    }
    return best;
  }

  private Merit merit(int index, int indent) {
    String body = now.body(index);
    if (now.previous(body, index) >= from) {
      return Merit.REPEATS_ABOVE;
    }
    if (count(body) > 1 || !hasLetter(body)) {
      return Merit.FIRST;
    }
    return LinePattern.indentEnd(now.line(index)) < indent ? Merit.UNIQUE_HEADING : Merit.UNIQUE;
  }

  private static boolean hasLetter(String body) {
    return body.chars().anyMatch(Character::isLetter);
  }

  private int count(String body) {
    return now.count(body, from, done) + old.count(body, next, old.size());
  }
}
