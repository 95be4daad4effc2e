package dev.edith.run.load;

import dev.edith.change.TreePath;
import dev.edith.mutate.Generation;
import dev.edith.text.Problem;
import java.nio.file.Path;
import java.util.Set;
import java.util.function.Predicate;

/**
 * What one generation found out about which mutants exist.
 *
 * @param input the input folder of its mutants
 * @param isDeleted whether a file is one that would be mutated, if it still existed
 */
record Inventory(Path input, Generation generation, Predicate<Path> isDeleted) {
  /** Whether that file is known to have no such mutant any more. */
  boolean lacks(String file, String id) {
    Set<String> ids = generation.idsByFile().get(file);
    try {
      return ids != null
          ? !ids.contains(id)
          : isDeleted.test(Path.of(TreePath.of(file).toString()));
    } catch (Problem outsideTheTree) {
      return false;
    }
  }
}
