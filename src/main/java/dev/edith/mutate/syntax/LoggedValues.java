package dev.edith.mutate.syntax;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds the writes to local variables that are only logged.
 *
 * @param logged the characters of logging and its like
 */
record LoggedValues(SyntaxTree tree, BitSet logged) {
  /** Calls that have no effect but their result. */
  private static final Pattern PURE =
      Pattern.compile(
          "(?i)now|since|time|monotonic|perf_counter|nanoTime|currentTimeMillis|hrtime|elapsed\\w*|between|to_?(millis|seconds|string|fixed)|len|length|size|str|string|repr|round|format|sprintf|join|(?-i:get[A-Z]\\w*(Name|Id)|getName|getId)");

  /** Tells whether there are any. What {@code mark} is given must count as logged from then on. */
  boolean find(Consumer<Span> mark) {
    record Local(Construct function, String name) {}
    Map<Local, List<Construct>> writes = new LinkedHashMap<>();
    for (Construct each : tree.constructs) {
      if ((each.role == Role.DECLARATION || each.role == Role.ASSIGNMENT)
          && each.function().exists()) {
        Local local = new Local(each.function(), each.name.text());
        writes.computeIfAbsent(local, unused -> new ArrayList<>()).add(each);
      }
    }
    // A variable may be read only by a later one that is only logged.
    List<List<Construct>> locals = new ArrayList<>(writes.values());
    Collections.reverse(locals);
    boolean any = false;
    for (List<Construct> local : locals) {
      if (isOnlyLogged(local)) {
        local.stream().filter(this::hasNoEffect).forEach(mark);
        any = true;
      }
    }
    return any;
  }

  private boolean isOnlyLogged(List<Construct> writes) {
    Construct first = writes.get(0);
    String name = first.name.text();
    int from = logged.nextSetBit(first.end);
    if (from < 0
        || from > first.function().end
        || !name.matches("\\$?\\w+")
        || !(first.role == Role.DECLARATION || first.dialect.assignmentDeclares)) {
      return false;
    }
    Pattern word = Pattern.compile("(?U)(?<!\\w)" + Pattern.quote(name) + "(?![\\w$])");
    boolean read = false;
    for (Matcher uses = first.function().matcher(word); uses.find(); ) {
      Span use = tree.span(uses.start(), uses.end());
      if (tree.codeAfter(use.start) == use.start) {
        if (logged.get(use.start)) {
          read = true;
        } else if (writes.stream().noneMatch(write -> write.contains(use))) {
          return false;
        }
      }
    }
    return read;
  }

  private boolean hasNoEffect(Construct write) {
    return tree.within(write).stream()
        .allMatch(it -> it.role != Role.CALL || it.name.matches(PURE));
  }
}
