package dev.edith.change;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The net effect of a draft on one path. Null stands for no file. */
public record FileChange(TreePath path, @Nullable Entry before, @Nullable Entry after) {
  public boolean isOfSubmodule() {
    return before instanceof Entry.Submodule || after instanceof Entry.Submodule;
  }

  /** What these changes come to when they are made in turn, in the order of their paths. */
  public static List<FileChange> net(Stream<FileChange> changes) {
    Map<TreePath, FileChange> net = new TreeMap<>();
    changes.forEach(each -> net.merge(each.path, each, FileChange::then));
    return net.values().stream().filter(each -> !Objects.equals(each.before, each.after)).toList();
  }

  public FileChange then(FileChange next) {
    return new FileChange(path, before, next.after);
  }

  public FileChange inverse() {
    return new FileChange(path, after, before);
  }
}
