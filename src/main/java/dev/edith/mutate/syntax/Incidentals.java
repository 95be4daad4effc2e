package dev.edith.mutate.syntax;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds the code that works beside the job at hand, such as waits, metrics and styles, and what the
 * project wants left alone. Unlike those of {@link Noise}, its mutations are made and then set
 * aside, so that no rule here can change the id of another. New rules belong here.
 */
final class Incidentals {
  /** Calls whose names, with those of their receivers, are longer are not looked at. */
  private static final int LONGEST_CALLEE = 400;

  private static final Pattern WAITS =
      Pattern.compile(
          "(?i)(u|nano|thread_?)?sleep(_?(for|until|ms|quietly|uninterruptibly))?|delay|parkNanos");
  private static final Pattern TAKES_TIME =
      Pattern.compile(
          "(?i)\\w*(timeout|deadline|backoff)\\w*|setInterval|wait_?for|awaitTermination|AfterFunc");
  private static final Pattern TIME_KEY =
      Pattern.compile(
          "(?i)(\\w*(timeout|deadline|back_?off|delay|jitter)|\\w*(poll|retry|sleep|wait)\\w*?(interval|time|period))_?(ms|millis|milliseconds|s|secs?|seconds|factor)?");
  private static final Pattern ARITHMETIC = Pattern.compile("[-+*/]+|<<");
  private static final Pattern STYLE_KEY =
      Pattern.compile("className|class|sx|css|style|\\w+(Style|ClassName)");
  private static final Pattern LABEL_KEY =
      Pattern.compile(
          "(?i)(aria_?|accessibility)?label|title|placeholder|tooltip|caption|alt|hint|help(er)?(_?text)?|description|epilog|metavar|verbose_name(_plural)?|displayName");

  /** Calls that only style, whatever becomes of their result. */
  private static final Pattern STYLES =
      Pattern.compile("StyleSheet\\.create|clsx|class[nN]ames|twMerge|cva|(make|create)Styles");

  /** Calls that only measure, or prepare logging, if their result goes unused. */
  private static final Pattern OBSERVES =
      Pattern.compile(
          "(?i)(.*\\.)?(\\w*(metrics?|meter_?registry|statsd|histogram|gauge|telemetry|stopwatch)\\.(?!(add|append|push|put|remove|clear|sort|update|extend|delete)$).*"
              + "|\\w+(counter|total|count|timer|latency|duration|seconds)\\.(\\w*(labels?|labelValues|tags?)\\.)?(inc|dec|increment|observe\\w*|record|mark)"
              + "|\\w+\\.(labels|with_?label_?values)\\.\\w+"
              + "|\\w*span\\.(set_?(attributes?|tag|status)|add_?event|record_?(exception|error))"
              + "|(MDC|NDC|ThreadContext|LogContext|structlog|\\w*logger|logging)\\.(?!.*(fatal|panic)).*"
              + "|log\\.(at|with|trace|debug|info|warn|error)\\w*\\.(?!.*(fatal|panic)).*|(un)?bind_contextvars)");

  private static final Pattern CHECKER =
      Pattern.compile(
          "(?i)assert(ions?|s)?|validate|verify|preconditions|guard|ensure|contract|checks?|require");
  private static final Pattern CHECK =
      Pattern.compile(
          "(?i)(check|verify|ensure|validate|must|not_?(null|blank|empty)|is_?(true|false))\\w*");
  private static final Pattern COMPARES =
      Pattern.compile("(?i).*(equal|match|contain|pattern|same|with|that).*");

  /** Assignments that only serve types or documentation. */
  private static final Pattern ONLY_DESCRIBES =
      Pattern.compile(
          "(TYPE_CHECKING|[\\w.]*__doc__) *=|\\w+( *: *[\\w.]*TypeAlias\\b| *= *(\\w+\\.)?(Literal|Union|Optional|Callable|Type|Tuple|List|Dict)\\[)");

  /** Calls that have no effect but their result. */
  private static final Pattern PURE =
      Pattern.compile(
          "(?i)now|since|time|monotonic|perf_counter|nanoTime|currentTimeMillis|hrtime|elapsed\\w*|between|to_?(millis|seconds|string|fixed)|len|length|size|str|string|repr|round|format|sprintf|join|(?-i:get[A-Z]\\w*(Name|Id)|getName|getId)");

  private final SyntaxTree tree;
  private final BitSet marked = new BitSet();

  /** What is marked, and all noise. */
  private final BitSet quiet;

  /** Where a variable is read only to be logged or the like. */
  private final BitSet logged = new BitSet();

  Incidentals(SyntaxTree tree, Noise noise, Contexts contexts, SkipList skipped) {
    this.tree = tree;
    quiet = (BitSet) noise.characters.clone();
    for (Construct each : tree.constructs) {
      if (each.isAllIn(noise.characters)) {
        if (runs(each)) {
          each.addTo(logged);
        }
      } else if (each.role == Role.CALL) {
        call(each, skipped);
      } else if (each.role == Role.FUNCTION) {
        // An overload, or a method of a protocol.
        boolean isStub = tree.trim(each.body).reads("...");
        if (isStub
            || skipped.functions().matcher(SkipList.dotted(contexts.nameOf(each))).matches()) {
          mark(each);
        }
      } else if (each.role == Role.ASSIGNMENT && each.startsWith(ONLY_DESCRIBES)) {
        mark(each);
      }
      if (each.role == Role.TERNARY || each.role.compareTo(Role.BINARY) >= 0) {
        value(each);
      }
    }
    markCompounds();
    if (!logged.isEmpty() && markLoggedValues()) {
      markCompounds();
    }
  }

  boolean covers(Span span) {
    return span.isAllIn(marked);
  }

  private static boolean runs(Construct noise) {
    return noise.role.compareTo(Role.LABEL) > 0
        && !noise.enclosing(Role.SKIP).exists()
        && !noise.enclosing(Role.LABEL).exists();
  }

  private void mark(Span span) {
    span.addTo(marked);
    span.addTo(quiet);
    span.addTo(logged);
  }

  private void call(Construct call, SkipList skipped) {
    boolean alone = call.parent.role == Role.STATEMENT;
    Span whole = alone ? call.parent : call;
    String callee = callee(call.upTo(call.name.end));
    // A lambda in it may be the very work that is measured.
    boolean aside =
        alone
            && (call.name.matches(WAITS) || OBSERVES.matcher(callee).matches())
            && !tree.first(whole, Role.FUNCTION).exists();
    if (aside || skipped.calls().matcher(callee).matches() || STYLES.matcher(callee).matches()) {
      mark(whole);
    }
  }

  /** Such as {@code a.b.c} for {@code a.b(x)::c}. */
  private String callee(Span span) {
    StringBuilder name = new StringBuilder();
    int depth = 0;
    for (int i = span.start; i < span.end && span.length() < LONGEST_CALLEE; i++) {
      char c = tree.charAt(i);
      depth += c == '(' ? 1 : 0;
      if (depth == 0 && c != '$' && !Character.isWhitespace(c)) {
        name.append(c);
      }
      depth -= c == ')' ? 1 : 0;
    }
    return SkipList.dotted(name.toString());
  }

  /** Judges an expression by the name that it is given, or by the call that it is passed to. */
  private void value(Construct value) {
    boolean assigned = !value.parent.name.isEmpty() && value.parent.value.coincides(value);
    String key = assigned ? tree.wordBefore(value.parent.name.end) : keyBefore(value);
    boolean numeric =
        value.role == Role.NUMBER
            || (value.role == Role.BINARY && value.operator.matches(ARITHMETIC));
    if (key.length() > 1
        && (TIME_KEY.matcher(key).matches()
            ? numeric || isDuration(value)
            : !assigned && isLook(key, value))) {
      mark(assigned ? value.parent : value);
    }
    Construct call = value.enclosing(Role.CALL);
    if (call.exists() && value.start > call.name.end) {
      if (numeric
          ? takesTime(call, value) || takesTime(call.enclosing(Role.CALL), value)
          : value.role == Role.STRING && isMessage(call, value)) {
        mark(value);
      }
    }
  }

  /** The name of an argument, a property or an attribute, also of one in JSX. */
  private String keyBefore(Construct value) {
    int at = tree.codeBefore(value.start);
    at -= tree.text.startsWith("={", at - 2) ? 1 : 0;
    if (!tree.isAnyOf(value.parent.role == Role.TERNARY ? "=" : "=:", at - 1)) {
      return "";
    }
    at = tree.codeBefore(at - 1);
    return tree.wordBefore(tree.isAnyOf("\"'", at - 1) ? at - 1 : at);
  }

  /** Such as {@code seconds(5)}, but not a timer with its callback. */
  private boolean isDuration(Construct value) {
    return value.role == Role.CALL
        && !value.name.matches(TAKES_TIME)
        && tree.first(value, Role.NUMBER).exists()
        && !tree.first(value, Role.FUNCTION).exists();
  }

  /** A label, or a style in JSX. */
  private boolean isLook(String key, Construct value) {
    boolean inJsx = tree.text.startsWith("={", tree.codeBefore(value.start) - 2);
    return (value.role == Role.STRING && LABEL_KEY.matcher(key).matches())
        || (inJsx && STYLE_KEY.matcher(key).matches());
  }

  private static boolean takesTime(Construct call, Construct number) {
    return number.enclosingInFunction(Role.CALL).exists()
        && call.function() == number.function()
        && number.start > call.name.end
        && (call.name.matches(WAITS) || call.name.matches(TAKES_TIME));
  }

  /** A string that follows what a library checks. Only a sentence is sure to be no operand. */
  private boolean isMessage(Construct inner, Construct string) {
    Construct outer = inner.enclosing(Role.CALL);
    Construct call = outer.exists() && inner.name.matches(Noise.FORMATTER) ? outer : inner;
    boolean ofChecker = CHECKER.matcher(tree.receiver(call)).matches();
    boolean last = tree.codeAfter(string.end) == call.end - 1;
    return (ofChecker || call.name.matches(CHECK))
        && tree.text.lastIndexOf(',', string.start - 1) >= call.name.end
        && (string.text().contains(" ") || (ofChecker && last && !call.name.matches(COMPARES)));
  }

  /** A compound statement goes when all its parts do. One may hold nothing but another. */
  private void markCompounds() {
    for (int i = tree.constructs.size() - 1; i >= 0 && !logged.isEmpty(); i--) {
      Construct each = tree.constructs.get(i);
      Span parts = each.role == Role.FUNCTION ? each.body : each;
      boolean idle =
          switch (each.role) {
            case FUNCTION, BLOCK -> logs(parts) && !Noise.hasCode(parts, quiet);
            case IF -> logs(each) && Noise.guardsNothing(each, quiet);
            case LOOP -> logs(each) && onlyCounts(each);
            default -> false;
          };
      if (idle) {
        mark(parts);
      }
    }
  }

  private boolean logs(Span span) {
    return !span.isEmpty() && !logged.get(span.start, span.end).isEmpty();
  }

  /** A loop that waits for its condition does so for a reason, but one that counts is mere form. */
  private boolean onlyCounts(Construct loop) {
    Span header = tree.trim(loop.upTo(Math.min(loop.end, tree.lineAt(loop.start).end)));
    return header.text().matches("for.*[{:)]")
        && !logs(header)
        && (loop.value.isEmpty() || header.text().matches(".*;.*;.*\\w.*"))
        && !Noise.hasCode(loop.from(header.end), quiet);
  }

  /** Marks the writes to local variables that are only logged, and tells whether there are any. */
  private boolean markLoggedValues() {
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
        local.stream().filter(this::hasNoEffect).forEach(this::mark);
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
