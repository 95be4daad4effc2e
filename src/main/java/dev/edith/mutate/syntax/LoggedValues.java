package dev.edith.mutate.syntax;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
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
      Construct function = each.enclosing(Role.FUNCTION);
      if (function != null && (each.role == Role.DECLARATION || each.role == Role.ASSIGNMENT)) {
        writes
            .computeIfAbsent(
                new Local(function, tree.text(each, Part.NAME)), unused -> new ArrayList<>())
            .add(each);
      }
    }
    // A variable may be read only by a later one that is only logged.
    List<Local> locals = new ArrayList<>(writes.keySet());
    Collections.reverse(locals);
    boolean any = false;
    for (Local local : locals) {
      List<Construct> own = writes.getOrDefault(local, List.of());
      if (isOnlyLogged(local.name(), local.function(), own)) {
        own.stream().filter(this::hasNoEffect).forEach(write -> mark.accept(write.span));
        any = true;
      }
    }
    return any;
  }

  private boolean isOnlyLogged(String name, Construct function, List<Construct> writes) {
    Construct first = writes.get(0);
    int from = logged.nextSetBit(first.span.end());
    if (from < 0
        || from > function.span.end()
        || !name.matches("\\$?\\w+")
        || !(first.role == Role.DECLARATION || tree.dialect(first).assignmentDeclares)) {
      return false;
    }
    boolean read = false;
    String code = tree.text;
    for (int at = code.indexOf(name, function.span.start());
        at >= 0 && at < function.span.end();
        at = code.indexOf(name, at + 1)) {
      Span use = new Span(at, at + name.length());
      if (!Character.isJavaIdentifierPart(tree.charAt(at - 1)) || tree.charAt(at - 1) == '$') {
        boolean word =
            !Character.isJavaIdentifierPart(tree.charAt(use.end())) && tree.codeAfter(at) == at;
        if (word
            && !logged.get(at)
            && writes.stream().noneMatch(write -> write.span.contains(use))) {
          return false;
        }
        read |= word && logged.get(at);
      }
    }
    return read;
  }

  private boolean hasNoEffect(Construct write) {
    return tree.within(write.span).stream()
        .allMatch(each -> each.role != Role.CALL || tree.isNamed(each, PURE));
  }
}
