package dev.edith.run.commit;

import dev.edith.apply.ReadWatch;
import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.TreePath;
import dev.edith.run.stage.Stage;
import dev.edith.workspace.Layers;
import dev.edith.workspace.WorkingCopy;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The patches that one test tries, and whether it sees just what they hold. */
public final class TamperCheck {
  final List<Stage.OnTrial> patches;

  private final Layers layers;
  private final Map<TreePath, @Nullable Entry> after = new LinkedHashMap<>();
  private final ReadWatch reads;
  private List<TreePath> unread = List.of();
  private @Nullable TreePath altered;

  public TamperCheck(List<Stage.OnTrial> patches, WorkingCopy copy) {
    this.patches = List.copyOf(patches);
    layers = copy.layers();
    for (Stage.OnTrial patch : patches) {
      for (FileChange change : patch.applied().changes()) {
        TreePath path = change.path();
        Entry before = after.containsKey(path) ? after.get(path) : layers.kept(path);
        altered = Objects.equals(before, change.before()) ? altered : path;
        after.put(path, change.after());
      }
    }
    reads =
        new ReadWatch(copy, patches.stream().flatMap(p -> p.applied().changes().stream()).toList());
  }

  /** To be called after any build, as the test's command starts. */
  public void begin() {
    reads.ignoring(() -> altered = altered != null ? altered : layers.firstUnlike(after));
  }

  /** To be called when the test has passed. {@code passesAgain} repeats it, if need be. */
  public void end(BooleanSupplier passesAgain) {
    unread = reads.unread(passesAgain);
  }

  /** Their source files that neither the build nor the command read. */
  List<TreePath> unread() {
    return unread;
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
