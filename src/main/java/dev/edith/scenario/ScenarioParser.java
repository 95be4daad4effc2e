package dev.edith.scenario;

import dev.edith.text.Cursor;
import dev.edith.text.Io;
import dev.edith.text.Limits;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Parses scenarios whole. Each file is read once, and the limits are checked before includes are
 * expanded, so that a few small files cannot ask for all of the memory.
 */
public final class ScenarioParser {
  private final Path input;
  private final MutantGenerator generator;
  private final Map<Path, ScenarioFile> parsed = new HashMap<>();
  private final Map<Path, String> open = new LinkedHashMap<>();
  private final Set<Path> included = new HashSet<>();

  /** {@code input} is the input folder until a scenario names another. */
  public ScenarioParser(Path input, MutantGenerator generator) {
    this.generator = generator;
    this.input = Io.real(input);
  }

  /** Parses a text as if it stood in {@code file}, which its includes and patches start from. */
  public Scenario parse(Source source, Path file) {
    open.clear();
    StepList.Shared shared = new StepList.Shared(this);
    StepList list = new StepList(shared, input, List.of());
    list.addAll(read(source, file));
    List<Step> steps = list.finish();
    return new Scenario(
        source.name(), file, steps, List.copyOf(shared.sources()), List.copyOf(shared.warnings()));
  }

  /** Whether any file that was parsed so far includes this one. */
  boolean isIncluded(Path file) {
    return included.contains(Io.real(file));
  }

  /** Whether the scenario includes the file, directly or not. */
  boolean reaches(Scenario scenario, Path file) {
    ScenarioFile part = parsed.get(Io.real(file));
    return part != null && scenario.sources().contains(part.source());
  }

  MutantGenerator generator() {
    return generator;
  }

  ScenarioFile parsed(Include include) {
    return Objects.requireNonNull(parsed.get(Io.real(include.file())));
  }

  private ScenarioFile read(Source source, Path file) {
    Path real = Io.real(file);
    open.put(real, source.name());
    if (source.size() == 1 && source.line(0).strip().indexOf('\r') >= 0) {
      throw Problem.syntax(
          source.at(0, source.line(0).indexOf('\r')),
          "the lines end with a bare CR",
          "Save the file with LF or CRLF.");
    }
    List<Section> sections = new ArrayList<>();
    long size = 0;
    int depth = 0;
    Cursor cursor = new Cursor(source);
    for (SectionText.skipEmptyLines(cursor); !cursor.atEnd(); SectionText.skipEmptyLines(cursor)) {
      SectionHeader header = SectionHeader.read(cursor, file);
      Section section = header.keyword().reader.read(header);
      sections.add(section);
      size++;
      if (section instanceof Include include) {
        ScenarioFile inner = follow(include);
        size += inner.size();
        depth = Math.max(depth, inner.depth() + 1);
      }
      if (size > Limits.STEPS) {
        throw pastLimit(header.at(), "there are more than " + Limits.STEPS + " steps");
      }
    }
    open.remove(real);
    return new ScenarioFile(real, source, sections, size, depth);
  }

  private ScenarioFile follow(Include include) {
    Path real = Io.real(include.file());
    included.add(real);
    if (open.containsKey(real)) {
      throw Problem.syntax(
              include.at(), "the includes form a cycle", "Remove one of these includes.")
          .details(List.of(String.join(" → ", open.values()) + " → " + include.name()));
    }
    ScenarioFile file = parsed.get(real);
    if (open.size() + (file == null ? 0 : file.depth()) > Limits.INCLUDE_DEPTH) {
      throw pastLimit(include.at(), "includes nest more than " + Limits.INCLUDE_DEPTH + " deep");
    }
    if (file == null) {
      try {
        file = read(Source.read(include.name(), include.file()), include.file());
      } catch (Problem problem) {
        throw problem.at(include.at());
      }
      parsed.put(real, file);
    }
    return file;
  }

  private static Problem pastLimit(Location at, String what) {
    return new Problem(Problem.Kind.LIMIT, what + ", which is the limit")
        .at(at)
        .hint("Split the scenario into files that run by themselves.");
  }
}
