package dev.edith.change;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** A small tree held in memory, for trying a change on a few files. */
public record MemoryTree(Map<TreePath, Entry> entries) implements Tree {
  @Override
  public Type type(TreePath path) {
    Entry entry = entries.get(path);
    if (entry == null) {
      return list(path).isEmpty() ? Type.ABSENT : Type.FOLDER;
    }
    return Type.of(entry);
  }

  @Override
  public Entry.@Nullable Submodule submodule(TreePath path) {
    return entries.get(path) instanceof Entry.Submodule submodule ? submodule : null;
  }

  @Override
  public Entry read(TreePath path) {
    return Objects.requireNonNull(entries.get(path));
  }

  @Override
  public List<TreePath> list(TreePath folder) {
    return entries.keySet().stream().filter(path -> path.isInside(folder)).sorted().toList();
  }
}
