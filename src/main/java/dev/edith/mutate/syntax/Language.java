package dev.edith.mutate.syntax;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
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
 * A language that edith can mutate: a tree-sitter grammar, and the query file of its name, which
 * finds {@link Construct}s in its trees and sets its {@link Dialect}. Native code is loaded at the
 * first parse, which throws a {@code Problem} on a platform that has none.
 */
@SuppressWarnings("ImmutableEnumChecker") // Its functions hold no state.
public enum Language {
  C("c h", "c", TreeSitterC::new),
  CPP("cc cpp cxx c++ hh hpp hxx h++ ipp tcc", "cpp", TreeSitterCpp::new),
  CSHARP("cs", "c-sharp", TreeSitterCSharp::new),
  GO("go", "go", TreeSitterGo::new),
  JAVA("java", "java", TreeSitterJava::new),
  JAVASCRIPT("js mjs cjs jsx node", "javascript", TreeSitterJavascript::new),
  KOTLIN("kt kts", "kotlin", TreeSitterKotlin::new),
  PHP("php", "php", TreeSitterPhp::new),
  PYTHON("py pyw python", "python", TreeSitterPython::new),
  RUBY("rb rake ruby", "ruby", TreeSitterRuby::new),
  RUST("rs", "rust", TreeSitterRust::new),
  SCALA("scala sc", "scala", TreeSitterScala::new),
  SHELL("sh bash ksh zsh dash", "bash", TreeSitterBash::new),
  SWIFT("swift", "swift", TreeSitterSwift::new),
  TYPESCRIPT("ts mts cts", "typescript", TreeSitterTypescript::new),
  TSX("tsx", "tsx", TreeSitterTsx::new);

  private static final Pattern INTERPRETER =
      Pattern.compile(
          "#![^\\n]{0,200}?\\b(sh|bash|ksh|zsh|dash|python|ruby|node|php)[\\d.]*(\\s|$)");

  private static final Map<Language, Grammar> LOADED = new ConcurrentHashMap<>();

  /**
   * What one source file yields.
   *
   * @param all in the order of their starts; no two make the same text. Those that are left alone
   *     are among them, since the ids of equal mutations depend on their order
   * @param unparsedLines the lines, from 0 and in rising order, that have text which did not parse
   */
  public record FileMutations(List<Mutation> all, List<Integer> unparsedLines) {
    /** Those that are to be judged. */
    public List<Mutation> mutations() {
      return all.stream().filter(mutation -> !mutation.leftAlone()).toList();
    }
  }

  private record Grammar(SyntaxQuery query, Dialect dialect) {}

  private final String extensions;
  private final String library;
  private final Supplier<TSLanguage> binding;

  Language(String extensions, String library, Supplier<TSLanguage> binding) {
    this.extensions = extensions;
    this.library = library;
    this.binding = binding;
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

  /** Whether two texts differ only in comments, docstrings, layout or inert type annotations. */
  public boolean isSameCode(String one, String other) {
    Function<String, List<String>> tokens = text -> new CodeTokens(text, grammar().query).tokens;
    return one.equals(other) || tokens.apply(one).equals(tokens.apply(other));
  }

  /** Compiles a tree-sitter query for this language's trees. */
  public SyntaxQuery query(String source) {
    return new SyntaxQuery(grammar().query.language, source);
  }

  SyntaxTree parse(String text) {
    String plain = this == C || this == CPP ? CSource.undecorated(text, this == CPP) : text;
    SyntaxTree tree = new SyntaxTree(text, plain, grammar().query, grammar().dialect);
    if (this == C && !tree.unparsed.isEmpty()) {
      // C and C++ share the extension of their headers.
      SyntaxTree asCpp = CPP.parse(text);
      return asCpp.unparsed.cardinality() < tree.unparsed.cardinality() / 2 ? asCpp : tree;
    }
    return tree;
  }

  private Grammar grammar() {
    return LOADED.computeIfAbsent(this, Language::load);
  }

  private Grammar load() {
    NativeLibraries.load("tree-sitter");
    NativeLibraries.load("tree-sitter-" + library);
    Dialect dialect = new Dialect(name().toLowerCase(Locale.ROOT));
    SyntaxQuery query = new SyntaxQuery(binding.get(), dialect.query.toString());
    SyntaxTree.requireKnownCaptures(query);
    return new Grammar(query, dialect);
  }
}
