package dev.edith.runner.schemata;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.TreePath;
import dev.edith.mutate.syntax.Language;
import dev.edith.mutate.syntax.Mutation;
import dev.edith.mutate.syntax.SyntaxQuery.Capture;
import dev.edith.text.Lines;
import dev.edith.text.Utf8;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The sites of one source file. Its language's query captures each {@code function}, {@code block},
 * {@code statement}, {@code condition} and {@code initializer}; each {@code declaration}, whose
 * scope ends with its {@code list}; and what stands in the way: code that is {@code fixed} at
 * compile time, a block of {@code cases}, a {@code label}, and what a {@code cfg} makes {@code
 * conditional}.
 */
final class SourceSites {
  /**
   * Copying the rest of a block is exact, so an initializer is switched only before a longer one.
   */
  private static final int SHORT_REST = 1500;

  /** With a macro before its name, a class would parse as a function. */
  private static final Pattern EXPORTED_CLASS =
      Pattern.compile("\\b((?:class|struct)\\s+)([A-Z_\\d]+)(?= +\\w+\\s*(final\\s*)?[:{])");

  private static final Pattern DECLARED = Pattern.compile("(\\w+)\\s*:=\\s*$");

  /** Code that a build may leave out, and an error that counts only if it does not. */
  record Region(SourceSites file, int start, int end, int errorAt, String error) {
    boolean contains(int place) {
      return start <= place && place < end;
    }

    /** The file's lines keep their numbers. */
    FileChange withError() {
      NavigableMap<Integer, String> additions = file.renumberings();
      additions.merge(errorAt, error, (renumbering, own) -> own + renumbering);
      StringBuilder text = new StringBuilder(file.text);
      additions.descendingMap().forEach(text::insert);
      return file.changedTo(text.toString());
    }
  }

  final TreePath path;
  final Language language;
  final SwitchSyntax syntax;
  final String text;
  final int number;
  final List<Site> sites = new ArrayList<>();

  /** The lines that hold #if, #else and the like. */
  private final List<MatchResult> directives;

  private final Entry.File original;
  private final Map<String, List<Capture>> captures = new HashMap<>();
  private final List<Region> conditionals = new ArrayList<>();
  private final int[] lineEnds;
  private final int firstId;

  SourceSites(TreePath path, Entry.File original, Language language, int number, int firstId) {
    this.path = path;
    this.original = original;
    this.number = number;
    this.firstId = firstId;
    this.language = language;
    syntax = SwitchSyntax.of(language);
    text = Lines.of(original.bytes()).toNormalText();
    lineEnds = IntStream.range(0, text.length()).filter(i -> text.charAt(i) == '\n').toArray();
    directives =
        syntax.tokens.matcher(text).results().filter(each -> isDirective(each.group())).toList();
    String parsed =
        EXPORTED_CLASS
            .matcher(text)
            .replaceAll(each -> each.group(1) + " ".repeat(each.group(2).length()));
    syntax.sites.forEachMatch(parsed, (match, unused) -> take(match));
    all("block").forEach(block -> addRest(text.indexOf('{', block.start()) + 1, block));
    for (Capture declaration : all("declaration")) {
      if (!startsAt("conditional", declaration)) {
        innermost("list", declaration.start(), declaration.end())
            .ifPresent(list -> addRest(declaration.start(), list));
      }
    }
    addEach("statement", Site.Kind.STATEMENT);
    addEach("condition", Site.Kind.CONDITION);
    addEach("initializer", Site.Kind.INITIALIZER);
  }

  /** A mutation, without the braces of a block that it writes again. */
  Replacement replacement(Mutation mutation) {
    String code = mutation.replacement();
    List<Capture> blocks =
        all("block").stream().filter(block -> block.start() == mutation.start()).toList();
    int open = !blocks.isEmpty() && code.startsWith("{") ? 1 : 0;
    int close = open > 0 && blocks.get(0).end() == mutation.end() && code.endsWith("}") ? 1 : 0;
    return new Replacement(
        this,
        mutation.start() + open,
        mutation.end() - close,
        code.substring(open, code.length() - close),
        false);
  }

  /** The sites that could hold it, the best first. There is none for a constant. */
  List<Site> sitesFor(Replacement change) {
    if (innermost("fixed", change.start(), change.end()).isPresent()) {
      return List.of();
    }
    List<Site> found = new ArrayList<>();
    List<Site> around =
        sites.stream()
            .filter(site -> site.contains(change.start(), change.end()))
            .filter(site -> !change.isWritten() || isInsideOfBlock(site))
            .sorted(Comparator.comparingInt(Site::length).thenComparing(site -> -site.id()))
            .toList();
    for (Site site : around) {
      if (isExact(site, change)) {
        found.add(site);
        if (site.kind() == Site.Kind.STATEMENTS || site.kind() == Site.Kind.STATEMENT) {
          break;
        }
      }
    }
    if (language != Language.RUST
        && found.size() > 1
        && found.get(0).kind() == Site.Kind.INITIALIZER
        && found.get(1).length() <= SHORT_REST) {
      found.remove(0);
    }
    return found;
  }

  /** The regions around a place, which must all be compiled for it to be. */
  List<Region> regionsAt(int place) {
    List<Region> regions = new ArrayList<>();
    regions.add(new Region(this, 0, text.length(), text.length(), "\n" + syntax.error));
    conditionals.stream().filter(each -> each.contains(place)).forEach(regions::add);
    int next = (int) directives.stream().filter(each -> each.end() <= place).count();
    if (next > 0 && next < directives.size()) {
      int start = directives.get(next - 1).end();
      regions.add(new Region(this, start, directives.get(next).start(), start, syntax.error));
    }
    return regions;
  }

  /** A #line for the end of each directive: one in a branch that is left out has no effect. */
  NavigableMap<Integer, String> renumberings() {
    NavigableMap<Integer, String> lines = new TreeMap<>();
    directives.forEach(each -> lines.put(each.end(), "\n#line " + (lineOf(each.end()) + 1)));
    return lines;
  }

  /** The outermost function around a place. */
  Optional<Capture> functionAt(int place) {
    return all("function").stream()
        .filter(each -> each.contains(place, place))
        .min(Comparator.comparingInt(Capture::start));
  }

  /** Where the Rust module around a site ends. */
  int moduleEnd(Site site) {
    return innermost("module", site.start(), site.end())
        .map(body -> body.end() - 1)
        .orElse(text.length());
  }

  /** The labels that a site defines, which each copy of it must call otherwise. */
  List<String> labelsIn(Site site) {
    return all("label").stream()
        .filter(label -> site.contains(label.start(), label.end()))
        .map(this::text)
        .toList();
  }

  /** The Go variable that an initializer is for. */
  String variableOf(Site site) {
    String before = text.substring(text.lastIndexOf('\n', site.start()) + 1, site.start());
    return DECLARED.matcher(before).results().map(each -> each.group(1)).findAny().orElse("");
  }

  /** From 1. */
  int lineOf(int place) {
    int found = Arrays.binarySearch(lineEnds, place);
    return found >= 0 ? found + 1 : -found;
  }

  FileChange changedTo(String other) {
    return new FileChange(path, original, new Entry.File(Utf8.encode(other), original.mode()));
  }

  private void take(List<Capture> match) {
    match.forEach(it -> captures.computeIfAbsent(it.name(), name -> new ArrayList<>()).add(it));
    Capture first = match.get(0);
    if (first.name().equals("cfg")) {
      int end = match.get(match.size() - 1).end();
      conditionals.add(
          new Region(this, first.start(), end, first.start(), text(first) + syntax.error));
    }
  }

  private void addEach(String name, Site.Kind kind) {
    all(name).stream()
        .filter(node -> all("error").stream().noneMatch(it -> node.contains(it.start(), it.end())))
        .forEach(node -> add(kind, node.start(), node.end()));
  }

  /** Adds the statements from a place to the end of their list. */
  private void addRest(int start, Capture list) {
    boolean hasBraces = language != Language.GO || list.name().equals("block");
    if (!startsAt("cases", list)) {
      add(Site.Kind.STATEMENTS, start, list.end() - (hasBraces ? 1 : 0));
    }
  }

  private boolean startsAt(String name, Capture node) {
    return all(name).stream().anyMatch(each -> each.start() == node.start());
  }

  private void add(Site.Kind kind, int start, int end) {
    sites.add(new Site(firstId + sites.size(), kind, start, end));
  }

  private boolean isInsideOfBlock(Site site) {
    return site.kind() == Site.Kind.STATEMENTS
        && text.charAt(site.start() - 1) == '{'
        && text.startsWith("}", site.end());
  }

  /** Whether both the original and the mutated code mean the same inside a switch as outside. */
  private boolean isExact(Site site, Replacement change) {
    Capture function = functionAt(site.start()).orElse(null);
    if (function == null || !function.contains(site.start(), site.end())) {
      return false;
    }
    String arm = change.in(site);
    String before = text.substring(function.start(), site.start());
    String outside = before + text.substring(site.end(), function.end());
    return isBalanced(text.substring(site.start(), site.end()))
        && isBalanced(arm)
        && labelsIn(site).stream().noneMatch(label -> has(outside, "goto\\s+" + label))
        && !(language == Language.GO && changesScope(site, arm, before, function));
  }

  /**
   * Go's {@code a, err := f()} assigns to an earlier {@code err} of its block, but in an arm it
   * would declare another. Only a closure, a pointer or a bare return could tell.
   */
  private boolean changesScope(Site site, String arm, String before, Capture function) {
    if (site.kind() != Site.Kind.STATEMENTS) {
      return site.kind() == Site.Kind.INITIALIZER && has(arm, variableOf(site));
    }
    String code = text(function);
    List<String> closures =
        all("closure").stream()
            .filter(each -> function.contains(each.start(), each.end()))
            .filter(each -> !each.contains(site.start(), site.end()))
            .map(this::text)
            .toList();
    Predicate<Capture> isOwnList =
        list ->
            list.start() <= site.start() || text.substring(site.start(), list.start()).isBlank();
    return all("redeclares").stream()
        .filter(names -> site.contains(names.start(), names.end()))
        .filter(
            names -> innermost("list", names.start(), names.end()).filter(isOwnList).isPresent())
        .flatMap(names -> Arrays.stream(text(names).split("\\W+")))
        .filter(name -> !name.isEmpty() && !name.equals("_") && has(before, name))
        .anyMatch(
            name ->
                code.contains("&" + name)
                    || code.contains("return\n")
                    || closures.stream().anyMatch(closure -> has(closure, name)));
  }

  /** Whether it closes every brace and every #if that it opens, and no other. */
  private boolean isBalanced(String code) {
    int braces = 0;
    int conditions = 0;
    for (MatchResult each : syntax.tokens.matcher(code).results().toList()) {
      String token = each.group();
      if (isDirective(token)) {
        String word = token.replaceFirst("\\s*#\\s*", "");
        if (conditions == 0 && !word.startsWith("if")) {
          return false;
        }
        conditions += word.startsWith("if") ? 1 : word.startsWith("endif") ? -1 : 0;
      }
      braces += token.equals("{") ? 1 : token.equals("}") ? -1 : 0;
      if (braces < 0) {
        return false;
      }
    }
    return braces == 0 && conditions == 0;
  }

  private static boolean isDirective(String token) {
    return token.stripLeading().startsWith("#");
  }

  private static boolean has(String code, String words) {
    return Pattern.compile("\\b" + words + "\\b").matcher(code).find();
  }

  private Optional<Capture> innermost(String name, int from, int to) {
    return all(name).stream()
        .filter(each -> each.contains(from, to))
        .max(Comparator.comparingInt(Capture::start));
  }

  private List<Capture> all(String name) {
    return captures.getOrDefault(name, List.of());
  }

  private String text(Capture node) {
    return text.substring(node.start(), node.end());
  }
}
