package dev.edith.scenario;

import dev.edith.mutant.MutantIds;
import dev.edith.text.Io;
import dev.edith.text.Source;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Parses scenarios whole. Each included file is read once. */
public final class ScenarioParser {
  /** The real paths that an include has named so far, and those that could be parsed. */
  final Set<Path> included = new HashSet<>();

  final Map<Path, ScenarioFile> parsed = new HashMap<>();
  private final Path input;
  private final MutantGenerator generator;

  /** {@code input} is the input folder until a scenario names another. */
  public ScenarioParser(Path input, MutantGenerator generator) {
    this.generator = generator;
    this.input = Io.real(input);
  }

  /** Parses a text as if it stood in {@code file}, which its includes and patches start from. */
  public Scenario parse(Source source, Path file) {
    StepList.Shared shared =
        new StepList.Shared(
            generator, new LinkedHashSet<>(), new LinkedHashSet<>(), new MutantIds());
    StepList list = new StepList(shared, input, new ArrayList<>());
    list.addAll(new ScenarioFile(source, file, this, List.of()));
    List<Step> steps = list.finish();
    return new Scenario(
        source.name(), file, steps, List.copyOf(shared.sources()), List.copyOf(shared.warnings()));
  }
}
