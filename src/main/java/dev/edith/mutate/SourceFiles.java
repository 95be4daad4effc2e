package dev.edith.mutate;

import dev.edith.change.FileWalk;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.git.Repo;
import dev.edith.git.checkout.Checkout;
import dev.edith.mutate.token.Language;
import dev.edith.text.Encoding;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.apache.commons.io.FilenameUtils;

/** Finds the files to mutate: every one that is named, and the source code in named folders. */
final class SourceFiles {
  private static final int START_BYTES = 1500;
  private static final int NAMES_SHOWN = 3;

  private final Project project;
  private final Set<Path> named;
  private final Consumer<String> warn;
  private final List<SourceFile> found = new ArrayList<>();
  private final Map<String, List<String>> unknownByExtension = new TreeMap<>();

  private SourceFiles(Project project, Consumer<String> warn) {
    this.project = project;
    this.named = new HashSet<>(project.named());
    this.warn = warn;
  }

  /** In the order of their paths. */
  static List<SourceFile> of(Project project, Consumer<String> warn) {
    SourceFiles files = new SourceFiles(project, warn);
    Set<Path> listed = files.list();
    Set<Path> candidates = new TreeSet<>();
    listed.stream().filter(files::isReached).forEach(candidates::add);
    project.named().stream().filter(Files::isRegularFile).forEach(candidates::add);
    candidates.forEach(file -> files.add(file, project.repo() != null && !listed.contains(file)));
    files.unknownByExtension.values().forEach(files::warnOfUnknown);
    return files.found;
  }

  /** The files that a working copy will have, as far as they lie on the way to those named. */
  private Set<Path> list() {
    Set<Path> files = new HashSet<>();
    Repo repo = project.repo();
    if (repo == null) {
      project
          .named()
          .forEach(path -> files.addAll(FileWalk.files(path, sub -> isReached(sub, true))));
      files.removeIf(file -> !Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS));
      return files;
    }
    try (Checkout checkout = Checkout.of(repo, null, this::isOffTheWay)) {
      checkout.files().stream()
          .filter(file -> file.type() == Tree.Type.FILE)
          .forEach(file -> files.add(project.root().resolve(file.path())));
    }
    return files;
  }

  private boolean isOffTheWay(Path folder) {
    return !isReached(folder, true) && named.stream().noneMatch(path -> path.startsWith(folder));
  }

  private boolean isReached(Path file) {
    return isReached(file, false);
  }

  /** Whether the path is named, or lies in a named folder with nothing skipped in between. */
  private boolean isReached(Path path, boolean isFolder) {
    for (Path step = path; step != null; step = step.getParent()) {
      if (named.contains(step)) {
        return true;
      }
      String name = String.valueOf(step.getFileName());
      boolean folder = isFolder || !step.equals(path);
      if (folder ? SourceFilter.folder(name, project.repo() != null) : SourceFilter.file(name)) {
        break;
      }
    }
    return false;
  }

  private void add(Path file, boolean ignored) {
    String name = project.relative(file);
    boolean isNamed = named.contains(file);
    String extension = FilenameUtils.getExtension(file.getFileName().toString().replace('\\', '_'));
    if (!isNamed && !extension.isEmpty() && SourceFilter.isNoCode(extension)) {
      return;
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(Encoding.SNIFFED_BYTES);
      String start = Utf8.decode(bytes, 0, Math.min(bytes.length, START_BYTES));
      Optional<Language> language = Language.of(file.getFileName().toString(), start);
      if (!Encoding.isText(bytes)) {
        if (isNamed || language.isPresent()) {
          warn.accept(name + " is binary or UTF-16, so it is left out");
        }
      } else if (language.isEmpty()) {
        if (isNamed || !extension.isEmpty() || start.startsWith("#!")) {
          unknownByExtension
              .computeIfAbsent(isNamed ? name : extension, unused -> new ArrayList<>())
              .add(name);
        }
      } else if (isNamed || !SourceFilter.isGenerated(start)) {
        found.add(new SourceFile(TreePath.of(name), language.get(), ignored));
      }
    } catch (IOException e) {
      throw Problem.io("read " + name, e);
    }
  }

  private void warnOfUnknown(List<String> names) {
    List<String> shown = names.subList(0, Math.min(names.size(), NAMES_SHOWN));
    int rest = names.size() - shown.size();
    warn.accept(
        "unknown language, so no mutants: "
            + String.join(", ", shown)
            + (rest > 0 ? " and " + rest + " more like them" : ""));
  }
}
