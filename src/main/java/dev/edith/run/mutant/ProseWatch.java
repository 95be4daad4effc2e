package dev.edith.run.mutant;

import dev.edith.change.TreePath;
import dev.edith.runner.Workbench;
import dev.edith.workspace.AccessTimes;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/**
 * Finds the documents that the workers' commands have read. Others have no bearing on a verdict.
 */
final class ProseWatch {
  private static final Pattern PROSE =
      Pattern.compile(
          "(?is).*\\.(md|markdown|rst|adoc)|\\.github/.*|(.*/)?(readme|licen[cs]e|copying|notice"
              + "|authors|changes|changelog|news|history|contributing)(\\.txt)?");

  private final List<String> documents;
  private final Map<Path, String> unread = new HashMap<>();
  private final Set<String> read = new TreeSet<>();
  private boolean isStale;

  ProseWatch(List<String> documents) {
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
    for (String path : documents) {
      AccessTimes.rewind(root.resolve(path));
      unread.put(root.resolve(path), path);
    }
    bench.accept(documents.stream().map(TreePath::of).toList());
    isStale = true;
  }

  /** Says that commands have run since the last look. */
  synchronized void commandsRan() {
    isStale = true;
  }

  synchronized List<String> read() {
    if (isStale) {
      unread.keySet().stream()
          .filter(AccessTimes::wasRead)
          .toList()
          .forEach(file -> read.add(Objects.requireNonNull(unread.remove(file))));
      isStale = false;
    }
    return List.copyOf(read);
  }
}
