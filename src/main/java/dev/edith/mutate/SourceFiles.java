package dev.edith.mutate;

import dev.edith.change.Entry;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.mutate.SourceFilter.Reason;
import dev.edith.mutate.commands.ModuleGraph;
import dev.edith.mutate.syntax.Language;
import dev.edith.text.Encoding;
import dev.edith.text.Printable;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.apache.commons.io.FilenameUtils;
import org.jspecify.annotations.Nullable;

/** Finds the files to mutate: every one that is named, and the source code in named folders. */
public final class SourceFiles {
  private static final int START_BYTES = 1500;
  private static final int NAMES_SHOWN = 3;

  /** Documents, data and settings: nobody expects mutants of these, so they need no warning. */
  private static final Set<String> NO_CODE =
      Set.of(
          ("md rst txt adoc html css scss svg json yml yaml toml xml ini cfg conf properties lock"
                  + " csv tsv mod sum scenario clib patch diff xgit lp1 mk cmake gradle csproj sln"
                  + " in map log pyi typed accepted markdown mdx nix snap jsonc json5"
                  + " po pot bat cmd build")
              .split(" "));

  final PathPatterns patterns;

  private final Tree tree;
  private final SourceFilter filter;
  private final Map<Reason, List<Path>> leftOut = new EnumMap<>(Reason.class);

  /** Outside a repository, folders such as build and dist are taken for a build's output. */
  public SourceFiles(Tree tree, PathPatterns patterns, boolean inRepository) {
    this.tree = tree;
    this.patterns = patterns;
    filter = new SourceFilter(tree, inRepository);
  }

  /** Counts the code that the search has passed over, and if {@code verbose} lists it too. */
  public List<String> leftOut(boolean verbose) {
    int count = leftOut.values().stream().mapToInt(List::size).sum();
    StringJoiner kinds = new StringJoiner(", ", count == 1 ? " file: " : " files: ", "");
    leftOut.forEach((why, all) -> kinds.add(why.phrase + " (" + all.size() + ")"));
    List<String> lines = new ArrayList<>();
    if (count > 0) {
      lines.add("left out " + count + kinds + (verbose ? "" : "; --verbose lists them"));
    }
    if (verbose) {
      leftOut.forEach(
          (why, all) -> all.forEach(file -> lines.add("  " + file + ": " + why.phrase)));
    }
    return lines;
  }

  /** Whether a file with this path, whether or not there is one, would be taken for source code. */
  public boolean isSource(Path file) {
    return isCode(file)
        && patterns
            .baseFor(file)
            .filter(base -> byPath(file, base, null) == Reason.NONE)
            .isPresent();
  }

  /** Whether this file, which exists, turns out to be no production code, as if it is generated. */
  public boolean isLeftOutByContent(Path file) {
    return filter.byContent(file, start(tree.read(TreePath.of(file.toString())))) != Reason.NONE;
  }

  /**
   * Reads those of the tree's regular files that are to be mutated, in the order of their paths.
   *
   * @param builds they say what production code is; without them, names do
   */
  List<SourceFile> read(
      Collection<Path> files, @Nullable ModuleGraph builds, Consumer<String> warn) {
    List<SourceFile> found = new ArrayList<>();
    Map<String, List<Path>> unknownByExtension = new TreeMap<>();
    for (Path file : new TreeSet<>(files)) {
      Path base = patterns.baseFor(file).orElse(null);
      boolean named = file.equals(base);
      String name = String.valueOf(file.getFileName());
      String extension = FilenameUtils.getExtension(name.replace('\\', '_'));
      if (base == null || (!named && NO_CODE.contains(extension.toLowerCase(Locale.ROOT)))) {
        continue;
      }
      Reason reason = byPath(file, base, builds);
      if (reason != Reason.NONE) {
        leavesOut(isCode(file) ? reason : Reason.NONE, file);
        continue;
      }
      TreePath path = TreePath.of(file.toString());
      Entry content = readUnlessHuge(path, named);
      String start = start(content);
      Optional<Language> language = Language.of(name, start);
      if (!Encoding.isText(content.bytes())) {
        if (named || language.isPresent()) {
          warn.accept(path + " is binary, UTF-16 or too large, so it is left out");
        }
      } else if (language.isEmpty()) {
        if (named || !extension.isEmpty() || start.startsWith("#!")) {
          String group = named ? path.toString() : extension;
          unknownByExtension.computeIfAbsent(group, unused -> new ArrayList<>()).add(file);
        }
      } else if (hasBareCrLineEnds(content)) {
        String why =
            path + " ends its lines with a bare CR, which edith does not take for a line end";
        if (named) {
          throw new Problem(Problem.Kind.REFUSED, why).hint("Save it with LF or CRLF line ends.");
        }
        warn.accept(why + ", so it is left out");
      } else if (named || !leavesOut(filter.byContent(file, start), file)) {
        found.add(new SourceFile(path, language.get(), content));
      }
    }
    for (List<Path> group : unknownByExtension.values()) {
      String more = group.size() > NAMES_SHOWN ? " like them" : "";
      warn.accept("unknown language, so no mutants: " + Printable.some(group, NAMES_SHOWN) + more);
    }
    return found;
  }

  /** Notes the file if there is a reason, and tells whether there is. */
  private boolean leavesOut(Reason reason, Path file) {
    return reason != Reason.NONE
        && leftOut.computeIfAbsent(reason, it -> new ArrayList<>()).add(file);
  }

  /** Why a search that starts at {@code base} passes over the file. */
  private Reason byPath(Path file, Path base, @Nullable ModuleGraph builds) {
    if (patterns.excludes(file)) {
      return Reason.EXCLUDED;
    } else if (base.equals(file) || (builds != null && builds.declares(file))) {
      return Reason.NONE;
    }
    Reason reason = filter.byPath(file, base);
    boolean unbuilt =
        reason == Reason.NONE
            && builds != null
            && (isCode(file) || !file.getFileName().toString().contains("."))
            && builds.leavesOut(file, base);
    return unbuilt ? Reason.NOT_BUILT : reason;
  }

  private static boolean isCode(Path file) {
    return Language.of(String.valueOf(file.getFileName()), "").isPresent();
  }

  private static boolean hasBareCrLineEnds(Entry content) {
    String text = Utf8.decode(content.bytes()).strip();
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

  private static String start(Entry content) {
    return Utf8.decode(content.bytes(), 0, Math.min(content.bytes().length, START_BYTES));
  }
}
