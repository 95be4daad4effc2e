package dev.edith.mutate;

import dev.edith.change.Change;
import dev.edith.change.Draft;
import dev.edith.change.TreePath;
import dev.edith.result.MutantContext;
import dev.edith.text.Lines;
import dev.edith.text.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A mutant that edith made. It replaces lines by their numbers and searches for nothing, so it fits
 * only the very text that it was made from.
 */
public final class GeneratedMutant implements Change {
  /**
   * The splices are made on demand, since all mutants of a long line would each hold a copy of it.
   */
  record FileEdit(SourceFile file, Supplier<List<Lines.Splice>> splices) {}

  private final String id;
  private final String name;
  private final String place;
  private final int line;
  private final Supplier<String> description;
  private final List<FileEdit> edits;
  private final @Nullable MutantContext context;

  GeneratedMutant(
      String id,
      String name,
      String place,
      int line,
      Supplier<String> description,
      List<FileEdit> edits,
      @Nullable MutantContext context) {
    this.id = id;
    this.name = name;
    this.place = place;
    this.line = line;
    this.description = description;
    this.edits = edits;
    this.context = context;
  }

  public String id() {
    return id;
  }

  public String name() {
    return name;
  }

  /** Where it comes from: its source file, or the word "history". */
  public String place() {
    return place;
  }

  /** The first file that it changes. */
  public TreePath path() {
    return edits.get(0).file().path();
  }

  /** Where in that file it starts, from 1. */
  public int line() {
    return line;
  }

  /** What it does, in words that hold no line number. */
  public String description() {
    return description.get();
  }

  /** Null for an undone fix. */
  public @Nullable MutantContext context() {
    return context;
  }

  List<FileEdit> edits() {
    return edits;
  }

  @Override
  public void applyTo(Draft draft) {
    for (FileEdit edit : edits) {
      TreePath path = draft.resolve(edit.file().path().toString());
      if (!Arrays.equals(draft.read(path).bytes(), edit.file().content().bytes())) {
        throw new Problem(
                Problem.Kind.NO_MATCH, path + " has changed since its mutants were generated")
            .inFile(path.toString())
            .hint("Run edith again. If a test or a RUN rewrites the file, put 'mutate' above it.");
      }
      draft.text(path).splice(edit.splices().get());
    }
  }
}
