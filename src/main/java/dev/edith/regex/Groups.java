package dev.edith.regex;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The capturing groups of a pattern, numbered from 1 as they open. */
final class Groups {
  /** Null while the group is open. */
  private final List<Node.@Nullable Width> widths = new ArrayList<>();

  private final Map<String, Integer> names = new HashMap<>(0);

  int count() {
    return widths.size();
  }

  int open() {
    widths.add(null);
    return count();
  }

  int open(String name, PatternText text) {
    if (!isIdentifier(name)) {
      throw text.error("'" + name + "' cannot name a group");
    }
    if (names.putIfAbsent(name, count() + 1) != null) {
      throw text.error("two groups are named " + name);
    }
    return open();
  }

  void close(int group, Node.Width width) {
    widths.set(group - 1, width);
  }

  int named(String name, PatternText text) {
    Integer group = names.get(name);
    if (group == null) {
      throw text.error("there is no group named " + name, "Name one with (?P<name>…).");
    }
    return group;
  }

  int numbered(long group, PatternText text) {
    if (group > count()) {
      throw text.error(
          "there is no group " + group,
          "Groups count from 1 by their opening parenthesis; write \\\\ for a backslash.");
    }
    return (int) group;
  }

  Node.Width widthOfClosed(int group, PatternText text) {
    Node.Width width = widths.get(group - 1);
    if (width == null) {
      throw text.error("group " + group + " refers to itself");
    }
    return width;
  }

  private static boolean isIdentifier(String name) {
    int first = name.codePointAt(0);
    return (first == '_' || Character.isUnicodeIdentifierStart(first))
        && name.codePoints()
            .allMatch(
                c -> Character.isUnicodeIdentifierPart(c) && !Character.isIdentifierIgnorable(c));
  }
}
