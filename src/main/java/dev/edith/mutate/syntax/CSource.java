package dev.edith.mutate.syntax;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What C needs beyond its grammar: macros that decorate a function, and the older dialect. */
final class CSource {
  /** The words before a function's name, from the start of a line. */
  private static final Pattern HEAD =
      Pattern.compile("(?m)^(?:\\w++[\\s*]++){2,8}(?=[\\w:~]++ ?\\()");

  private static final Pattern WORD = Pattern.compile("(?:(?:struct|enum|union)\\s+)?\\w+");
  private static final Pattern MACRO = Pattern.compile("_*[A-Z][A-Z\\d_]+");
  private static final Pattern DECORATION =
      Pattern.compile(".*(API|EXPORT|EXTERN|PUBLIC|INLINE|STATIC|CALL|DECL).*");
  private static final Set<String> QUALIFIERS =
      Dialect.words("static extern inline const volatile");

  private static final Pattern COMPOUND_LITERAL = Pattern.compile("\\(([\\w ]+)\\)\\{0\\}");
  private static final Pattern TYPEDEF =
      Pattern.compile(
          "\\btypedef\\s+(?:enum\\b[^;]*?|[^;{}]*?\\*[\\s)]*|(?:(?:(?:un)?signed|short|long|int|char|float|double|s?size_t|u?int\\d+_t)\\s+)+)(\\w+)\\s*(?:;|\\)\\s*\\()");
  private static final Pattern SINCE_C99 =
      Pattern.compile(
          "(?m)(?:^|[;{] )\\s*//|\\bfor ?\\( ?\\w+[ *]+\\w+ ?=|<std(?:bool|int)\\.h>|\\bstatic inline\\b|[{,]\\s*\\.\\w+ ?=");

  private CSource() {}

  /**
   * The text with blanks for the macros around return types, which the grammar takes for the type.
   * In C++ that does harm only if the type is void, since {@code {}} suits all others.
   */
  static String undecorated(String text, boolean onlyVoid) {
    StringBuilder out = new StringBuilder(text);
    for (Matcher head = HEAD.matcher(text); head.find(); ) {
      List<MatchResult> words =
          WORD.matcher(text)
              .region(head.start(), head.end())
              .results()
              .filter(word -> !QUALIFIERS.contains(word.group()))
              .toList();
      boolean typed = words.stream().anyMatch(word -> !MACRO.matcher(word.group()).matches());
      List<MatchResult> macros =
          words.stream()
              .filter(
                  word ->
                      MACRO.matcher(word.group()).matches()
                          && (typed || DECORATION.matcher(word.group()).matches()))
              .toList();
      if (macros.size() < words.size()
          && (!onlyVoid || head.group().matches("(?s).*\\bvoid\\b[^*]*"))) {
        macros.forEach(
            macro -> out.replace(macro.start(), macro.end(), " ".repeat(macro.group().length())));
      }
    }
    return out.toString();
  }

  /**
   * Respells the compound literals, as in {@code (T){0}}, which came with C99. They stay only for a
   * type that may be a struct, in a file that shows itself to be C99 or later.
   */
  static List<Mutation> inOwnDialect(SyntaxTree tree, List<Mutation> mutations) {
    Set<String> scalars =
        TYPEDEF
            .matcher(tree.text)
            .results()
            .map(typedef -> typedef.group(1))
            .collect(Collectors.toSet());
    boolean modern = SINCE_C99.matcher(tree.text).find();
    Map<Span, Construct> holders = new HashMap<>();
    tree.constructs.stream()
        .filter(each -> each.has(Part.VALUE))
        .forEach(each -> holders.put(each.part(Part.VALUE), each));
    return mutations.stream()
        .map(
            old -> {
              Matcher literal = COMPOUND_LITERAL.matcher(old.replacement());
              if (!literal.find()) {
                return old;
              }
              Span span = new Span(old.start(), old.end());
              String type = literal.group(1);
              if (scalars.contains(type) || type.startsWith("enum ")) {
                return respelled(tree, old, span, literal.replaceFirst("0"));
              } else if (modern) {
                return old;
              }
              Construct holder = holders.get(span);
              String zero = "{ static " + type + " zero_; return zero_; }";
              return switch (holder == null ? Role.FUNCTION : holder.role) {
                case DECLARATION -> respelled(tree, old, span, "{0}");
                case ASSIGNMENT ->
                    respelled(
                        tree, old, span, tree.text(Objects.requireNonNull(holder), Part.NAME));
                case RETURN -> respelled(tree, old, Objects.requireNonNull(holder).span, zero);
                default -> respelled(tree, old, span, zero);
              };
            })
        .sorted(Comparator.comparingInt(Mutation::start))
        .toList();
  }

  private static Mutation respelled(SyntaxTree tree, Mutation old, Span span, String text) {
    boolean zero = text.contains("0") || text.contains("zero_");
    String description =
        zero
            ? COMPOUND_LITERAL.matcher(old.description()).replaceFirst("0")
            : "the assignment is removed";
    int line = tree.lineOf(span.start());
    boolean same = tree.text(span).matches("NULL|\\{ ?0 ?\\}") && text.length() <= "{0}".length();
    return new Mutation(
        span.start(),
        span.end(),
        text,
        old.identity(),
        old.operator(),
        old.context(),
        description,
        line,
        span.start() - tree.line(line).start(),
        old.leftAlone() || same);
  }
}
