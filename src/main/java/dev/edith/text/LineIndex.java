package dev.edith.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/**
 * Knows which lines hold the terms that a patch will seek, so that many searches cost one pass.
 *
 * <p>The index follows edits of which it is told. It only notes each one, and moves a term's places
 * when that term is next asked for. Once that has cost as much as a new pass, it makes one.
 */
public final class LineIndex {
  /** How many places can be moved across one edit in the time that it takes to index a line. */
  private static final int MOVES_PER_LINE = 64;

  private record Shift(int from, int to, int growth) {}

  /** A line as it was numbered after so many edits. */
  private record Place(int line, int edits) {}

  private final List<String> lines;
  private final Function<String, List<String>> terms;
  private final Map<String, List<Place>> places = new HashMap<>();
  private final List<Shift> shifts = new ArrayList<>();
  private Map<String, int[]> sinceLastEdit = new HashMap<>();
  private long moves;

  /** The function gives the terms that a line holds, each once. */
  public LineIndex(List<String> lines, Function<String, List<String>> terms) {
    this.lines = lines;
    this.terms = terms;
    index(0, lines.size());
  }

  /** An index of the lines that are, as a whole, among those sought. */
  LineIndex(List<String> lines, Set<String> sought) {
    this(lines, line -> sought.contains(line) ? List.of(line) : List.of());
  }

  /** Notes that {@code count} lines now stand where those from {@code from} to {@code to} did. */
  public void spliced(int from, int to, int count) {
    sinceLastEdit = new HashMap<>();
    shifts.add(new Shift(from, to, count - (to - from)));
    if (moves > (long) MOVES_PER_LINE * lines.size()) {
      moves = 0;
      places.clear();
      shifts.clear();
      index(0, lines.size());
    } else {
      index(from, from + count);
    }
  }

  /** An upper bound on the number of lines that hold the term. */
  public int estimate(String term) {
    return places.getOrDefault(term, List.of()).size();
  }

  /** The position in the list, which is not empty, of the term that the fewest lines hold. */
  public int rarest(List<String> sought) {
    return sought.indexOf(Collections.min(sought, Comparator.comparingInt(this::estimate)));
  }

  /** The lines that hold the term, in rising order. The caller must not alter the array. */
  public int[] places(String term) {
    return sinceLastEdit.computeIfAbsent(term, this::update);
  }

  private int[] update(String term) {
    List<Place> noted = places.computeIfAbsent(term, unused -> new ArrayList<>());
    int[] now = noted.stream().mapToInt(this::follow).filter(line -> line >= 0).sorted().toArray();
    noted.clear();
    Arrays.stream(now).forEach(line -> noted.add(new Place(line, shifts.size())));
    return now;
  }

  /** Where the line is now, or -1 if an edit removed it. */
  private int follow(Place place) {
    int now = place.line();
    moves += shifts.size() - place.edits();
    for (Shift shift : shifts.subList(place.edits(), shifts.size())) {
      if (now >= shift.to()) {
        now += shift.growth();
      } else if (now >= shift.from()) {
        return -1;
      }
    }
    return now;
  }

  private void index(int from, int to) {
    for (int line = from; line < to; line++) {
      Place place = new Place(line, shifts.size());
      for (String term : terms.apply(lines.get(line))) {
        places.computeIfAbsent(term, unused -> new ArrayList<>(1)).add(place);
      }
    }
  }
}
