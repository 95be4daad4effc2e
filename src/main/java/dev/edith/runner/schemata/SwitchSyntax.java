package dev.edith.runner.schemata;

import dev.edith.mutate.syntax.Language;
import dev.edith.mutate.syntax.QueryFile;
import dev.edith.mutate.syntax.SyntaxQuery;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/** What differs between the languages, as the query file of each says. */
final class SwitchSyntax extends QueryFile {
  /**
   * A switch. {@code %e} is the number of the arm that is on, {@code %o} the original, {@code %a}
   * all arms but the last, {@code %m} an arm's code, {@code %k} its number, and {@code %v} the
   * variable that is declared. The original comes first, so that compilers blame the arms.
   */
  record Form(String whole, String arm) {}

  static final Set<Language> LANGUAGES =
      Set.of(Language.GO, Language.RUST, Language.C, Language.CPP);
  private static final Map<Language, SwitchSyntax> LOADED = new ConcurrentHashMap<>();

  /** Asks for the arm of site {@code %s}, in file number {@code %f}. */
  final String call = take("call");

  /** Sets the number of the line that follows; empty if arms must instead be put on one line. */
  final String lineDirective = take("lineDirective").translateEscapes();

  /** Fails the build, if it is compiled. */
  final String error = take("error").translateEscapes();

  /** It compiles, but not where warnings are errors. */
  final String sloppyCode = "\n" + String.join("\n", takeAll("sloppyCode")) + "\n";

  /** Comments, literals, conditional directives, names and braces. */
  final Pattern tokens =
      Pattern.compile(
          String.join("|", takeAll("ownTokens"))
              + "|//[^\\n]*+|/\\*.*?\\*/|\"(?:[^\"\\\\]++|\\\\.)*+\"|'(?:[^'\\\\]|\\\\.[^'\\n]*+)'"
              + "|\\w++|[{}]",
          Pattern.DOTALL | Pattern.MULTILINE);

  final SyntaxQuery sites;
  private final Form statement = new Form(take("statement"), take("statementArm"));
  private final Form condition = takeForm("condition");
  private final Form initializer = takeForm("initializer");

  private SwitchSyntax(Language language) {
    super(language.name().toLowerCase(Locale.ROOT));
    requireAllTaken();
    sites = language.query(query.toString());
  }

  static SwitchSyntax of(Language language) {
    return LOADED.computeIfAbsent(language, SwitchSyntax::new);
  }

  Form form(Site.Kind kind) {
    return switch (kind) {
      case CONDITION -> condition;
      case INITIALIZER -> initializer;
      case STATEMENT, STATEMENTS -> statement;
    };
  }

  private Form takeForm(String key) {
    return new Form(take(key, statement.whole), take(key + "Arm", statement.arm));
  }
}
