package dev.edith.mutate;

import dev.edith.change.Entry;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.mutate.LeftOut.Reason;
import dev.edith.mutate.commands.ModuleGraph;
import dev.edith.mutate.syntax.Language;
import dev.edith.text.Encoding;
import dev.edith.text.Printable;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.apache.commons.io.FilenameUtils;
import org.jspecify.annotations.Nullable;

/** Finds the files to mutate: every one that is named, and the source code in named folders. */
public final class SourceFiles {
  private static final int START_BYTES = 1500;
  private static final int NAMES_SHOWN = 3;

  private final Tree tree;
  private final PathPatterns patterns;
  private final SourceFilter filter;
  private final @Nullable ModuleGraph builds;
  private final Path root;
  private final LeftOut leftOut = new LeftOut();

  /** Outside a repository, folders such as build and dist are taken for a build's output. */
  public SourceFiles(Tree tree, PathPatterns patterns, boolean inRepository) {
    this(tree, patterns, new SourceFilter(tree, inRepository), null, PathPatterns.TOP);
  }

  private SourceFiles(
      Tree tree,
      PathPatterns patterns,
      SourceFilter filter,
      @Nullable ModuleGraph builds,
      Path root) {
    this.tree = tree;
    this.patterns = patterns;
    this.filter = filter;
    this.builds = builds;
    this.root = root;
  }

  /** The same, where the builds of the tree at {@code folder} say what production code is. */
  SourceFiles declaredBy(ModuleGraph graph, Path folder) {
    return new SourceFiles(tree, patterns, filter, graph, folder);
  }

  /** The code that the search for the files to mutate has passed over. */
  public LeftOut leftOut() {
    return leftOut;
  }

  /** Whether a file with this path, whether or not there is one, would be taken for source code. */
  public boolean isSource(Path file) {
    return isCode(file) && isCovered(file) && byPath(file).isEmpty();
  }

  /** Whether this file, which exists, turns out to be no production code, as if it is generated. */
  public boolean isLeftOutByContent(Path file) {
    return filter
        .byContent(file, start(tree.read(TreePath.of(file.toString())).bytes()))
        .isPresent();
  }

  /**
   * Reads those of the tree's regular files that are to be mutated, in the order of their paths.
   */
  List<SourceFile> read(Collection<Path> files, Consumer<String> warn) {
    List<SourceFile> found = new ArrayList<>();
    Map<String, List<String>> unknownByExtension = new TreeMap<>();
    for (Path file : new TreeSet<>(files.stream().filter(this::isCovered).toList())) {
      Optional<Reason> skipped = byPath(file);
      if (skipped.isPresent()) {
        skipped.filter(unused -> isCode(file)).ifPresent(reason -> leftOut.add(reason, file));
        continue;
      }
      String name = String.valueOf(file.getFileName());
      boolean named = patterns.includes().stream().anyMatch(include -> include.base().equals(file));
      String extension = FilenameUtils.getExtension(name.replace('\\', '_'));
      if (!named && !extension.isEmpty() && SourceFilter.isNoCode(extension)) {
        continue;
      }
      TreePath path = TreePath.of(file.toString());
      Entry content = readUnlessHuge(path, named);
      String start = start(content.bytes());
      Optional<Language> language = Language.of(name, start);
      if (!Encoding.isText(content.bytes())) {
        if (named || language.isPresent()) {
          warn.accept(path + " is binary, UTF-16 or too large, so it is left out");
        }
      } else if (language.isEmpty()) {
        if (named || !extension.isEmpty() || start.startsWith("#!")) {
          unknownByExtension
              .computeIfAbsent(named ? path.toString() : extension, unused -> new ArrayList<>())
              .add(path.toString());
        }
      } else if (hasBareCrLineEnds(content.bytes())) {
        String why =
            path + " ends its lines with a bare CR, which edith does not take for a line end";
        if (named) {
          throw new Problem(Problem.Kind.REFUSED, why).hint("Save it with LF or CRLF line ends.");
        }
        warn.accept(why + ", so it is left out");
      } else {
        (named ? Optional.<Reason>empty() : filter.byContent(file, start))
            .ifPresentOrElse(
                reason -> leftOut.add(reason, file),
                () -> found.add(new SourceFile(path, language.get(), content)));
      }
    }
    unknownByExtension
        .values()
        .forEach(names -> warn.accept("unknown language, so no mutants: " + some(names)));
    return found;
  }

  /** The first path or glob that matches none of these files. */
  Optional<String> unmatched(Collection<Path> files) {
    return patterns.includes().stream()
        .filter(include -> files.stream().noneMatch(include::covers))
        .map(PathPatterns.Include::text)
        .findFirst();
  }

  private boolean isCovered(Path file) {
    return patterns.includes().stream().anyMatch(include -> include.covers(file));
  }

  /** Why a file that the patterns cover is passed over. The nearest of them decides. */
  private Optional<Reason> byPath(Path file) {
    Path base =
        patterns.includes().stream()
            .filter(include -> include.covers(file))
            .map(PathPatterns.Include::base)
            .max(Comparator.naturalOrder())
            .orElseThrow();
    if (patterns.excludes(file)) {
      return Optional.of(Reason.EXCLUDED);
    } else if (base.equals(file) || (builds != null && builds.declares(root.resolve(file)))) {
      return Optional.empty();
    }
    Optional<Reason> reason = filter.byPath(file, base);
    boolean unbuilt =
        reason.isEmpty()
            && (isCode(file) || !file.getFileName().toString().contains("."))
            && builds != null
            && builds.leavesOut(root.resolve(file), root.resolve(base));
    return unbuilt ? Optional.of(Reason.NOT_BUILT) : reason;
  }

  private static boolean isCode(Path file) {
    return Language.of(String.valueOf(file.getFileName()), "").isPresent();
  }

  private static boolean hasBareCrLineEnds(byte[] bytes) {
    String text = Utf8.decode(bytes).strip();
    return text.indexOf('\n') < 0 && text.indexOf('\r') >= 0;
  }

  /** A data file past the size limit passes for binary, so that it does not end the search. */
  private Entry readUnlessHuge(TreePath path, boolean named) {
    try {
      return tree.read(path);
    } catch (Problem problem) {
      if (named || problem.kind() != Problem.Kind.LIMIT) {
        throw problem;
      }
      return new Entry.File(new byte[1], Entry.File.PLAIN);
    }
  }

  private static String start(byte[] bytes) {
    return Utf8.decode(bytes, 0, Math.min(bytes.length, START_BYTES));
  }

  private static String some(List<String> names) {
    return Printable.some(names, NAMES_SHOWN) + (names.size() > NAMES_SHOWN ? " like them" : "");
  }
}
