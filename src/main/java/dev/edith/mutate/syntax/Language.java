package dev.edith.mutate.syntax;

import dev.edith.text.Io;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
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
 * Construct}s in its trees, and its {@link Dialect}. Native code is loaded at the first parse,
 * which throws a {@code Problem} on a platform that has none.
 */
@SuppressWarnings("ImmutableEnumChecker") // Its functions hold no state.
public enum Language {
  C("c h", "c", TreeSitterC::new, "c-family c", Dialects::c),
  CPP(
      "cc cpp cxx c++ hh hpp hxx h++ ipp tcc",
      "cpp",
      TreeSitterCpp::new,
      "c-family cpp",
      Dialects::cpp),
  CSHARP("cs", "c-sharp", TreeSitterCSharp::new, "csharp", Dialects::csharp),
  GO("go", "go", TreeSitterGo::new, "go", Dialects::go),
  JAVA("java", "java", TreeSitterJava::new, "java", Dialects::java),
  JAVASCRIPT(
      "js mjs cjs jsx node",
      "javascript",
      TreeSitterJavascript::new,
      "ecmascript javascript jsx",
      Dialects::javascript),
  KOTLIN("kt kts", "kotlin", TreeSitterKotlin::new, "kotlin", Dialects::kotlin),
  PHP("php", "php", TreeSitterPhp::new, "php", Dialects::php),
  PYTHON("py pyw python", "python", TreeSitterPython::new, "python", Dialects::python),
  RUBY("rb rake ruby", "ruby", TreeSitterRuby::new, "ruby", Dialects::ruby),
  RUST("rs", "rust", TreeSitterRust::new, "rust", Dialects::rust),
  SCALA("scala sc", "scala", TreeSitterScala::new, "scala", Dialects::scala),
  SHELL("sh bash ksh zsh dash", "bash", TreeSitterBash::new, "shell", Dialects::shell),
  SWIFT("swift", "swift", TreeSitterSwift::new, "swift", Dialects::swift),
  TYPESCRIPT(
      "ts mts cts",
      "typescript",
      TreeSitterTypescript::new,
      "ecmascript typescript",
      Dialects::typescript),
  TSX("tsx", "tsx", TreeSitterTsx::new, "ecmascript typescript jsx", Dialects::typescript);

  private static final Pattern INTERPRETER =
      Pattern.compile(
          "#![^\\n]{0,200}?\\b(sh|bash|ksh|zsh|dash|python|ruby|node|php)[\\d.]*(\\s|$)");

  private static final Map<Language, Grammar> LOADED = new ConcurrentHashMap<>();

  private record Grammar(SyntaxQuery query, Dialect dialect) {}

  private final String extensions;
  private final String library;
  private final Supplier<TSLanguage> binding;
  private final String queryFiles;
  private final Consumer<Dialect> spelling;

  Language(
      String extensions,
      String library,
      Supplier<TSLanguage> binding,
      String queryFiles,
      Consumer<Dialect> spelling) {
    this.extensions = extensions;
    this.library = library;
    this.binding = binding;
    this.queryFiles = queryFiles;
    this.spelling = spelling;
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

  /** The mutations of a text whose lines end with line feeds. */
  public FileMutations mutations(String text, SkipList skipped) {
    return new MutationFinder(parse(text)).find(skipped);
  }

  /**
   * Whether two texts differ only in comments, docstrings, layout, or type annotations that have no
   * effect at run time.
   */
  public boolean isSameCode(String one, String other) {
    return one.equals(other) || tokens(one).equals(tokens(other));
  }

  /** Compiles a tree-sitter query for this language's trees. */
  public SyntaxQuery query(String source) {
    return new SyntaxQuery(grammar().query.language, source);
  }

  SyntaxTree parse(String text) {
    String plain = this == C || this == CPP ? CSource.undecorated(text, this == CPP) : text;
    SyntaxTree tree;
    try (ParsedText parsed = new ParsedText(plain, grammar().query.language)) {
      tree = new SyntaxTree(text, parsed, grammar().query, grammar().dialect);
    }
    if (this == C && !tree.unparsed.isEmpty()) {
      // C and C++ share the extension of their headers.
      SyntaxTree asCpp = CPP.parse(text);
      return asCpp.unparsed.cardinality() < tree.unparsed.cardinality() / 2 ? asCpp : tree;
    }
    return tree;
  }

  private List<String> tokens(String text) {
    try (ParsedText parsed = new ParsedText(text, grammar().query.language)) {
      return CodeTokens.of(
          new SyntaxTree(text, parsed, grammar().query, grammar().dialect), parsed);
    }
  }

  private Grammar grammar() {
    return LOADED.computeIfAbsent(this, Language::load);
  }

  private Grammar load() {
    NativeLibraries.load("tree-sitter");
    NativeLibraries.load("tree-sitter-" + library);
    StringBuilder source = new StringBuilder("(ERROR) @error (MISSING) @error\n");
    for (String name : queryFiles.split(" ", -1)) {
      source.append(Io.resource(Language.class, name + ".scm"));
    }
    Dialect dialect = new Dialect();
    spelling.accept(dialect);
    return new Grammar(new SyntaxQuery(binding.get(), source.toString()), dialect);
  }
}
