package dev.edith.scenario;

import dev.edith.mutant.Mutant;
import dev.edith.text.Cursor;
import dev.edith.text.Location;
import dev.edith.text.Warning;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/** Makes the mutants of a {@code mutate} section, which takes more than a parser knows. */
public interface MutantGenerator {
  /** For those who read a scenario only for its syntax or its changes. */
  MutantGenerator NONE = request -> List.of();

  /**
   * A {@code mutate} section.
   *
   * @param patterns paths and globs in the working copy; one that starts with ! excludes
   * @param operators none means all
   * @param before the steps that fill and change its working copy
   */
  record Request(
      Location at,
      List<Cursor.Value> patterns,
      List<Cursor.Value> operators,
      List<Step> before,
      Path input,
      Consumer<Warning> warn) {}

  List<Mutant> generate(Request request);
}
