package dev.edith.runner.schemata;

import static java.util.Comparator.comparingInt;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.mutant.Mutant;
import dev.edith.mutant.MutantOrigin;
import dev.edith.mutate.syntax.Language;
import dev.edith.mutate.syntax.Span;
import dev.edith.text.Lines;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The mutants that can be switched, each as an arm. */
final class Schemata {
  /** The arms of a function may be this many times as long as it is, so that growth is linear. */
  private static final int GROWTH = 30;

  /** What they may take besides. */
  private static final int ALLOWANCE = 60_000;

  private static final Pattern SEES_LINES =
      Pattern.compile(
          "\\bline!|track_caller|::caller\\b|runtime\\.Caller|__LINE__|source_location");

  final IdentityHashMap<Mutant, Replacement> replacements = new IdentityHashMap<>();
  final List<Arm> arms = new ArrayList<>();
  private final Tree tree;
  private final Map<TreePath, Optional<SourceSites>> files = new LinkedHashMap<>();
  private final boolean seesLines;

  /** More than any site's id. */
  int siteCount = SwitchedCopy.FIRST_SITE;

  Schemata(List<Mutant> mutants, Tree tree) {
    this.tree = tree;
    for (Mutant mutant : mutants) {
      Optional<Replacement> change = read(mutant);
      Optional<Arm> arm = change.flatMap(each -> each.arms().findFirst());
      arm.ifPresent(arms::add);
      // Elsewhere a written mutant may change what is compiled.
      change
          .filter(each -> arm.isPresent() || !each.isWritten())
          .ifPresent(each -> replacements.put(mutant, each));
    }
    seesLines = files().stream().anyMatch(file -> SEES_LINES.matcher(file.text).find());
  }

  List<SourceSites> files() {
    return files.values().stream().flatMap(Optional::stream).toList();
  }

  /** Whether tests might see that the mutant, unlike its arm, gives later lines other numbers. */
  boolean movesVisibleLines(Mutant mutant) {
    return seesLines
        && mutant.changesIn(tree).stream()
            .anyMatch(change -> lines(change.before()) != lines(change.after()));
  }

  private static int lines(@Nullable Entry entry) {
    return entry == null ? 0 : Lines.count(entry.bytes());
  }

  /** Those that can be in one build. Where there are too many, the longest are left out. */
  Set<Arm> fitting(List<Arm> wanted) {
    Map<Span, Integer> lengths = new HashMap<>();
    Map<Site, Integer> counts = new HashMap<>();
    Set<Arm> fit = new HashSet<>();
    for (Arm arm : wanted.stream().sorted(comparingInt(it -> it.site().length())).toList()) {
      Span function = arm.site().function();
      if (keepsLines(arm)
          && counts.merge(arm.site(), 1, Integer::sum) <= SwitchedCopy.MOST_ARMS
          && lengths.merge(function, arm.site().length(), Integer::sum)
              <= ALLOWANCE + GROWTH * function.length()) {
        fit.add(arm);
      }
    }
    return fit;
  }

  /** Rust cannot renumber lines, so that all of an arm has the number of its site's last. */
  private boolean keepsLines(Arm arm) {
    return !seesLines
        || !arm.file().syntax.lineDirective.isEmpty()
        || !arm.site().code().text().contains("\n")
        || !arm.code().contains("(");
  }

  private Optional<Replacement> read(Mutant mutant) {
    if (mutant.origin() instanceof MutantOrigin.Generated generated) {
      return files
          .computeIfAbsent(generated.path(), this::parse)
          .map(file -> file.replacement(generated.mutation()));
    }
    List<FileChange> changes = mutant.changesIn(tree);
    return changes.size() == 1 && changes.get(0).after() instanceof Entry.File after
        ? files
            .computeIfAbsent(changes.get(0).path(), this::parse)
            .map(file -> Replacement.between(file, Lines.of(after.bytes()).toNormalText()))
        : Optional.empty();
  }

  private Optional<SourceSites> parse(TreePath path) {
    // The grammar of C++ reads the headers of both languages.
    Language language =
        path.name().endsWith(".h") ? Language.CPP : Language.of(path.name(), "").orElse(null);
    if (language == null
        || !SwitchSyntax.LANGUAGES.contains(language)
        || !(tree.find(path) instanceof Entry.File source)) {
      return Optional.empty();
    }
    SourceSites file = new SourceSites(path, source, language, files.size(), siteCount);
    siteCount += file.sites.size();
    return Optional.of(file);
  }
}
