package dev.edith.mutate;

import dev.edith.change.Entry;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.mutate.syntax.Language;
import dev.edith.text.Encoding;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.apache.commons.io.FilenameUtils;

/** Finds the files to mutate: every one that is named, and the source code in named folders. */
public final class SourceFiles {
  private static final int START_BYTES = 1500;
  private static final int NAMES_SHOWN = 3;

  private final Tree tree;
  private final PathPatterns patterns;
  private final SourceFilter filter;

  /** Outside a repository, folders such as build and dist are taken for a build's output. */
  public SourceFiles(Tree tree, PathPatterns patterns, boolean inRepository) {
    this.tree = tree;
    this.patterns = patterns;
    this.filter = new SourceFilter(tree, inRepository);
  }

  /** Whether a file with this path, whether or not there is one, would be taken for source code. */
  public boolean isSource(Path file) {
    return isReached(file) && Language.of(String.valueOf(file.getFileName()), "").isPresent();
  }

  /** Whether a program wrote this file, which exists. */
  public boolean isGenerated(Path file) {
    return SourceFilter.isGenerated(start(tree.read(TreePath.of(file.toString())).bytes()));
  }

  /** Whether a search has to enter the folder. */
  boolean mayHoldSources(Path folder) {
    return patterns.includes().stream()
        .map(PathPatterns.Include::base)
        .anyMatch(base -> PathPatterns.isAtOrBelow(base, folder) || isReached(folder, true, base));
  }

  /**
   * Reads those of the tree's regular files that are to be mutated, in the order of their paths.
   */
  List<SourceFile> read(Collection<Path> files, Consumer<String> warn) {
    List<SourceFile> found = new ArrayList<>();
    Map<String, List<String>> unknownByExtension = new TreeMap<>();
    for (Path file : new TreeSet<>(files.stream().filter(this::isReached).toList())) {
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
      } else if (named || !SourceFilter.isGenerated(start)) {
        found.add(new SourceFile(path, language.get(), content));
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

  /** Whether the file is named, or lies in a named folder with nothing skipped in between. */
  boolean isReached(Path file) {
    return patterns.includes().stream()
            .anyMatch(include -> include.covers(file) && isReached(file, false, include.base()))
        && !patterns.excludes(file);
  }

  private boolean isReached(Path path, boolean isFolder, Path base) {
    if (!PathPatterns.isAtOrBelow(path, base)) {
      return false;
    }
    for (Path step = path; step != null && !step.equals(base); step = step.getParent()) {
      if ((isFolder || !step.equals(path))
          ? filter.skipsFolder(step)
          : SourceFilter.skipsFile(step)) {
        return false;
      }
    }
    return true;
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
    List<String> shown = names.subList(0, Math.min(names.size(), NAMES_SHOWN));
    int rest = names.size() - shown.size();
    return String.join(", ", shown) + (rest > 0 ? " and " + rest + " more like them" : "");
  }
}
