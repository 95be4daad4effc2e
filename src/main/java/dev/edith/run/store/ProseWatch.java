package dev.edith.run.store;

import dev.edith.change.TreePath;
import dev.edith.runner.Workbench;
import dev.edith.workspace.AccessTimes;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/**
 * Finds the documents that the workers' commands have read. Others have no bearing on a verdict.
 */
final class ProseWatch {
  /** Prose, and the settings of CI services and editors. */
  private static final Pattern PROSE =
      Pattern.compile(
          "(?is).*\\.(md|markdown|rst|adoc)|\\.(github|circleci|changeset|devcontainer|vscode|idea)/.*"
              + "|\\.(gitlab-ci|travis|pre-commit-config|readthedocs)\\.ya?ml|(.*/)?(readme|licen[cs]e|copying|notice"
              + "|authors|changes|changelog|news|history|contributing)(\\.txt)?");

  private final Set<String> documents;
  private final Set<Path> roots = new HashSet<>();
  private final Set<String> read = new TreeSet<>();

  ProseWatch(Set<String> documents) {
    this.documents = documents;
  }

  static boolean isProse(String path) {
    return PROSE.matcher(path).matches();
  }

  /** Starts to watch a worker's copy. Where reads leave no trace, all count as read. */
  synchronized void watch(Workbench bench) {
    Path root = bench.copy().root();
    if (documents.stream().noneMatch(path -> AccessTimes.recordsReads(root.resolve(path)))) {
      read.addAll(documents);
    }
    documents.forEach(path -> AccessTimes.rewind(root.resolve(path)));
    roots.add(root);
    bench.accept(documents.stream().map(TreePath::of).toList());
  }

  synchronized List<String> read() {
    for (String path : documents) {
      if (!read.contains(path)
          && roots.stream().map(root -> root.resolve(path)).anyMatch(AccessTimes::wasRead)) {
        read.add(path);
      }
    }
    return List.copyOf(read);
  }
}
