package dev.edith.mutate.syntax;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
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
  private static final Pattern ONLY_TYPES =
      Pattern.compile(
          "TYPE_CHECKING *=|\\w+( *: *[\\w.]*TypeAlias\\b| *= *(\\w+\\.)?(Literal|Union|Optional|Callable|Type|Tuple|List|Dict)\\[)");

  private final SyntaxTree tree;
  private final BitSet marked = new BitSet();

  /** What is marked, and all noise. */
  private final BitSet quiet;

  /** Where a variable is read only to be logged or the like. */
  private final BitSet logged = new BitSet();

  Incidentals(SyntaxTree tree, Noise noise, Contexts contexts, SkipList skipped) {
    this.tree = tree;
    quiet = noise.characters();
    for (Construct each : tree.constructs) {
      if (noise.covers(each)) {
        boolean runs =
            each.role.compareTo(Role.LABEL) > 0
                && each.enclosing(Role.SKIP) == null
                && each.enclosing(Role.LABEL) == null;
        logged.set(each.span.start(), runs ? each.span.end() : each.span.start());
      } else if (each.role == Role.CALL) {
        call(each, skipped);
      } else if (each.role == Role.FUNCTION) {
        if (skipped.functions().matcher(SkipList.dotted(contexts.nameOf(each))).matches()
            || isStub(each)) {
          mark(each.span);
        }
      } else if (each.role == Role.ASSIGNMENT && tree.startsWith(each.span, ONLY_TYPES)) {
        mark(each.span);
      }
      value(each);
    }
    // From the inside out, since one may hold nothing but another.
    List<Construct> compounds =
        new ArrayList<>(marked.isEmpty() && logged.isEmpty() ? List.of() : tree.constructs);
    Collections.reverse(compounds);
    compounds.forEach(this::compound);
    if (!logged.isEmpty() && new LoggedValues(tree, logged).find(this::mark)) {
      compounds.forEach(this::compound);
    }
  }

  boolean covers(Span span) {
    return marked.get(span.start()) && marked.nextClearBit(span.start()) >= span.end();
  }

  private void mark(Span span) {
    marked.set(span.start(), span.end());
    quiet.set(span.start(), span.end());
    logged.set(span.start(), span.end());
  }

  private void call(Construct call, SkipList skipped) {
    Construct parent = call.parent();
    boolean alone = parent != null && parent.role == Role.STATEMENT;
    Span whole = parent != null && alone ? parent.span : call.span;
    String callee = callee(call);
    if (skipped.calls().matcher(callee).matches()) {
      mark(whole);
    } else if (STYLES.matcher(callee).matches()
        || (alone
            && (tree.isNamed(call, WAITS) || OBSERVES.matcher(callee).matches())
            && tree.first(whole, Role.FUNCTION) == null)) {
      // A lambda in it may be the very work that is measured.
      mark(whole);
    }
  }

  /** Such as {@code a.b.c} for {@code a.b(x)::c(y)}. */
  private String callee(Construct call) {
    Span span = new Span(call.span.start(), call.part(Part.NAME).end());
    StringBuilder name = new StringBuilder();
    int depth = 0;
    for (int i = span.start(); i < span.end() && span.length() < LONGEST_CALLEE; i++) {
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
    Construct parent = value.parent();
    if (value.role.compareTo(Role.BINARY) < 0 && value.role != Role.TERNARY) {
      return;
    }
    boolean assigned =
        parent != null && parent.has(Part.NAME) && parent.part(Part.VALUE).equals(value.span);
    String key =
        parent != null && assigned
            ? tree.wordBefore(parent.part(Part.NAME).end())
            : keyBefore(value);
    boolean numeric =
        value.role == Role.NUMBER
            || (value.role == Role.BINARY && tree.matches(value.part(Part.OPERATOR), ARITHMETIC));
    if (key.length() > 1
        && (TIME_KEY.matcher(key).matches()
            ? numeric || isDuration(value)
            : !assigned && isLook(key, value))) {
      mark(parent != null && assigned ? parent.span : value.span);
    }
    Construct call = value.enclosing(Role.CALL);
    if (call != null && value.span.start() > call.part(Part.NAME).end()) {
      Construct outer = call.enclosing(Role.CALL);
      if (numeric
          ? takesTime(call, value) || (outer != null && takesTime(outer, value))
          : value.role == Role.STRING && isMessage(call, value)) {
        mark(value.span);
      }
    }
  }

  /** The name of an argument, a property or an attribute, also of one in JSX. */
  private String keyBefore(Construct value) {
    int at = tree.codeBefore(value.span.start());
    at -= tree.charAt(at - 1) == '{' && tree.charAt(at - 2) == '=' ? 1 : 0;
    Construct parent = value.parent();
    if (tree.charAt(at - 1) != '='
        && (tree.charAt(at - 1) != ':' || (parent != null && parent.role == Role.TERNARY))) {
      return "";
    }
    at = tree.codeBefore(at - 1);
    return tree.wordBefore("\"'".indexOf(tree.charAt(at - 1)) < 0 ? at : at - 1);
  }

  /** Such as {@code seconds(5)}, but not a timer with its callback. */
  private boolean isDuration(Construct value) {
    return value.role == Role.CALL
        && !tree.isNamed(value, TAKES_TIME)
        && tree.first(value.span, Role.NUMBER) != null
        && tree.first(value.span, Role.FUNCTION) == null;
  }

  /** A label, or a style in JSX. */
  private boolean isLook(String key, Construct value) {
    return (value.role == Role.STRING && LABEL_KEY.matcher(key).matches())
        || (tree.text.startsWith("={", tree.codeBefore(value.span.start()) - 2)
            && STYLE_KEY.matcher(key).matches());
  }

  private boolean takesTime(Construct call, Construct number) {
    return number.enclosingInFunction(Role.CALL) != null
        && call.enclosing(Role.FUNCTION) == number.enclosing(Role.FUNCTION)
        && number.span.start() > call.part(Part.NAME).end()
        && (tree.isNamed(call, WAITS) || tree.isNamed(call, TAKES_TIME));
  }

  /** A string that follows what a library checks. Only a sentence is sure to be no operand. */
  private boolean isMessage(Construct inner, Construct string) {
    Construct outer = inner.enclosing(Role.CALL);
    Construct call = outer != null && tree.isNamed(inner, Noise.FORMATTER) ? outer : inner;
    boolean ofChecker = CHECKER.matcher(tree.receiver(call)).matches();
    if (!ofChecker && !tree.isNamed(call, CHECK)) {
      return false;
    }
    int comma = tree.text.indexOf(',', call.part(Part.NAME).end());
    boolean last = tree.codeAfter(string.span.end()) == call.span.end() - 1;
    return comma >= 0
        && comma < string.span.start()
        && (tree.text(string.span).contains(" ")
            || (ofChecker && last && !tree.isNamed(call, COMPARES)));
  }

  /** An overload, or a method of a protocol. */
  private boolean isStub(Construct function) {
    Span body = tree.trim(function.part(Part.BODY));
    return body.length() == "...".length() && tree.text(body).equals("...");
  }

  /** A compound statement goes when all its parts do. */
  private void compound(Construct each) {
    Span parts =
        switch (each.role) {
          case FUNCTION -> each.part(Part.BODY);
          case BLOCK, IF, LOOP -> each.span;
          default -> Span.NONE;
        };
    int first = logged.nextSetBit(parts.start());
    if (first < 0 || first >= parts.end()) {
      return;
    }
    Span header =
        each.role == Role.LOOP
            ? tree.trim(
                new Span(
                    parts.start(),
                    Math.min(parts.end(), tree.line(tree.lineOf(parts.start())).end())))
            : Span.NONE;
    // A loop that waits for its condition does so for a reason, but one that counts is mere form.
    boolean counts =
        tree.text(header).matches("for.*[{:)]")
            && header.end() <= first
            && (!each.has(Part.VALUE) || tree.text(header).matches(".*;.*;.*\\w.*"));
    if (each.role == Role.IF
        ? Noise.guardsNothing(tree, quiet, each)
        : each.role == Role.LOOP
            ? counts && !Noise.hasCode(tree, quiet, new Span(header.end(), parts.end()))
            : !Noise.hasCode(tree, quiet, parts)) {
      mark(parts);
    }
  }
}
