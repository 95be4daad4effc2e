package dev.edith.workspace;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.Incoming;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.objectweb.asm.Type;

/** A working copy in memory, without empty folders. It reads a user's file only to edit it. */
public final class MemoryBacking implements Layers.Backing, Tree {
  private record Held(Type type, Supplier<Entry> content) {}

  private final NavigableMap<String, Held> files = new TreeMap<>();

  /** The paths of its regular files. */
  public List<Path> regularFiles() {
    return files.entrySet().stream()
        .filter(file -> file.getValue().type() == Type.FILE)
        .map(file -> Path.of(file.getKey()))
        .toList();
  }

  @Override
  public Tree tree() {
    return this;
  }

  @Override
  public void receive(List<Incoming> incoming, boolean keepDates) {
    for (Incoming each : incoming) {
      if (each.type() != Type.FOLDER) {
        files.put(each.path().toString(), new Held(each.type(), each.content()));
      }
    }
  }

  @Override
  public void write(List<FileChange> changes) {
    for (FileChange change : changes) {
      Entry after = change.after();
      if (after == null) {
        files.remove(change.path().toString());
      } else {
        files.put(change.path().toString(), new Held(Type.of(after), () -> after));
      }
    }
  }

  @Override
  public Type type(TreePath path) {
    Held held = files.get(path.toString());
    return held != null ? held.type() : below(path).isEmpty() ? Type.ABSENT : Type.FOLDER;
  }

  @Override
  public Entry read(TreePath path) {
    return Objects.requireNonNull(files.get(path.toString())).content().get();
  }

  @Override
  public List<TreePath> list(TreePath folder) {
    return below(folder).keySet().stream().map(TreePath::of).toList();
  }

  private Map<String, Held> below(TreePath folder) {
    return files.subMap(folder + "/", folder + "0");
  }
}
