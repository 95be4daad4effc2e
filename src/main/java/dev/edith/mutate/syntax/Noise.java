package dev.edith.mutate.syntax;

import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds the code whose mutants no test should have to kill: logging, messages, capacity hints, and
 * whatever a query skips. The ids of mutants depend on these rules, so {@link Incidentals} has the
 * later ones.
 */
final class Noise {
  private static final Pattern LOGGER =
      Pattern.compile(
          "(?i)(\\w*_|[ms]|[sgk])?(log|logs|logging|console|tracing|timber|logrus|warnings)|\\w*logger|(?-i:err|stderr|STDERR|Error|Debug|Trace)");
  private static final Pattern LEVEL =
      Pattern.compile(
          "(?i)(log)?(trace|debug|verbose|info|information|notice|warn|warning|error|exception"
              + "|critical|severe|fine|finer|finest|log|print|println|puts|write|writeline|[diwev]"
              + "|group|groupEnd|time|timeEnd|table|dir|entering|exiting)(f|w|ln|Context)?");
  private static final Pattern LOGGING_FUNCTION =
      Pattern.compile(
          "(?i:_?log_?(trace|debug|info|notice|warn|warning|error|err|msg|message)?f?|debug|trace"
              + "|info|warn|warning)|error_log|syslog|NSLog|os_log|printk|perror|printStackTrace"
              + "|eprintln|eprint|dbg|debugPrint");
  private static final Pattern HAS_MESSAGE =
      Pattern.compile(
          "\\w*(Error|Exception|Warning)(<.*>)?|(?i:(debug_)?assert\\w*)|Errorf|Wrapf?|require\\w*"
              + "|check(Argument|State|NotNull|Nonnull)?|precondition|invariant|expect|context"
              + "|with_context|anyhow|ensure|fail|die");
  static final Pattern FORMATTER = Pattern.compile("(?i)s?(format|printf)(ted)?");
  private static final Pattern RESERVES =
      Pattern.compile(
          "reserve(_exact|Capacity)?|with_capacity|[eE]nsureCapacity|Grow|sizeHint|shrink_to_fit"
              + "|trimToSize|TrimExcess|lru_cache");
  private static final Pattern TAKES_CAPACITY =
      Pattern.compile(
          "(Array(List|Deque)|(Linked|Concurrent|Identity|Weak)?Hash(Map|Set)|StringBuilder"
              + "|StringBuffer|ByteArrayOutputStream|MemoryStream|(List|Dictionary|Queue|Stack)<.*)(<.*)?");
  private static final Pattern HASH = Pattern.compile("hashCode|GetHashCode|__hash__");
  private static final Pattern NOISY_NAME =
      Pattern.compile(
          "(?i)\\w*(init(ial)?_?capacity|buf(fer)?_?size|logger)|_?log|serialVersionUID|__(all|slots|version|author)__");
  private static final Pattern NEVER_RUNS =
      Pattern.compile(
          "(?s).{0,24}?\\b(NotImplemented|AssertionError|unreachable|unimplemented|todo|TODO)");

  /** Words that give a statement its form, but do nothing. */
  private static final Pattern FORM = Pattern.compile("(if|unless|then|else|end|fi|pass)\\b");

  private final SyntaxTree tree;
  private final DeclaredTypes types;
  private final BitSet noise = new BitSet();

  /** Constructs in which a string is a message. */
  private final Set<Construct> inMessage = new HashSet<>();

  Noise(SyntaxTree tree, DeclaredTypes types) {
    this.tree = tree;
    this.types = types;
    for (Construct each : tree.constructs) {
      if (!covers(each) && isNoise(each)) {
        noise.set(each.span.start(), each.span.end());
      }
    }
    // From the inside out, since an if may hold nothing but another.
    for (int i = tree.constructs.size() - 1; i >= 0; i--) {
      Construct each = tree.constructs.get(i);
      if (each.role == Role.IF && guardsNothing(tree, noise, each)) {
        noise.set(each.span.start(), each.span.end());
      }
    }
  }

  boolean covers(Construct construct) {
    Span span = construct.span;
    return noise.get(span.start())
        && noise.get(Math.max(span.start(), span.end() - 1))
        && noise.get(span.start(), span.end()).cardinality() == span.length();
  }

  /** Whether a span does anything but noise. */
  boolean hasCode(Span span) {
    return hasCode(tree, noise, span);
  }

  BitSet characters() {
    return (BitSet) noise.clone();
  }

  static boolean hasCode(SyntaxTree tree, BitSet noise, Span span) {
    for (int i = span.start(); i < span.end(); i++) {
      char c = tree.charAt(i);
      if (noise.get(i) || Character.isWhitespace(c) || "{}();:.".indexOf(c) >= 0) {
        continue;
      }
      Matcher form = FORM.matcher(tree.text).region(i, span.end());
      if (!form.lookingAt()) {
        return true;
      }
      i = form.end() - 1;
    }
    return false;
  }

  static boolean guardsNothing(SyntaxTree tree, BitSet noise, Construct statement) {
    Span condition = statement.part(Part.VALUE);
    return !condition.isEmpty()
        && !condition.equals(statement.span)
        && !hasCode(tree, noise, new Span(statement.span.start(), condition.start()))
        && !hasCode(tree, noise, new Span(condition.end(), statement.span.end()));
  }

  private boolean isNoise(Construct construct) {
    boolean isMessage = inMessage.contains(construct.parent());
    if (isMessage || holdsMessage(construct)) {
      inMessage.add(construct);
    }
    return switch (construct.role) {
      case COMMENT, ANNOTATION, SKIP, LABEL -> true;
      case STRING -> isMessage;
      case NUMBER -> isHint(construct);
      case BINARY -> (isMessage && types.isText(construct.span)) || isHint(construct);
      case STATEMENT -> {
        Construct call = tree.first(construct.span, Role.CALL);
        yield call != null && (isLogging(call, true) || tree.isNamed(call, RESERVES));
      }
      case CALL -> isLogging(construct, false) || (isMessage && tree.isNamed(construct, FORMATTER));
      case THROW -> tree.startsWith(construct.span, NEVER_RUNS);
      case FUNCTION ->
          isInException(construct) && tree.text(construct, Part.NAME).endsWith("Message");
      case DECLARATION, ASSIGNMENT ->
          NOISY_NAME.matcher(tree.wordBefore(construct.part(Part.NAME).end())).matches()
              || (types.isText(construct.part(Part.VALUE)) && isThrownNext(construct));
      default -> false;
    };
  }

  /** A plain function such as {@code log} may compute something, unless its result goes unused. */
  private boolean isLogging(Construct call, boolean standsAlone) {
    String receiver = tree.receiver(call);
    if (LOGGER.matcher(receiver).matches() && tree.isNamed(call, LEVEL)) {
      // A Go error's text is no logging.
      return standsAlone || !receiver.equals("err");
    }
    boolean own = receiver.isEmpty() || receiver.equals("this") || receiver.equals("self");
    return standsAlone
        && (own || receiver.equals(".") || tree.text(call, Part.NAME).equals("printStackTrace"))
        && tree.isNamed(call, LOGGING_FUNCTION);
  }

  private boolean holdsMessage(Construct construct) {
    if (construct.role != Role.CALL) {
      return construct.role == Role.THROW;
    }
    String name = tree.text(construct, Part.NAME);

    return tree.isNamed(construct, HAS_MESSAGE)
        || tree.dialect(construct).throwers.contains(name)
        || (name.equalsIgnoreCase("new") && tree.receiver(construct).matches("errors|\\w*Error"))
        || ((name.equals("super") || name.equals("__init__")) && isInException(construct));
  }

  private boolean isInException(Construct construct) {
    Construct scope = construct.enclosing(Role.SCOPE);
    return scope != null && tree.isNamed(scope, HAS_MESSAGE);
  }

  /** As in {@code message = "…"} right before {@code raise Error(message)}. */
  private boolean isThrownNext(Construct assignment) {
    int end = assignment.span.end();
    int next = tree.codeAfter(tree.charAt(end) == ';' ? end + 1 : end);
    List<Construct> rest = tree.within(new Span(next, tree.text.length()));
    return !rest.isEmpty()
        && rest.get(0).role == Role.THROW
        && rest.get(0).span.start() == next
        && tree.text(rest.get(0).span).contains(tree.text(assignment, Part.NAME));
  }

  /** Whether a number or a sum only decides how fast the code is. */
  private boolean isHint(Construct value) {
    Construct parent = value.parent();
    Construct function = value.enclosing(Role.FUNCTION);
    return (parent != null
            && parent.role == Role.CALL
            && value.span.start() > parent.part(Part.NAME).start()
            && (tree.isNamed(parent, RESERVES)
                || (tree.isNamed(parent, TAKES_CAPACITY) && !types.isText(value.span))))
        || (function != null && tree.isNamed(function, HASH));
  }
}
