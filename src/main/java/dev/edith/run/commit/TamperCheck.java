package dev.edith.run.commit;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.TreePath;
import dev.edith.run.stage.Stage;
import dev.edith.workspace.Layers;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The patches that one test tries, and whether it sees just what they hold. */
public final class TamperCheck {
  final List<Stage.OnTrial> patches;

  private final Layers layers;
  private final Map<TreePath, @Nullable Entry> after = new LinkedHashMap<>();
  private @Nullable TreePath altered;

  public TamperCheck(List<Stage.OnTrial> patches, Layers layers) {
    this.patches = List.copyOf(patches);
    this.layers = layers;
    for (Stage.OnTrial patch : patches) {
      for (FileChange change : patch.applied().changes()) {
        TreePath path = change.path();
        Entry before = after.containsKey(path) ? after.get(path) : layers.kept(path);
        altered = Objects.equals(before, change.before()) ? altered : path;
        after.put(path, change.after());
      }
    }
  }

  /** To be called after any build, as the test's command starts. */
  public void begin() {
    altered = altered != null ? altered : layers.firstUnlike(after);
  }

  /** A file of theirs that something else had changed by then. */
  @Nullable TreePath altered() {
    return altered;
  }

  /** A file of theirs that is not as they left it now. */
  @Nullable TreePath rewritten() {
    return layers.firstUnlike(after);
  }
}
