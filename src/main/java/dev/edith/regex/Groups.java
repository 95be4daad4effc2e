package dev.edith.regex;

import dev.edith.regex.PythonRegex.Match;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Python's groups, numbered from 1 as they open, and where each went in Java's pattern.
 *
 * <p>Java does not forget a capture made inside a look-around or an atomic group when it later
 * backs out of that. So each such construct is followed by a <i>witness</i>, an empty group that
 * Java does forget, and a capture counts only while its witnesses are set.
 */
final class Groups {
  private static final Pattern IDENTIFIER =
      Pattern.compile(
          "(?=[_\\p{javaUnicodeIdentifierStart}])"
              + "[\\p{javaUnicodeIdentifierPart}&&\\P{javaIdentifierIgnorable}]+");

  /** For each group: its number in Java, then those of its witnesses. */
  private final List<List<Integer>> numbers = new ArrayList<>();

  private final Map<String, Integer> names = new HashMap<>();
  private int javaGroups;

  int count() {
    return numbers.size();
  }

  int open() {
    numbers.add(new ArrayList<>(List.of(++javaGroups)));
    return count();
  }

  int open(String name, PatternText text) {
    if (!IDENTIFIER.matcher(name).matches()) {
      throw text.error("'" + name + "' cannot name a group");
    }
    if (names.putIfAbsent(name, count() + 1) != null) {
      throw text.error("two groups are named " + name);
    }
    return open();
  }

  int named(String name, PatternText text) {
    Integer group = names.get(name);
    if (group == null) {
      throw text.error("there is no group named " + name, "Name one with (?P<name>…).");
    }
    return group;
  }

  int numbered(String digits, PatternText text) {
    if (Long.parseLong(digits) > count()) {
      throw text.error(
          "there is no group " + digits,
          "Groups count from 1 by their opening parenthesis; write \\\\ for a backslash.");
    }
    return Integer.parseInt(digits);
  }

  /** The witness of the groups above number {@code before}, if there are any. */
  String witness(int before, boolean keepsCaptures) {
    if (count() == before) {
      return "";
    }
    javaGroups++;
    numbers.subList(before, count()).forEach(needed -> needed.add(javaGroups));
    return keepsCaptures ? "()" : "(?:(?!)()|)";
  }

  boolean hasWitnesses() {
    return javaGroups > count();
  }

  /** Java's pattern for the text that a group matched. */
  String reference(int group) {
    return numbers.get(group - 1).stream().map(n -> "\\" + n).collect(Collectors.joining());
  }

  Match toMatch(Matcher found) {
    List<String> texts = new ArrayList<>(List.of(found.group()));
    for (List<Integer> needed : numbers) {
      boolean tookPart = needed.stream().allMatch(number -> found.start(number) >= 0);
      texts.add(tookPart ? found.group(needed.get(0)) : "");
    }
    return new Match(found.start(), found.end(), texts);
  }
}
