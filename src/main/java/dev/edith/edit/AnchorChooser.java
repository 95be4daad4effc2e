package dev.edith.edit;

import dev.edith.text.Spaces;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Chooses the AFTER and BEFORE lines that single out one line of a file that is being edited from
 * top to bottom. The file consists of the lines that are {@code done}, and then of the {@code old}
 * ones from {@code next} on; instructions see it from {@code from} on.
 */
final class AnchorChooser {
  private static final int MOST = 6;
  private static final int REACH = 300;

  /** How well a line serves as an anchor, worst first. */
  private enum Merit {
    REPEATS_ABOVE,
    FIRST,
    UNIQUE,
    UNIQUE_HEADING
  }

  final Bodies old;
  final Bodies done = new Bodies(List.of());
  int next;
  int from;

  AnchorChooser(List<String> lines) {
    old = new Bodies(lines);
  }

  /** The anchors' indexes, from the top; none if the line needs none, and empty if none help. */
  Optional<List<Integer>> forLine(int index, String line) {
    String body = Spaces.trim(line);
    return done.previous(body, index) < from && (from > 0 || count(body, 0, old.size()) == 1)
        ? Optional.of(List.of())
        : above(index, line);
  }

  /** Whether the file has this line more than once, whatever the instructions see. */
  boolean repeats(String line) {
    return count(Spaces.trim(line), 0, old.size()) > 1;
  }

  /**
   * The old line, from index {@code floor} on, that best ends the search for a line: the nearest
   * that is unique, or else one that at least hides the next equal line.
   */
  OptionalInt below(int floor, String line) {
    List<Integer> rivals = old.between(Spaces.trim(line), floor, old.size());
    int end = Math.min(old.size(), floor + REACH);
    IntPredicate first = i -> !old.body(i).isEmpty() && count(old.body(i), from, i) == 0;
    IntPredicate unique = i -> hasLetter(old.body(i)) && !repeats(old.body(i));
    int near = rivals.isEmpty() ? end : Math.min(end, rivals.get(0));
    return IntStream.concat(
            IntStream.range(floor, near).filter(unique), IntStream.range(floor, end).filter(first))
        .findFirst();
  }

  /** As {@link #forLine}, but with an anchor even where the line is the first to match. */
  Optional<List<Integer>> above(int index, String line) {
    int rival = done.previous(Spaces.trim(line), index);
    List<Integer> anchors = new ArrayList<>();
    int target = index;
    do {
      if (target == from || anchors.size() == MOST) {
        return Optional.empty();
      }
      target = best(Math.max(rival, from), target, Spaces.indentEnd(line));
      anchors.add(0, target);
      rival = rivalOf(target);
    } while (rival >= from);
    return Optional.of(anchors);
  }

  /** The nearest of the best lines in a range; where all repeat, the one that reaches furthest. */
  private int best(int low, int high, int indent) {
    int best = high - 1;
    Merit bestMerit = merit(best, indent);
    int top = Math.max(low, high - REACH);
    for (int i = high - 2; i >= top && bestMerit != Merit.UNIQUE_HEADING; i--) {
      Merit merit = merit(i, indent);
      boolean reachesFurther = bestMerit == Merit.REPEATS_ABOVE && rivalOf(i) < rivalOf(best);
      if (merit.compareTo(bestMerit) > 0 || reachesFurther) {
        best = i;
        bestMerit = merit;
      }
    }
    return best;
  }

  private Merit merit(int index, int indent) {
    if (rivalOf(index) >= from) {
      return Merit.REPEATS_ABOVE;
    } else if (count(done.body(index), from, old.size()) > 1 || !hasLetter(done.body(index))) {
      return Merit.FIRST;
    }
    boolean heading = Spaces.indentEnd(done.lines.get(index)) < indent;
    return heading ? Merit.UNIQUE_HEADING : Merit.UNIQUE;
  }

  private int rivalOf(int index) {
    return done.previous(done.body(index), index);
  }

  /** How many lines have this body, from a line that is done up to an old one. */
  private int count(String body, int start, int end) {
    return done.between(body, start, done.size()).size() + old.between(body, next, end).size();
  }

  private static boolean hasLetter(String body) {
    return body.chars().anyMatch(Character::isLetter);
  }
}
