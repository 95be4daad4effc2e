package dev.edith.run.load;

import dev.edith.mutate.GeneratedMutant;
import dev.edith.result.RunResult;
import dev.edith.result.Status;
import dev.edith.scenario.Scenario;
import dev.edith.scenario.Step;
import dev.edith.text.Problem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Holds a run against the files of accepted survivors, and under {@code --accept} rewrites them.
 */
final class Acceptance {
  private static final int MOST_NOTES = 10;

  private final Workload.Options options;
  private final List<Scenario> scenarios;
  private final List<Inventory> inventories;

  /** For each input folder that has mutants. */
  private final Map<Path, AcceptedFile> files = new LinkedHashMap<>();

  /** Reads the files, so that a malformed one is found before anything runs. */
  Acceptance(Workload.Options options, List<Scenario> scenarios, List<Inventory> inventories) {
    this.options = options;
    this.scenarios = scenarios;
    this.inventories = inventories;
    Path named = options.acceptedFile();
    if (named != null && !options.accept() && !Files.exists(named)) {
      throw new Problem(Problem.Kind.MISSING_INPUT, shown(named) + " does not exist")
          .hint("Check the value of --accepted, or add --accept to write the file.");
    }
    Map<Path, AcceptedFile> byPath = new HashMap<>();
    Stream.concat(
            inventories.stream().map(Inventory::input),
            mutants().map(mutant -> mutant.setup().input()))
        .distinct()
        .forEach(
            input -> {
              Path path = named != null ? named : input.resolve(AcceptedFile.USUAL_NAME);
              files.put(
                  input,
                  byPath.computeIfAbsent(path, unused -> new AcceptedFile(path, shown(path))));
            });
  }

  boolean tolerates(Step.Mutant mutant) {
    return options.accept() || fileOf(mutant).entries().containsKey(mutant.id());
  }

  /**
   * Notes the entries that are no longer needed, and under {@code --accept} writes the files.
   *
   * @param whole whether no filter or shard kept the run from looking at all of its mutants
   */
  void settle(RunResult run, boolean whole, Consumer<String> note) {
    if (run.interrupted()
        || !run.faults().isEmpty()
        || run.results().stream().anyMatch(r -> r.isMutant() && r.status() == Status.ERROR)) {
      if (options.accept()) {
        note.accept("no survivor was accepted, since the run did not end well");
      }
      return;
    }
    List<Step.Judged> steps =
        scenarios.stream().flatMap(scenario -> scenario.judged().stream()).toList();
    IdentityHashMap<Step.Judged, Status> statuses = new IdentityHashMap<>();
    run.results().forEach(result -> statuses.put(steps.get(result.order()), result.status()));
    for (AcceptedFile file : new LinkedHashSet<>(files.values())) {
      // One id can stand for the same change under several commands.
      Map<String, List<Step.Mutant>> byId =
          mutants()
              .filter(mutant -> fileOf(mutant).equals(file))
              .collect(Collectors.groupingBy(Step.Mutant::id));
      Map<AcceptedFile.Entry, String> needless = new LinkedHashMap<>();
      for (AcceptedFile.Entry entry : file.entries().values()) {
        List<Step.Mutant> mutants = byId.get(entry.id());
        if (mutants == null
            ? whole && isGone(entry, file)
            : mutants.stream().map(statuses::get).allMatch(Acceptance::isCaught)) {
          needless.put(entry, mutants == null ? "gone" : "now killed");
        }
      }
      needless.entrySet().stream()
          .limit(MOST_NOTES)
          .forEach(
              each ->
                  note.accept(
                      "note: an accepted survivor is "
                          + each.getValue()
                          + ": "
                          + each.getKey().line()));
      if (options.accept()) {
        List<Step.Mutant> survivors =
            mutants()
                .filter(
                    m ->
                        fileOf(m).equals(file)
                            && !m.accepted()
                            && statuses.get(m) == Status.SURVIVED)
                .toList();
        rewrite(file, survivors, needless.keySet(), note);
      } else if (!needless.isEmpty()) {
        note.accept(
            "note: --accept would drop " + needless.size() + " of the entries of " + file.name());
      }
    }
  }

  private void rewrite(
      AcceptedFile stale,
      List<Step.Mutant> survivors,
      Set<AcceptedFile.Entry> needless,
      Consumer<String> note) {
    // A run is long, and someone may have added a reason meanwhile.
    AcceptedFile file = new AcceptedFile(stale.path(), stale.name());
    Map<String, AcceptedFile.Entry> entries = file.entries();
    needless.forEach(entry -> entries.remove(entry.id()));
    int kept = entries.size();
    survivors.forEach(mutant -> entries.computeIfAbsent(mutant.id(), unused -> entry(mutant)));
    if (entries.size() > kept || !needless.isEmpty() || !Files.exists(file.path())) {
      file.write();
    }
    note.accept(
        file.name()
            + ": "
            + (entries.size() - kept)
            + " added, "
            + needless.size()
            + " dropped, "
            + kept
            + " kept");
  }

  private boolean isGone(AcceptedFile.Entry entry, AcceptedFile file) {
    boolean generated =
        inventories.stream()
            .anyMatch(
                inventory ->
                    file.equals(files.get(inventory.input()))
                        && inventory.lacks(entry.place(), entry.id()));
    return generated
        || files.entrySet().stream()
            .filter(each -> each.getValue().equals(file))
            .anyMatch(each -> scenarioPlaces(each.getKey()).contains(entry.place()));
  }

  /** The scenarios of this run, included ones too, as entries name them. */
  private Set<String> scenarioPlaces(Path input) {
    return scenarios.stream()
        .flatMap(scenario -> scenario.sources().stream())
        .map(source -> placeOf(source.name(), input))
        .collect(Collectors.toSet());
  }

  private AcceptedFile.Entry entry(Step.Mutant mutant) {
    return mutant.changes().get(0).change() instanceof GeneratedMutant generated
        ? AcceptedFile.Entry.of(mutant.id(), generated.place(), generated.description())
        : AcceptedFile.Entry.of(
            mutant.id(), placeOf(mutant.at().file(), mutant.setup().input()), mutant.name());
  }

  private String placeOf(String scenario, Path input) {
    return input.relativize(options.folder().resolve(scenario).normalize()).toString();
  }

  private static boolean isCaught(@Nullable Status status) {
    return status != null && status.isCatch();
  }

  private AcceptedFile fileOf(Step.Mutant mutant) {
    return Objects.requireNonNull(files.get(mutant.setup().input()));
  }

  private Stream<Step.Mutant> mutants() {
    return scenarios.stream()
        .flatMap(scenario -> scenario.judged().stream())
        .filter(Step.Mutant.class::isInstance)
        .map(Step.Mutant.class::cast);
  }

  private String shown(Path path) {
    return options.folder().relativize(path).toString();
  }
}
