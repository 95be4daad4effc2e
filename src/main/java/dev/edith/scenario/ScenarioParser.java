package dev.edith.scenario;

import dev.edith.change.FileWalk;
import dev.edith.mutant.MutantIds;
import dev.edith.text.Cursor;
import dev.edith.text.Io;
import dev.edith.text.Limits;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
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
  private final Set<Path> included = new HashSet<>();

  private final Map<Path, ScenarioFile> parsed = new HashMap<>();
  private final Path input;
  private final MutantGenerator generator;

  /** {@code input} is the input folder until a scenario names another. */
  public ScenarioParser(Path input, MutantGenerator generator) {
    this.generator = generator;
    this.input = Io.real(input);
  }

  /** Parses a text as if it stood in {@code file}, which its includes and patches start from. */
  public Scenario parse(Source source, Path file) {
    var shared =
        new StepList.Shared(
            generator, new LinkedHashSet<>(), new LinkedHashSet<>(), new MutantIds());
    StepList list = new StepList(shared, input, new ArrayList<>());
    list.addAll(new ScenarioFile(source, file, List.of()));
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

  /**
   * One parsed file. Its includes are read with it, but the limits are checked before they are
   * expanded, so that a few small files cannot ask for all of the memory.
   */
  final class ScenarioFile {
    final Source source;
    final Path real;
    final List<Section> sections = new ArrayList<>();
    private final Path path;

    /** The files that were being read when this one was, and then itself. */
    private final List<ScenarioFile> open;

    /** How many sections it has with its includes expanded, and how deep those nest. */
    private long size;

    private int depth;

    ScenarioFile(Source source, Path path, List<ScenarioFile> includers) {
      this.source = source;
      this.real = Io.real(path);
      this.path = path;
      open = new ArrayList<>(includers);
      open.add(this);
      if (source.size() == 1 && source.line(0).strip().indexOf('\r') >= 0) {
        Location at = source.at(0, source.line(0).indexOf('\r'));
        throw Problem.syntax(at, "the lines end with a bare CR", "Save the file with LF or CRLF.");
      }
      Cursor cursor = new Cursor(source);
      for (cursor.skipEmptyLines(); !cursor.atEnd(); cursor.skipEmptyLines()) {
        SectionText text = new SectionText(this, cursor);
        sections.add(text.keyword.reader.apply(text));
        if (++size > Limits.STEPS) {
          throw pastLimit(text.at, "there are more than " + Limits.STEPS + " steps");
        }
      }
    }

    /** A path relative to this file's folder. */
    Path resolve(Cursor.Value name) {
      try {
        return path.resolveSibling(name.text());
      } catch (InvalidPathException e) {
        throw Problem.syntax(name.at(), "this is no path", "Remove its special characters.");
      }
    }

    /** What messages call a file that is named relative to this one. */
    String nameOf(String name) {
      return Path.of(source.name()).resolveSibling(name).normalize().toString();
    }

    Section include(SectionText text) {
      List<Cursor.Value> items = text.items(1, 2);
      Cursor.Value name = items.get(0);
      Path input = items.size() > 1 ? resolve(items.get(1)) : null;
      String title = text.cursor.value().text();
      for (String extension : List.of("", ".scenario", ".clib")) {
        Path file = Path.of(resolve(name) + extension);
        if (Files.isRegularFile(file)) {
          ScenarioFile inner = follow(text.at, nameOf(name.text() + extension), file);
          size += inner.size;
          depth = Math.max(depth, inner.depth + 1);
          return list -> list.include(text.at, inner, input, title, text.marked);
        }
      }
      String hint = "Name a file relative to this one; its extension may be left out.";
      throw Problem.missing(nameOf(name.text()) + " is no scenario file", hint).at(name.at());
    }

    private ScenarioFile follow(Location at, String name, Path file) {
      Path key = Io.real(file);
      included.add(key);
      if (open.stream().anyMatch(each -> each.real.equals(key))) {
        List<String> names = open.stream().map(each -> each.source.name()).toList();
        throw Problem.syntax(at, "the includes form a cycle", "Remove one of these includes.")
            .details(List.of(String.join(" → ", names) + " → " + name));
      }
      ScenarioFile inner = parsed.get(key);
      if (open.size() + (inner == null ? 0 : inner.depth) > Limits.INCLUDE_DEPTH) {
        throw pastLimit(at, "includes nest more than " + Limits.INCLUDE_DEPTH + " deep");
      } else if (inner == null) {
        inner = new ScenarioFile(Problem.locating(at, () -> Source.read(name, file)), file, open);
        parsed.put(key, inner);
      }
      return inner;
    }

    private static Problem pastLimit(Location at, String what) {
      return new Problem(Problem.Kind.LIMIT, what + ", which is the limit")
          .at(at)
          .hint("Split the scenario into files that run by themselves.");
    }
  }
}
