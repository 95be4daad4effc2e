package dev.edith.patch;

import dev.edith.change.Change;
import dev.edith.change.Draft;
import java.util.List;

/** What a format makes of a patch: edits that each tell a {@link Patcher} how they fared. */
public interface Operations extends Change {
  /** Makes the edits that fit, and goes on past those that do not. */
  void applyTo(Patcher patcher);

  /** Operations that each see the files as the one before has left them. */
  static Operations inOrder(List<Operations> all) {
    return all.size() == 1 ? all.get(0) : patcher -> all.forEach(each -> each.applyTo(patcher));
  }

  @Override
  default void applyTo(Draft draft) {
    Patcher patcher = new Patcher(draft, PatchOptions.of(false, false));
    applyTo(patcher);
    patcher.requireFit();
  }
}
