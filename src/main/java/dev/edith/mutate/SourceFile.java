package dev.edith.mutate;

import dev.edith.change.Change;
import dev.edith.change.Draft;
import dev.edith.change.Entry;
import dev.edith.change.TreePath;
import dev.edith.mutant.Mutant;
import dev.edith.mutate.syntax.Language;
import dev.edith.text.Lines;
import dev.edith.text.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/** A file to mutate, as it was read, by its path from the top of the project. */
record SourceFile(TreePath path, Language language, Entry content) {
  Lines lines() {
    return Lines.of(content.bytes());
  }

  /**
   * A generated change to the file. It replaces lines by their numbers and searches for nothing, so
   * it fits only the very text that it was made from.
   *
   * @param splices made on demand, since all mutants of a long line would each hold a copy of it
   */
  record Edit(SourceFile file, Supplier<List<Lines.Splice>> splices) implements Change {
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
}
