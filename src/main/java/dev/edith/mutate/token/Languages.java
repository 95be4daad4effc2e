package dev.edith.mutate.token;

import static dev.edith.mutate.token.Quote.plain;
import static dev.edith.mutate.token.Trait.ATTRIBUTES;
import static dev.edith.mutate.token.Trait.BLOCK_VALUES;
import static dev.edith.mutate.token.Trait.BRACES;
import static dev.edith.mutate.token.Trait.CHECKED_EXCEPTIONS;
import static dev.edith.mutate.token.Trait.FLOW_CHECKS;
import static dev.edith.mutate.token.Trait.GENERICS;
import static dev.edith.mutate.token.Trait.HEREDOCS;
import static dev.edith.mutate.token.Trait.JSX;
import static dev.edith.mutate.token.Trait.LITERAL_TYPES;
import static dev.edith.mutate.token.Trait.MIN_MAX_FUNCTIONS;
import static dev.edith.mutate.token.Trait.MIN_MAX_METHODS;
import static dev.edith.mutate.token.Trait.NESTED_COMMENTS;
import static dev.edith.mutate.token.Trait.PARENTHESIZED_CONDITIONS;
import static dev.edith.mutate.token.Trait.POINTERS;
import static dev.edith.mutate.token.Trait.PREPROCESSOR;
import static dev.edith.mutate.token.Trait.REGEX_LITERALS;
import static dev.edith.mutate.token.Trait.RUBY_LITERALS;
import static dev.edith.mutate.token.Trait.SEMICOLONS;
import static dev.edith.mutate.token.Trait.SHELL_WORDS;
import static dev.edith.mutate.token.Trait.SIZED_ARRAYS;
import static dev.edith.mutate.token.Trait.TRAIT_BOUNDS;

import dev.edith.mutate.token.Language.Spelling;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The table of languages. A new one is a new row. */
final class Languages {
  private static final String TRIPLE = "\"\"\"";
  private static final Quote DOUBLE = plain("\"");
  private static final Quote SINGLE = plain("'");

  private static final List<Quote> C_QUOTES =
      List.of(
          Quote.of("uULR", "(?:u8|[uUL])?R\"([^\\s()\\\\]{0,16})\\(", ")$1\"").raw(),
          DOUBLE,
          SINGLE);
  private static final List<Quote> JS_QUOTES =
      List.of(DOUBLE, SINGLE, plain("`").lines().code("${"));

  private static final Map<String, String> C_SWAPS = pairs("&& || true false break continue");
  private static final Spelling LIKE_C = new Spelling(C_SWAPS, "!", "true", "false", "");
  private static final String TS_NARROWING = "null undefined typeof instanceof in ?. isArray";

  private static final List<Language> ALL =
      List.of(
          new Language(
              "c h",
              "//",
              C_QUOTES,
              new Spelling(C_SWAPS, "!", "1", "0", ""),
              "typedef using",
              "",
              BRACES,
              SEMICOLONS,
              PARENTHESIZED_CONDITIONS,
              PREPROCESSOR,
              POINTERS,
              GENERICS),
          new Language(
              "cc cpp cxx c++ hh hpp hxx h++ ipp tcc",
              "//",
              C_QUOTES,
              LIKE_C,
              "typedef using import module",
              "",
              BRACES,
              SEMICOLONS,
              PARENTHESIZED_CONDITIONS,
              PREPROCESSOR,
              POINTERS,
              GENERICS),
          new Language(
              "java",
              "//",
              List.of(plain(TRIPLE).lines(), DOUBLE, SINGLE),
              LIKE_C,
              "import package",
              "instanceof",
              BRACES,
              SEMICOLONS,
              PARENTHESIZED_CONDITIONS,
              GENERICS,
              FLOW_CHECKS,
              CHECKED_EXCEPTIONS),
          new Language(
              "kt kts",
              "//",
              List.of(plain(TRIPLE).raw().code("${"), DOUBLE.code("${"), SINGLE, plain("`")),
              LIKE_C,
              "import package typealias",
              "is null isNullOrEmpty isNullOrBlank",
              BRACES,
              NESTED_COMMENTS,
              PARENTHESIZED_CONDITIONS,
              GENERICS,
              FLOW_CHECKS,
              BLOCK_VALUES),
          new Language(
              "cs",
              "//",
              List.of(
                  Quote.of("$\"", "\\$*(\"{3,})", "$1").raw(),
                  Quote.of("$@", "(?:\\$@|@\\$)\"", "\"").doubled().code("{"),
                  Quote.of("@", "@\"", "\"").doubled(),
                  Quote.of("$", "\\$\"", "\"").code("{"),
                  DOUBLE,
                  SINGLE),
              LIKE_C,
              "using",
              "is out",
              BRACES,
              SEMICOLONS,
              PARENTHESIZED_CONDITIONS,
              PREPROCESSOR,
              POINTERS,
              GENERICS,
              FLOW_CHECKS),
          new Language(
              "js mjs cjs jsx node",
              "//",
              JS_QUOTES,
              LIKE_C,
              "import require",
              "",
              BRACES,
              PARENTHESIZED_CONDITIONS,
              REGEX_LITERALS,
              JSX),
          new Language(
              "ts mts cts",
              "//",
              JS_QUOTES,
              LIKE_C,
              "import require declare",
              TS_NARROWING,
              BRACES,
              PARENTHESIZED_CONDITIONS,
              REGEX_LITERALS,
              GENERICS,
              FLOW_CHECKS,
              LITERAL_TYPES),
          new Language(
              "tsx",
              "//",
              JS_QUOTES,
              LIKE_C,
              "import require declare",
              TS_NARROWING,
              BRACES,
              PARENTHESIZED_CONDITIONS,
              REGEX_LITERALS,
              GENERICS,
              FLOW_CHECKS,
              LITERAL_TYPES,
              JSX),
          // Go refuses an unused name, and Rust infers types from use, so the old text stays.
          new Language(
              "go",
              "//",
              List.of(DOUBLE, SINGLE, plain("`").raw()),
              new Spelling(C_SWAPS, "!", "true || %s", "false && (%s)", "if false { %s }"),
              "import package",
              "",
              BRACES,
              POINTERS,
              SIZED_ARRAYS,
              FLOW_CHECKS,
              MIN_MAX_FUNCTIONS),
          new Language(
              "rs",
              "//",
              List.of(
                  Quote.of("rbc", "[bc]?r(#*)\"", "\"$1").raw(),
                  DOUBLE.lines(),
                  Quote.of("'b", "b?'(?:[^'\\\\\\n]|\\\\.[^'\\n]{0,8})'", "")),
              new Spelling(C_SWAPS, "!", "true", "false", "if false { %s }"),
              "use mod macro_rules",
              "let",
              BRACES,
              NESTED_COMMENTS,
              SEMICOLONS,
              GENERICS,
              TRAIT_BOUNDS,
              ATTRIBUTES,
              SIZED_ARRAYS,
              FLOW_CHECKS,
              MIN_MAX_METHODS),
          new Language(
              "py pyw python",
              "#",
              List.of(
                  Quote.of("'\"rRbBuUfFtT", "[rRbBuUfFtT]{0,2}('''|\"\"\")", "$1").lines(),
                  Quote.of("rRfFtT", "(?i:r?[ft]|[ft]r)(['\"])", "$1").code("{"),
                  Quote.of("'\"rRbBuU", "[rRbBuU]{0,2}(['\"])", "$1")),
              new Spelling(
                  pairs("and or True False break continue"), "not", "True", "False", "pass"),
              "import from",
              "",
              MIN_MAX_FUNCTIONS),
          new Language(
              "rb rake ruby",
              "#",
              List.of(DOUBLE.lines().code("#{"), SINGLE.lines(), plain("`").lines().code("#{")),
              new Spelling(
                  pairs("&& || and or true false break next"), "!", "true", "false", "nil"),
              "require require_relative load autoload include extend prepend class alias undef",
              "",
              REGEX_LITERALS,
              HEREDOCS,
              RUBY_LITERALS,
              MIN_MAX_METHODS),
          new Language(
              "sh bash ksh zsh dash",
              "#",
              List.of(
                  DOUBLE.lines().code("$("),
                  SINGLE.raw(),
                  Quote.of("$", "\\$'", "'").lines(),
                  Quote.of("$", "\\$\\{", "}").lines(),
                  plain("`").lines()),
              new Spelling(C_SWAPS, "!", "true", "false", ":"),
              "source .",
              "",
              SHELL_WORDS,
              HEREDOCS));

  private static final Pattern INTERPRETER =
      Pattern.compile("#![^\\n]{0,200}?\\b(sh|bash|ksh|zsh|dash|python|ruby|node)[\\d.]*(\\s|$)");

  private Languages() {}

  static Optional<Language> find(String fileName, String start) {
    int dot = fileName.lastIndexOf('.');
    Matcher interpreter = INTERPRETER.matcher(start);
    Optional<Language> byName = dot < 0 ? Optional.empty() : named(fileName.substring(dot + 1));
    return byName.isEmpty() && interpreter.lookingAt() ? named(interpreter.group(1)) : byName;
  }

  private static Optional<Language> named(String extension) {
    return ALL.stream().filter(language -> language.extensions.contains(extension)).findFirst();
  }

  /** Words that swap in pairs. */
  private static Map<String, String> pairs(String separatedBySpaces) {
    List<String> words = List.of(separatedBySpaces.split(" "));
    Map<String, String> swaps = new HashMap<>();
    for (int i = 0; i < words.size(); i++) {
      swaps.put(words.get(i), words.get(i ^ 1));
    }
    return swaps;
  }
}
