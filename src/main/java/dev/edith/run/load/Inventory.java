package dev.edith.run.load;

import dev.edith.change.TreePath;
import dev.edith.mutant.Mutant;
import dev.edith.mutate.Generation;
import dev.edith.text.Problem;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;

/**
 * What one generation found out about which mutants exist.
 *
 * @param input the input folder of its mutants
 * @param isDeleted whether a file is one that would be mutated, if it still existed
 */
record Inventory(Path input, Generation generation, Predicate<Path> isDeleted) {
  /** Whether that file is known to have no such mutant any more. */
  boolean lacks(String file, Predicate<Mutant> wanted) {
    List<Mutant> all = generation.allByFile().get(file);
    try {
      return all != null
          ? all.stream().noneMatch(wanted)
          : isDeleted.test(Path.of(TreePath.of(file).toString()));
    } catch (Problem outsideTheTree) {
      return false;
    }
  }
}
