package dev.edith.run.plan;

import dev.edith.change.TreePath;
import dev.edith.mutant.Mutant;
import dev.edith.mutant.MutantIds;
import dev.edith.mutant.MutantOrigin;
import dev.edith.mutate.Generator.Generation;
import dev.edith.mutate.SourceFiles;
import dev.edith.result.Result;
import dev.edith.result.Status;
import dev.edith.run.plan.AcceptedFile.Entry;
import dev.edith.scenario.Scenario;
import dev.edith.scenario.Step;
import dev.edith.text.Printable;
import dev.edith.text.Problem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Holds a run against the files of accepted survivors, which {@code --accept} rewrites. */
public final class Acceptance {
  public static final String FILE = "mutants.accepted";

  private static final int MOST_NOTES = 10;
  private static final int QUOTED_CHARACTERS = 100;

  /** What one generation, in an input folder, found out about which mutants exist. */
  public record Inventory(
      Path input, Generation generation, SourceFiles sources, Predicate<TreePath> isDeleted) {
    /** Whether the entry's file is known to have no such mutant any more. */
    boolean lacks(Entry entry) {
      List<Mutant> all = generation.allByFile().get(entry.place());
      if (all != null) {
        return all.stream().noneMatch(mutant -> entry.names(mutant, contextOf(mutant), false));
      }
      try {
        TreePath file = TreePath.of(entry.place());
        return sources.isSource(Path.of(file.toString())) && isDeleted.test(file);
      } catch (Problem outsideTheTree) {
        return false;
      }
    }
  }

  /** A mutant of the run, with its order, its context, and the entries that accept it. */
  private record Known(int order, Step.MutantTest step, String context, List<Entry> entries) {}

  private final RunOptions options;
  private final Workload workload;

  /** A file, with the input folders that it serves and their mutants. */
  private record Served(AcceptedFile file, Set<Path> inputs, List<Known> mutants) {}

  private final Map<Path, Served> files = new LinkedHashMap<>();

  /** Reads the files, so that a malformed one is found before anything runs. */
  Acceptance(Workload workload, RunOptions options) {
    this.options = options;
    this.workload = workload;
    Path named = options.acceptedFile;
    if (named != null && !options.accept && !Files.exists(named)) {
      String hint = "Check the value of --accepted, or add --accept to write the file.";
      throw Problem.missing(options.folder.relativize(named) + " does not exist", hint);
    }
    workload.inventories().forEach(inventory -> serving(inventory.input()));
  }

  /** Tells which mutants of changed lines this folder's file accepts, if it has one. */
  public static Predicate<Mutant> in(Path folder) {
    AcceptedFile file = new AcceptedFile(folder.resolve(FILE), FILE);
    return mutant -> !file.naming(mutant, contextOf(mutant), true).isEmpty();
  }

  /** Notes the entries that are no longer needed, and under {@code --accept} writes the files. */
  public void settle(Map<Integer, Result> results, boolean endedWell, Consumer<String> note) {
    if (!endedWell || results.values().stream().anyMatch(Result::isUnjudgedMutant)) {
      if (options.accept) {
        note.accept("no survivor was accepted, since the run did not end well");
      }
      return;
    }
    files.values().forEach(served -> settle(served, results, note));
  }

  private void settle(Served served, Map<Integer, Result> results, Consumer<String> note) {
    AcceptedFile file = served.file();
    // Only a run that has looked at all of its mutants can tell that one is gone.
    boolean whole = options.filter == null && options.ids.isEmpty() && options.shard.count() == 1;
    // One entry can stand for the same change under several commands.
    Map<Entry, Boolean> allCaught = new HashMap<>();
    List<Known> survivors = new ArrayList<>();
    for (Known mutant : served.mutants()) {
      Result result = results.get(mutant.order());
      Status status = result == null ? Status.SKIPPED : result.status();
      for (Entry entry : mutant.entries()) {
        allCaught.merge(entry, status.isCatch(), Boolean::logicalAnd);
      }
      if (status == Status.SURVIVED && !mutant.step().mustSurvive()) {
        survivors.add(mutant);
      }
    }
    List<Entry> needless = new ArrayList<>();
    for (Entry entry : file.entries.values()) {
      Boolean caught = allCaught.get(entry);
      if (caught != null ? caught : whole && isGone(entry, served.inputs())) {
        needless.add(entry);
        if (needless.size() <= MOST_NOTES) {
          String fate = caught != null ? "now killed" : "gone";
          note.accept("note: an accepted survivor is " + fate + ": " + entry.line());
        }
      }
    }
    if (options.accept) {
      // A run is long, and someone may have added a reason meanwhile.
      note.accept(rewrite(new AcceptedFile(file.path, file.name), survivors, needless));
    } else if (!needless.isEmpty()) {
      note.accept(
          "note: --accept would drop " + needless.size() + " of the entries of " + file.name);
    }
  }

  /** Returns a line that says what has changed. */
  private String rewrite(AcceptedFile file, List<Known> survivors, List<Entry> needless) {
    Map<String, Entry> entries = file.entries;
    Set<String> before = Set.copyOf(entries.keySet());
    needless.forEach(entry -> entries.remove(entry.key()));
    int kept = entries.size();
    List<Entry> fresh = new ArrayList<>();
    for (Known survivor : survivors) {
      if (survivor.entries().isEmpty()) {
        fresh.add(entry(survivor.step(), survivor.context()));
      } else if (survivor.step().isGenerated()) {
        // Its entry follows it, so that it stays apart from any twin that comes later.
        Optional.ofNullable(entries.remove(survivor.entries().get(0).key()))
            .map(entry -> entry.retagged(survivor.step().mutant().id(), survivor.context()))
            .ifPresent(fresh::add);
      }
    }
    fresh.forEach(entry -> entries.putIfAbsent(entry.key(), entry));
    if (!entries.keySet().equals(before) || !Files.exists(file.path)) {
      file.write();
    }
    String counts = (entries.size() - kept) + " added, " + needless.size() + " dropped, ";
    return file.name + ": " + counts + kept + " kept";
  }

  /** Takes note of a mutant of the run, and says whether it may survive. */
  boolean admit(int order, Step.MutantTest step, Scenario scenario) {
    Mutant mutant = step.mutant();
    Path input = step.setup().input();
    String context =
        step.isGenerated() ? contextOf(mutant) : contextOf(mutant.id(), scenario, input);
    Served served = serving(input);
    List<Entry> entries = served.file().naming(mutant, context, options.since != null);
    served.mutants().add(new Known(order, step, context, entries));
    return options.accept || !entries.isEmpty();
  }

  private boolean isGone(Entry entry, Set<Path> inputs) {
    // The entry of an included file may belong to a scenario that this run does not have.
    return workload.inventories().stream()
            .anyMatch(each -> inputs.contains(each.input()) && each.lacks(entry))
        || workload.scenarios().stream()
            .anyMatch(each -> inputs.stream().anyMatch(input -> holds(each, input, entry)));
  }

  /** Whether an entry is for a written mutant of this scenario, or of a file that it includes. */
  private boolean holds(Scenario scenario, Path input, Entry entry) {
    return (entry.context().isEmpty()
            || entry.context().equals(contextOf(entry.id(), scenario, input)))
        && scenario.sources().stream()
            .anyMatch(source -> placeOf(source.name(), input).equals(entry.place()));
  }

  /** A written mutant's context is its scenario, since another may have the same edit. */
  private String contextOf(String id, Scenario scenario, Path input) {
    return MutantIds.hash(id + placeOf(scenario.name(), input)).substring(0, 8);
  }

  private static String contextOf(Mutant mutant) {
    return mutant.origin() instanceof MutantOrigin.Generated generated ? generated.context() : "";
  }

  private Entry entry(Step.MutantTest step, String context) {
    String place = step.isGenerated() ? "history" : placeOf(step.at().file(), step.setup().input());
    String description = step.name();
    if (step.mutant().origin() instanceof MutantOrigin.Generated generated) {
      String function = generated.mutation().function();
      place = generated.path().toString();
      description =
          (function.isEmpty() ? "" : function + ": ")
              + generated.mutation().description()
              + (" in `" + Printable.around(generated.line().strip(), 0, QUOTED_CHARACTERS) + "`");
    }
    return Entry.of(step.mutant().id(), context, place, description);
  }

  private String placeOf(String scenario, Path input) {
    return input.relativize(options.folder.resolve(scenario).normalize()).toString();
  }

  /** The file that {@code --accepted} names serves all input folders. */
  private Served serving(Path input) {
    Path path = Objects.requireNonNullElse(options.acceptedFile, input.resolve(FILE));
    if (!files.containsKey(path)) {
      AcceptedFile file = new AcceptedFile(path, options.folder.relativize(path).toString());
      files.put(path, new Served(file, new HashSet<>(), new ArrayList<>()));
    }
    Served served = files.get(path);
    served.inputs().add(input);
    return served;
  }
}
