package dev.edith.mutate;

import dev.edith.change.Change;
import dev.edith.change.Draft;
import dev.edith.change.TreePath;
import dev.edith.mutant.Mutant;
import dev.edith.text.Lines;
import dev.edith.text.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * A generated change to one file. It replaces lines by their numbers and searches for nothing, so
 * it fits only the very text that it was made from.
 *
 * @param splices made on demand, since all mutants of a long line would each hold a copy of it
 */
record SourceEdit(SourceFile file, Supplier<List<Lines.Splice>> splices) implements Change {
  Mutant.Part asPart() {
    return new Mutant.Part(null, this);
  }

  @Override
  public void applyTo(Draft draft) {
    TreePath path = draft.resolve(file.path().toString());
    if (!Arrays.equals(draft.read(path).bytes(), file.content().bytes())) {
      throw new Problem(
              Problem.Kind.NO_MATCH, path + " has changed since its mutants were generated")
          .inFile(path.toString())
          .hint("Run edith again. If a test or a RUN rewrites the file, put 'mutate' above it.");
    }
    draft.text(path).splice(splices.get());
  }
}
