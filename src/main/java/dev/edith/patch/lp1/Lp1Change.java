package dev.edith.patch.lp1;

import dev.edith.change.Draft;
import dev.edith.change.TreePath;
import dev.edith.patch.Operations;
import dev.edith.patch.Tally;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The sections of an LP1 patch, applied in order. */
final class Lp1Change implements Operations {
  record Section(Location at, String path, List<Operation> operations) {}

  private final List<Section> sections;
  private final Set<String> sought = new HashSet<>();

  Lp1Change(List<Section> sections) {
    this.sections = List.copyOf(sections);
    for (Section section : sections) {
      for (Operation operation : section.operations()) {
        sought.addAll(operation.match());
        sought.addAll(operation.added());
      }
    }
  }

  @Override
  public void applyTo(Draft draft, Tally tally) {
    Map<TreePath, Lp1File> files = new HashMap<>();
    for (Section section : sections) {

      try {
        TreePath path = draft.resolve(section.path());
        Lp1File file = files.get(path);
        if (file == null) {
          file = new Lp1File(draft, tally, path, section.operations().get(0), sought);
          files.put(path, file);
        }
        for (Operation operation : section.operations()) {
          file.apply(operation);
        }
      } catch (Problem problem) {
        tally.misfit(problem.at(section.at()));
      }
    }
  }
}
