package dev.edith.scenario;

import dev.edith.change.FileWalk;
import dev.edith.mutant.MutantIds;
import dev.edith.text.Io;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** Parses scenarios whole. Each included file is read once. */
public final class ScenarioParser {
  private record Candidate(String name, Path file, boolean named) {}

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

  /**
   * Parses files, and the scenarios below folders. One that is found in a folder is left out if
   * another includes it.
   *
   * @param folder what the paths are relative to
   * @throws Problem the first that keeps them from running, with the rest as its {@code others}
   */
  public List<Scenario> load(Path folder, List<String> paths) {
    Map<Candidate, Scenario> scenarios = new LinkedHashMap<>();
    Map<Candidate, Problem> failed = new LinkedHashMap<>();
    for (Candidate each : candidates(folder, paths)) {
      try {
        scenarios.put(each, parse(Source.read(each.name(), each.file()), each.file()));
      } catch (Problem problem) {
        failed.put(each, problem);
      }
    }
    Predicate<Candidate> isPart = each -> !each.named() && included.contains(Io.real(each.file()));
    scenarios.keySet().removeIf(isPart);
    // A part may well fail by itself, as for want of a command. That counts only if no whole
    // scenario has failed or holds it, as in a cycle, whose files are all parts.
    boolean wholeFailed = !failed.keySet().stream().allMatch(isPart);
    failed.keySet().removeIf(isPart.and(each -> wholeFailed || isHeld(each, scenarios.values())));
    Map<String, Problem> problems = new LinkedHashMap<>();
    failed.values().forEach(problem -> problems.putIfAbsent(problem.render(), problem));
    List<Problem> distinct = new ArrayList<>(problems.values());
    if (!distinct.isEmpty()) {
      throw distinct.remove(0).others(distinct);
    }
    return List.copyOf(scenarios.values());
  }

  public static boolean isScenario(String fileName) {
    return fileName.endsWith(".scenario") || fileName.endsWith(".clib");
  }

  private boolean isHeld(Candidate part, Collection<Scenario> wholes) {
    ScenarioFile file = parsed.get(Io.real(part.file()));
    return file != null && wholes.stream().anyMatch(s -> s.sources().contains(file.source));
  }

  private static List<Candidate> candidates(Path folder, List<String> paths) {
    Map<Path, Candidate> found = new LinkedHashMap<>();
    for (String path : paths) {
      Path file = folder.resolve(path);
      if (Files.isDirectory(file)) {
        Path top = Io.real(file);
        for (Path each : FileWalk.files(top, sub -> sub.equals(top) || !sub.endsWith(".git"))) {
          if (isScenario(each.toString()) && Files.isRegularFile(each)) {
            Path name = Path.of(path).resolve(top.relativize(each));
            found.putIfAbsent(
                Io.real(each),
                new Candidate(name.normalize().toString(), folder.resolve(name), false));
          }
        }
      } else {
        found.put(Io.real(file), new Candidate(path, file, true));
      }
    }
    return List.copyOf(found.values());
  }
}
