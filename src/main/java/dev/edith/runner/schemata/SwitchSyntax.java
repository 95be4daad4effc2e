package dev.edith.runner.schemata;

import dev.edith.mutate.syntax.Language;
import dev.edith.mutate.syntax.SyntaxQuery;
import dev.edith.text.Io;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/** What differs between the languages. */
@SuppressWarnings("ImmutableEnumChecker") // A form holds only strings.
enum SwitchSyntax {
  GO(
      "edith%fArm(%s)",
      Form.IF_ELSE,
      new Form("(%e == 0 && (%o) || %e != 0 && (%a(%m)))", "%e == %k && (%m) || "),
      new Form("%o; if %e != 0 { %a{ %v = %m } }", "if %e == %k { %v = %m } else "),
      "/*line :%d:1*/",
      "var _ = edithNoSuchName",
      "`[^`]*+`"),
  RUST(
      "_edith_arm(%s)",
      Form.MATCH,
      Form.MATCH,
      Form.MATCH,
      "",
      "compile_error!(\"\");",
      "\\b[bc]?r(?<fence>#*+)\".*?\"\\k<fence>"),
  C(
      "edith_arm(%s)",
      new Form("{ if (%e == 0) { %o } else %a{ %m } }", "if (%e == %k) { %m } else "),
      new Form("(%e == 0 ? (%o) ? 1 : 0 : %a(%m) ? 1 : 0)", "%e == %k ? (%m) ? 1 : 0 : "),
      new Form("(%e == 0 ? (%o) : %a(%m))", "%e == %k ? (%m) : "),
      "\n#line %d\n",
      "\n#error",
      "R\"(?<fence>\\w*+)\\(.*?\\)\\k<fence>\""
          + "|^[ \\t]*+#[ \\t]*+(?<directive>if|el|endif)(?:/\\*.*?\\*/|\\\\\\n|[^\\n])*+");

  /**
   * A switch. {@code %e} is the number of the arm that is on, {@code %o} the original, {@code %a}
   * all arms but the last, {@code %m} an arm's code, {@code %k} its number, and {@code %v} the
   * variable that is declared. The original comes first, so that compilers blame the arms.
   */
  record Form(String whole, String arm) {
    /** The original may end with the line feed that the next case needs before it. */
    static final Form IF_ELSE =
        new Form("{ if %e == 0 { %o } else %a{ %m } };", "if %e == %k { %m } else ");

    static final Form MATCH = new Form("match %e { 0 => { %o } %a_ => { %m } }", "%k => { %m } ");
  }

  private static final Map<Language, SyntaxQuery> QUERIES = new ConcurrentHashMap<>();

  /** Asks for the arm of site {@code %s}, in file number {@code %f}. */
  final String call;

  /** Sets the number of the line that follows; empty if arms must instead be put on one line. */
  final String lineDirective;

  /** Fails the build, if it is compiled. */
  final String error;

  /** Comments, literals, conditional directives, names and braces. */
  final Pattern tokens;

  private final Form statement;
  private final Form condition;
  private final Form initializer;

  SwitchSyntax(
      String call,
      Form statement,
      Form condition,
      Form initializer,
      String lineDirective,
      String error,
      String ownTokens) {
    this.call = call;
    this.statement = statement;
    this.condition = condition;
    this.initializer = initializer;
    this.lineDirective = lineDirective;
    this.error = error;
    tokens =
        Pattern.compile(
            ownTokens
                + "|//[^\\n]*+|/\\*.*?\\*/|\"(?:[^\"\\\\]++|\\\\.)*+\"|'(?:[^'\\\\]|\\\\.[^'\\n]*+)'"
                + "|\\w++|[{}]",
            Pattern.DOTALL | Pattern.MULTILINE);
  }

  static Optional<SwitchSyntax> of(Language language) {
    return Optional.ofNullable(
        Map.of(Language.GO, GO, Language.RUST, RUST, Language.C, C, Language.CPP, C).get(language));
  }

  static SyntaxQuery query(Language language) {
    String source =
        switch (language) {
          case GO -> resource("go.scm");
          case RUST -> resource("rust.scm");
          case C -> resource("c-family.scm") + resource("c.scm");
          default -> resource("c-family.scm") + resource("cpp.scm");
        };
    return QUERIES.computeIfAbsent(language, key -> key.query(source));
  }

  static String resource(String name) {
    return Io.resource(SwitchSyntax.class, name);
  }

  Form form(Site.Kind kind) {
    return switch (kind) {
      case CONDITION -> condition;
      case INITIALIZER -> initializer;
      case STATEMENT, STATEMENTS -> statement;
    };
  }

  /** Code that compiles, but not where warnings are errors. */
  String sloppyCode() {
    return switch (this) {
      case GO -> "\n";
      case RUST -> "\nfn edith_sloppy(a: u8) { let mut b = 1; b = 2; return; }\n";
      case C ->
          """

          #ifndef EDITH_SLOPPY
          #define EDITH_SLOPPY
          static int edith_sloppy(int a) { int b; int c; int d; c = 1; return b; }
          #endif
          """;
    };
  }
}
