package dev.edith.mutate.syntax;

import java.util.BitSet;
import java.util.HashSet;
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
  private static final Set<String> HASHES = Dialect.words("hashCode GetHashCode __hash__");
  private static final Pattern NOISY_NAME =
      Pattern.compile(
          "(?i)\\w*(init(ial)?_?capacity|buf(fer)?_?size|logger)|_?log|serialVersionUID|__(all|slots|version|author)__");
  private static final Pattern NEVER_RUNS =
      Pattern.compile(
          "(?s).{0,24}?\\b(NotImplemented|AssertionError|unreachable|unimplemented|todo|TODO)");

  /** Words that give a statement its form, but do nothing. */
  private static final Pattern FORM = Pattern.compile("(if|unless|then|else|end|fi|pass)\\b");

  final BitSet characters = new BitSet();

  private final SyntaxTree tree;
  private final DeclaredTypes types;

  /** Constructs in which a string is a message. */
  private final Set<Construct> inMessage = new HashSet<>();

  Noise(SyntaxTree tree, DeclaredTypes types) {
    this.tree = tree;
    this.types = types;
    for (Construct each : tree.constructs) {
      if (!each.isAllIn(characters) && isNoise(each)) {
        each.addTo(characters);
      }
    }
    // From the inside out, since an if may hold nothing but another.
    for (int i = tree.constructs.size() - 1; i >= 0; i--) {
      Construct each = tree.constructs.get(i);
      if (each.role == Role.IF && guardsNothing(each, characters)) {
        each.addTo(characters);
      }
    }
  }

  /** Whether a span does anything but noise. */
  static boolean hasCode(Span span, BitSet noise) {
    for (int i = span.start; i < span.end; i++) {
      char c = span.source.charAt(i);
      if (noise.get(i) || Character.isWhitespace(c) || "{}();:.".indexOf(c) >= 0) {
        continue;
      }
      Matcher form = span.from(i).matcher(FORM);
      if (!form.lookingAt()) {
        return true;
      }
      i = form.end() - 1;
    }
    return false;
  }

  static boolean guardsNothing(Construct statement, BitSet noise) {
    Span condition = statement.value;
    return !condition.isEmpty()
        && !condition.coincides(statement)
        && !hasCode(statement.upTo(condition.start), noise)
        && !hasCode(statement.from(condition.end), noise);
  }

  private boolean isNoise(Construct it) {
    boolean isMessage = inMessage.contains(it.parent);
    if (isMessage || it.role == Role.THROW || (it.role == Role.CALL && takesMessage(it))) {
      inMessage.add(it);
    }
    return switch (it.role) {
      case COMMENT, ANNOTATION, SKIP, LABEL -> true;
      case STRING -> isMessage;
      case NUMBER -> isHint(it);
      case BINARY -> (isMessage && types.isText(it)) || isHint(it);
      case STATEMENT -> {
        Construct call = tree.first(it, Role.CALL);
        yield isLogging(call, true) || call.name.matches(RESERVES);
      }
      case CALL -> isLogging(it, false) || (isMessage && it.name.matches(FORMATTER));
      case THROW -> it.startsWith(NEVER_RUNS);
      case FUNCTION -> it.name.text().endsWith("Message") && isInException(it);
      case DECLARATION, ASSIGNMENT ->
          NOISY_NAME.matcher(tree.wordBefore(it.name.end)).matches()
              || (types.isText(it.value) && isThrownNext(it));
      default -> false;
    };
  }

  /** A plain function such as {@code log} may compute something, unless its result goes unused. */
  private boolean isLogging(Construct call, boolean standsAlone) {
    String receiver = tree.receiver(call);
    if (LOGGER.matcher(receiver).matches() && call.name.matches(LEVEL)) {
      // A Go error's text is no logging.
      return standsAlone || !receiver.equals("err");
    }
    return standsAlone
        && call.name.matches(LOGGING_FUNCTION)
        && (receiver.matches("|this|self|\\.") || call.name.reads("printStackTrace"));
  }

  private boolean takesMessage(Construct call) {
    String name = call.name.text();
    return call.name.matches(HAS_MESSAGE)
        || call.dialect.throwers.contains(name)
        || (name.equalsIgnoreCase("new") && tree.receiver(call).matches("errors|\\w*Error"))
        || ((name.equals("super") || name.equals("__init__")) && isInException(call));
  }

  private static boolean isInException(Construct construct) {
    return construct.enclosing(Role.SCOPE).name.matches(HAS_MESSAGE);
  }

  /** As in {@code message = "…"} right before {@code raise Error(message)}. */
  private boolean isThrownNext(Construct assignment) {
    int next = tree.codeAfter(assignment.end + (tree.charAt(assignment.end) == ';' ? 1 : 0));
    return tree.within(tree.span(next, tree.text.length())).stream()
        .limit(1)
        .filter(it -> it.role == Role.THROW && it.start == next)
        .anyMatch(it -> it.text().contains(assignment.name.text()));
  }

  /** Whether a number or a sum only decides how fast the code is. */
  private boolean isHint(Construct value) {
    Span callee = value.parent.name;
    boolean isArgument = value.parent.role == Role.CALL && value.start > callee.start;
    return (isArgument && callee.matches(RESERVES))
        || (isArgument && callee.matches(TAKES_CAPACITY) && !types.isText(value))
        || HASHES.contains(value.function().name.text());
  }
}
