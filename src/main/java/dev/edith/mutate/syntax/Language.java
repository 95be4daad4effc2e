package dev.edith.mutate.syntax;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.treesitter.TSLanguage;
import org.treesitter.TreeSitterBash;
import org.treesitter.TreeSitterC;
import org.treesitter.TreeSitterCSharp;
import org.treesitter.TreeSitterCpp;
import org.treesitter.TreeSitterGo;
import org.treesitter.TreeSitterJava;
import org.treesitter.TreeSitterJavascript;
import org.treesitter.TreeSitterKotlin;
import org.treesitter.TreeSitterPhp;
import org.treesitter.TreeSitterPython;
import org.treesitter.TreeSitterRuby;
import org.treesitter.TreeSitterRust;
import org.treesitter.TreeSitterScala;
import org.treesitter.TreeSitterSwift;
import org.treesitter.TreeSitterTsx;
import org.treesitter.TreeSitterTypescript;

/**
 * A language that edith can mutate: a tree-sitter grammar, the query files that find {@link
 * Construct}s in its trees, and its {@link Dialect}. Native code is loaded at the first parse.
 */
public enum Language {
  C("c h", "c", TreeSitterC::new, "c-family c"),
  CPP("cc cpp cxx c++ hh hpp hxx h++ ipp tcc", "cpp", TreeSitterCpp::new, "c-family cpp"),
  CSHARP("cs", "c-sharp", TreeSitterCSharp::new, "csharp"),
  GO("go", "go", TreeSitterGo::new, "go"),
  JAVA("java", "java", TreeSitterJava::new, "java"),
  JAVASCRIPT(
      "js mjs cjs jsx node", "javascript", TreeSitterJavascript::new, "ecmascript javascript jsx"),
  KOTLIN("kt kts", "kotlin", TreeSitterKotlin::new, "kotlin"),
  PHP("php", "php", TreeSitterPhp::new, "php"),
  PYTHON("py pyw python", "python", TreeSitterPython::new, "python"),
  RUBY("rb rake ruby", "ruby", TreeSitterRuby::new, "ruby"),
  RUST("rs", "rust", TreeSitterRust::new, "rust"),
  SCALA("scala sc", "scala", TreeSitterScala::new, "scala"),
  SHELL("sh bash ksh zsh dash", "bash", TreeSitterBash::new, "shell"),
  SWIFT("swift", "swift", TreeSitterSwift::new, "swift"),
  TYPESCRIPT("ts mts cts", "typescript", TreeSitterTypescript::new, "ecmascript typescript"),
  TSX("tsx", "tsx", TreeSitterTsx::new, "ecmascript typescript jsx");

  private static final Pattern INTERPRETER =
      Pattern.compile(
          "#![^\\n]{0,200}?\\b(sh|bash|ksh|zsh|dash|python|ruby|node|php)[\\d.]*(\\s|$)");

  private final String extensions;

  @SuppressWarnings("ImmutableEnumChecker") // It only caches what it has loaded.
  private final Grammar grammar;

  Language(String extensions, String library, Supplier<TSLanguage> binding, String queries) {
    this.extensions = extensions;
    this.grammar = new Grammar(library, binding, List.of(queries.split(" ")));
  }

  /** The language of a file, by its extension, or else by the {@code #!} line at its start. */
  public static Optional<Language> of(String fileName, String start) {
    int dot = fileName.lastIndexOf('.');
    Matcher interpreter = INTERPRETER.matcher(start);
    Optional<Language> byName = dot < 0 ? Optional.empty() : named(fileName.substring(dot + 1));
    return byName.isEmpty() && interpreter.lookingAt() ? named(interpreter.group(1)) : byName;
  }

  private static Optional<Language> named(String extension) {
    return Stream.of(values())
        .filter(language -> List.of(language.extensions.split(" ")).contains(extension))
        .findFirst();
  }

  /**
   * The mutations that these operators make of a text whose lines end with line feeds.
   *
   * @throws Problem if this platform cannot load tree-sitter
   */
  public FileMutations mutations(String text, Set<Operator> operators, SkipList skipped) {
    return MutationFinder.find(parse(text), operators, skipped);
  }

  public FileMutations mutations(String text, Set<Operator> operators) {
    return mutations(text, operators, SkipList.NONE);
  }

  /**
   * Whether two texts differ only in comments, docstrings, layout, or type annotations that have no
   * effect at run time.
   *
   * @throws Problem if this platform cannot load tree-sitter
   */
  public boolean isSameCode(String one, String other) {
    return one.equals(other) || CodeTokens.of(one, grammar).equals(CodeTokens.of(other, grammar));
  }

  /** Compiles a tree-sitter query for this language's trees. */
  public SyntaxQuery query(String source) {
    return new SyntaxQuery(grammar, grammar.compile(source));
  }

  SyntaxTree parse(String text) {
    String plain = this == C || this == CPP ? CSource.undecorated(text, this == CPP) : text;
    SyntaxTree tree = new SyntaxTree(text, grammar.constructs(plain), Dialects.of(this));
    if (this == C && !tree.unparsed.isEmpty()) {
      // C and C++ share the extension of their headers.
      SyntaxTree asCpp = CPP.parse(text);
      return asCpp.unparsed.cardinality() < tree.unparsed.cardinality() / 2 ? asCpp : tree;
    }
    return tree;
  }
}
