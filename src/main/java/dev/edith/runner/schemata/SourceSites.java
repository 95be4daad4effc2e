package dev.edith.runner.schemata;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.TreePath;
import dev.edith.mutate.syntax.Language;
import dev.edith.mutate.syntax.Mutation;
import dev.edith.mutate.syntax.Span;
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
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The sites of one source file. Its language's query captures each {@code function}, {@code block},
 * {@code statement}, {@code condition} and {@code initializer}; each {@code declaration}, whose
 * scope ends with its {@code list}; and what stands in the way: code that is {@code fixed} at
 * compile time, a block of {@code cases}, a {@code label}, and what a {@code cfg} makes {@code
 * conditional}.
 */
final class SourceSites {
  /** Copying the rest of a block is exact, so only a longer rest has an initializer switched. */
  private static final int SHORT_REST = 1500;

  /** With a macro before its name, a class would parse as a function. */
  private static final Pattern EXPORTED_CLASS =
      Pattern.compile("\\b((?:class|struct)\\s+)([A-Z_\\d]+)(?= +\\w+\\s*(final\\s*)?[:{])");

  private static final Pattern DECLARED = Pattern.compile("(\\w+)\\s*:=\\s*$");

  private static final Comparator<Span> BY_START = Comparator.comparingInt(span -> span.start);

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
  private final Map<String, List<Span>> captures = new HashMap<>();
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
    syntax.sites.forEachMatch(text, parsed, (match, unused) -> take(match));
    for (Span block : all("block")) {
      addRest(text.indexOf('{', block.start) + 1, block, /* hasBraces= */ true);
    }
    for (Span declaration : all("declaration")) {
      if (!startsAt("conditional", declaration)) {
        innermost("list", declaration)
            .ifPresent(list -> addRest(declaration.start, list, language != Language.GO));
      }
    }
    addEach("statement", Site.Kind.STATEMENT);
    addEach("condition", Site.Kind.CONDITION);
    addEach("initializer", Site.Kind.INITIALIZER);
  }

  /** A mutation, without the braces of a block that it writes again. */
  Replacement replacement(Mutation mutation) {
    String code = mutation.replacement();
    List<Span> blocks = all("block").stream().filter(it -> it.start == mutation.start()).toList();
    int open = !blocks.isEmpty() && code.startsWith("{") ? 1 : 0;
    int close = open > 0 && blocks.get(0).end == mutation.end() && code.endsWith("}") ? 1 : 0;
    return new Replacement(
        this,
        mutation.start() + open,
        mutation.end() - close,
        code.substring(open, code.length() - close),
        false);
  }

  /** The sites that could hold it, the best first. There is none for a constant. */
  List<Site> sitesFor(Replacement change) {
    if (all("fixed").stream().anyMatch(it -> it.contains(change.start(), change.end()))) {
      return List.of();
    }
    List<Site> found = new ArrayList<>();
    List<Site> around =
        sites.stream()
            .filter(site -> site.code().contains(change.start(), change.end()))
            .filter(site -> !change.isWritten() || isInsideOfBlock(site))
            .sorted(Comparator.comparingInt(Site::length).thenComparing(site -> -site.id()))
            .toList();
    for (Site site : around) {
      if (isExact(site, new Arm(change, site).code())) {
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

  /** Where the Rust module around a site ends. */
  int moduleEnd(Site site) {
    return innermost("module", site.code()).map(body -> body.end - 1).orElse(text.length());
  }

  /** The labels that a site defines, which each copy of it must call otherwise. */
  List<String> labelsIn(Site site) {
    return all("label").stream().filter(site.code()::contains).map(Span::text).toList();
  }

  /** The Go variable that an initializer is for. */
  String variableOf(Site site) {
    int start = site.code().start;
    String before = text.substring(text.lastIndexOf('\n', start) + 1, start);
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
    for (Capture each : match) {
      captures.computeIfAbsent(each.name(), name -> new ArrayList<>()).add(each.span());
    }
    if (match.get(0).name().equals("cfg")) {
      Span cfg = match.get(0).span();
      int end = match.get(match.size() - 1).span().end;
      conditionals.add(new Region(this, cfg.start, end, cfg.start, cfg.text() + syntax.error));
    }
  }

  private void addEach(String name, Site.Kind kind) {
    all(name).stream()
        .filter(node -> all("error").stream().noneMatch(node::contains))
        .forEach(node -> add(kind, node));
  }

  /** Adds the statements from a place to the end of their list. */
  private void addRest(int start, Span list, boolean hasBraces) {
    if (!startsAt("cases", list)) {
      add(Site.Kind.STATEMENTS, list.from(start).upTo(list.end - (hasBraces ? 1 : 0)));
    }
  }

  private boolean startsAt(String name, Span node) {
    return all(name).stream().anyMatch(each -> each.start == node.start);
  }

  private void add(Site.Kind kind, Span code) {
    around("function", code)
        .min(BY_START)
        .ifPresent(function -> sites.add(new Site(firstId + sites.size(), kind, code, function)));
  }

  private boolean isInsideOfBlock(Site site) {
    return site.kind() == Site.Kind.STATEMENTS
        && text.startsWith("{", site.code().start - 1)
        && text.startsWith("}", site.code().end);
  }

  /** Whether both the original and the mutated code mean the same inside a switch as outside. */
  private boolean isExact(Site site, String arm) {
    String before = site.function().upTo(site.code().start).text();
    String outside = before + site.function().from(site.code().end).text();
    return isBalanced(site.code().text())
        && isBalanced(arm)
        && labelsIn(site).stream().noneMatch(label -> has(outside, "goto\\s+" + label))
        && !(language == Language.GO && changesScope(site, arm, before));
  }

  /**
   * Go's {@code a, err := f()} assigns to an earlier {@code err} of its block, but in an arm it
   * would declare another. Only a closure, a pointer or a bare return could tell.
   */
  private boolean changesScope(Site site, String arm, String before) {
    if (site.kind() != Site.Kind.STATEMENTS) {
      return site.kind() == Site.Kind.INITIALIZER && has(arm, variableOf(site));
    }
    String code = site.function().text();
    String closures =
        all("closure").stream()
            .filter(each -> site.function().contains(each) && !each.contains(site.code()))
            .map(Span::text)
            .collect(Collectors.joining(" "));
    Predicate<Span> isOwnList = list -> site.code().upTo(list.start).text().isBlank();
    return all("redeclares").stream()
        .filter(site.code()::contains)
        .filter(names -> innermost("list", names).filter(isOwnList).isPresent())
        .flatMap(names -> Arrays.stream(names.text().split("\\W+")))
        .filter(name -> !name.isEmpty() && !name.equals("_") && has(before, name))
        .anyMatch(
            name -> code.contains("&" + name) || code.contains("return\n") || has(closures, name));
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

  private Optional<Span> innermost(String name, Span inner) {
    return around(name, inner).max(BY_START);
  }

  private Stream<Span> around(String name, Span inner) {
    return all(name).stream().filter(each -> each.contains(inner));
  }

  private List<Span> all(String name) {
    return captures.getOrDefault(name, List.of());
  }
}
