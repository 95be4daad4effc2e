package dev.edith.mutant;

import dev.edith.change.TreePath;
import dev.edith.mutate.syntax.Mutation;
import java.nio.file.Path;
import java.util.List;

/** Where a mutant comes from. */
public sealed interface MutantOrigin {
  /** edith made it, at a known place. */
  sealed interface InSource extends MutantOrigin {
    /** The first file that it changes. */
    TreePath path();

    /** Where in that file it starts, from 1. */
    int firstLine();
  }

  /** A person wrote it, in these files: its scenario, those that include that, and its patches. */
  record Written(List<Path> files) implements MutantOrigin {}

  /**
   * An operator made it from a syntax tree.
   *
   * @param line the text of the line on which it starts
   * @param context a digest of the mutation and the lines around it, which tells twins apart
   * @param hasTwins whether its function has an equal line with the same mutation
   */
  record Generated(
      @Override TreePath path, Mutation mutation, String line, String context, boolean hasTwins)
      implements InSource {
    @Override
    public int firstLine() {
      return mutation.line() + 1;
    }
  }

  /** It takes a past bug fix out again. */
  record UndoneFix(@Override TreePath path, @Override int firstLine) implements InSource {}
}
