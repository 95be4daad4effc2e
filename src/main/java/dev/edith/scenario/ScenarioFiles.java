package dev.edith.scenario;

import dev.edith.change.FileWalk;
import dev.edith.text.Io;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** The scenarios at some paths, or else the problems that keep all of them from running. */
public record ScenarioFiles(List<Scenario> scenarios, List<Problem> problems) {
  private record Candidate(String name, Path file, boolean named) {}

  /**
   * Parses files, and the scenarios below folders. One that is found in a folder is left out if
   * another includes it.
   *
   * @param folder what the paths are relative to
   * @param input the first input folder
   */
  public static ScenarioFiles load(
      Path folder, List<String> paths, Path input, MutantGenerator generator) {
    ScenarioParser parser = new ScenarioParser(input, generator);
    Map<Candidate, Scenario> parsed = new LinkedHashMap<>();
    Map<Candidate, Problem> failed = new LinkedHashMap<>();
    for (Candidate each : candidates(folder, paths)) {
      try {
        parsed.put(each, parser.parse(Source.read(each.name(), each.file()), each.file()));
      } catch (Problem problem) {
        failed.put(each, problem);
      }
    }
    Predicate<Candidate> isPart =
        each -> !each.named() && parser.included.contains(Io.real(each.file()));
    parsed.keySet().removeIf(isPart);
    // A part may well fail by itself, as for want of a command. That counts only if no whole
    // scenario has failed or holds it, as in a cycle, whose files are all parts.
    boolean wholeFailed = !failed.keySet().stream().allMatch(isPart);
    failed.keySet().removeIf(isPart.and(each -> wholeFailed || isHeld(each, parser, parsed)));
    Map<String, Problem> problems = new LinkedHashMap<>();
    failed.values().forEach(problem -> problems.putIfAbsent(problem.render(), problem));
    return new ScenarioFiles(
        problems.isEmpty() ? List.copyOf(parsed.values()) : List.of(),
        List.copyOf(problems.values()));
  }

  public static boolean isScenario(String fileName) {
    return fileName.endsWith(".scenario") || fileName.endsWith(".clib");
  }

  private static boolean isHeld(Candidate part, ScenarioParser parser, Map<?, Scenario> wholes) {
    ScenarioFile file = parser.parsed.get(Io.real(part.file()));
    return file != null
        && wholes.values().stream().anyMatch(s -> s.sources().contains(file.source));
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
