package dev.edith.mutate.syntax;

import dev.edith.mutate.syntax.MutationFinder.Offer;
import java.util.List;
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

  /** The types that the file shows to be no structs. */
  private final Set<String> scalars;

  private final boolean modern;

  CSource(String text) {
    scalars = TYPEDEF.matcher(text).results().map(it -> it.group(1)).collect(Collectors.toSet());
    modern = SINCE_C99.matcher(text).find();
  }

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
      List<MatchResult> macros = matching(words, MACRO);
      if (macros.size() == words.size()) {
        // Then one of them is the type.
        macros = matching(words, DECORATION);
      }
      boolean harms = !onlyVoid || head.group().matches("(?s).*\\bvoid\\b[^*]*");
      if (harms && macros.size() < words.size()) {
        macros.forEach(it -> out.replace(it.start(), it.end(), " ".repeat(it.group().length())));
      }
    }
    return out.toString();
  }

  private static List<MatchResult> matching(List<MatchResult> words, Pattern pattern) {
    return words.stream().filter(word -> pattern.matcher(word.group()).matches()).toList();
  }

  /**
   * Respells a compound literal, as in {@code (T){0}}, which came with C99. It stays only for a
   * type that may be a struct, in a file that shows itself to be C99 or later.
   */
  Offer respell(Offer old) {
    Matcher literal = COMPOUND_LITERAL.matcher(old.text());
    // A forced condition has one only by quoting the file.
    if (old.operator() == Operator.CONDITION || !literal.find()) {
      return old;
    }
    Construct in = old.in();
    String type = literal.group(1);
    String returnZero = "{ static " + type + " zero_; return zero_; }";
    if (scalars.contains(type) || type.startsWith("enum ")) {
      return zeroed(old, old.span(), literal.replaceFirst("0"));
    } else if (modern) {
      return old;
    }
    return switch (in.role) {
      case DECLARATION -> zeroed(old, old.span(), "{0}");
      case ASSIGNMENT ->
          new Offer(old.operator(), in, old.span(), in.name.text(), "the assignment is removed");
      default -> zeroed(old, in.role == Role.RETURN ? in : old.span(), returnZero);
    };
  }

  private static Offer zeroed(Offer old, Span span, String text) {
    String description = COMPOUND_LITERAL.matcher(old.description()).replaceFirst("0");
    return new Offer(old.operator(), old.in(), span, text, description);
  }

  /** Whether respelling has left a mutation that puts one zero in place of another. */
  static boolean staysZero(Offer old, Offer respelled) {
    return !respelled.text().equals(old.text())
        && respelled.text().length() <= "{0}".length()
        && respelled.span().text().matches("NULL|\\{ ?0 ?\\}");
  }
}
