package dev.edith.run.load;

import dev.edith.mutant.Mutant;
import dev.edith.mutant.MutantIds;
import dev.edith.mutant.MutantOrigin;
import dev.edith.result.RunResult;
import dev.edith.result.Status;
import dev.edith.scenario.Scenario;
import dev.edith.scenario.Step;
import dev.edith.text.Printable;
import dev.edith.text.Problem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Holds a run against the files of accepted survivors, and under {@code --accept} rewrites them.
 */
public final class Acceptance {
  public static final String FILE = "mutants.accepted";

  private static final int MOST_NOTES = 10;
  private static final int QUOTED_CHARACTERS = 100;

  /** A mutant, with the context by which an entry tells it from equal ones. */
  private record Identity(Step.MutantTest step, String context) {
    String id() {
      return step.mutant().id();
    }
  }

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
            Scenario.mutants(scenarios).stream().map(mutant -> mutant.setup().input()))
        .distinct()
        .forEach(
            input -> {
              Path path = named != null ? named : input.resolve(FILE);
              files.put(
                  input,
                  byPath.computeIfAbsent(path, unused -> new AcceptedFile(path, shown(path))));
            });
  }

  /** Tells which mutants of changed lines a file accepts, if there is one. */
  public static Predicate<Mutant> in(Path path) {
    AcceptedFile file = new AcceptedFile(path, FILE);
    return mutant ->
        file.withIdOrContext(mutant.id(), contextOf(mutant)).stream()
            .anyMatch(entry -> names(entry, mutant, contextOf(mutant), true));
  }

  boolean accepts(Scenario scenario, Step.MutantTest step) {
    return options.accept() || !entriesOf(identity(scenario, step), fileOf(step)).isEmpty();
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
      // One entry can stand for the same change under several commands.
      Map<AcceptedFile.Entry, List<Step.MutantTest>> byEntry = new HashMap<>();
      List<Identity> survivors = new ArrayList<>();
      for (Identity mutant : identities(file)) {
        entriesOf(mutant, file)
            .forEach(
                entry ->
                    byEntry.computeIfAbsent(entry, unused -> new ArrayList<>()).add(mutant.step()));
        if (!mutant.step().mustSurvive() && statuses.get(mutant.step()) == Status.SURVIVED) {
          survivors.add(mutant);
        }
      }
      Map<AcceptedFile.Entry, String> needless = new LinkedHashMap<>();
      for (AcceptedFile.Entry entry : file.entries().values()) {
        List<Step.MutantTest> mutants = byEntry.get(entry);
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
        rewrite(file, survivors, needless.keySet(), note);
      } else if (!needless.isEmpty()) {
        note.accept(
            "note: --accept would drop " + needless.size() + " of the entries of " + file.name());
      }
    }
  }

  private void rewrite(
      AcceptedFile stale,
      List<Identity> survivors,
      Set<AcceptedFile.Entry> needless,
      Consumer<String> note) {
    // A run is long, and someone may have added a reason meanwhile.
    AcceptedFile file = new AcceptedFile(stale.path(), stale.name());
    Map<String, AcceptedFile.Entry> entries = file.entries();
    Set<String> before = Set.copyOf(entries.keySet());
    needless.forEach(entry -> entries.remove(entry.key()));
    int kept = entries.size();
    List<AcceptedFile.Entry> fresh = new ArrayList<>();
    for (Identity survivor : survivors) {
      List<AcceptedFile.Entry> own = entriesOf(survivor, stale);
      if (own.isEmpty()) {
        fresh.add(entry(survivor));
      } else if (survivor.step().isGenerated()) {
        // Its entry follows it, so that it stays apart from any twin that comes later.
        Optional.ofNullable(entries.remove(own.get(0).key()))
            .ifPresent(entry -> fresh.add(entry.retagged(survivor.id(), survivor.context())));
      }
    }
    fresh.forEach(entry -> entries.putIfAbsent(entry.key(), entry));
    if (!entries.keySet().equals(before) || !Files.exists(file.path())) {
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
                        && inventory.lacks(
                            entry.place(),
                            mutant -> names(entry, mutant, contextOf(mutant), false)));
    // The entry of an included file may belong to a scenario that this run does not have.
    return generated
        || scenarios.stream()
            .anyMatch(
                scenario ->
                    files.entrySet().stream()
                        .anyMatch(
                            each ->
                                each.getValue().equals(file)
                                    && holds(scenario, each.getKey(), entry)));
  }

  /** Whether an entry is for a written mutant of this scenario, or of a file that it includes. */
  private boolean holds(Scenario scenario, Path input, AcceptedFile.Entry entry) {
    return (entry.context().isEmpty()
            || entry.context().equals(contextOf(entry.id(), scenario, input)))
        && scenario.sources().stream()
            .anyMatch(source -> placeOf(source.name(), input).equals(entry.place()));
  }

  private List<Identity> identities(AcceptedFile file) {
    List<Identity> all = new ArrayList<>();
    for (Scenario scenario : scenarios) {
      for (Step.MutantTest mutant : Scenario.all(Step.MutantTest.class, scenario.steps())) {
        if (fileOf(mutant).equals(file)) {
          all.add(identity(scenario, mutant));
        }
      }
    }
    return all;
  }

  private Identity identity(Scenario scenario, Step.MutantTest step) {
    return new Identity(
        step,
        step.isGenerated()
            ? contextOf(step.mutant())
            : contextOf(step.mutant().id(), scenario, step.setup().input()));
  }

  /** A written mutant's context is its scenario, since another may have the same edit. */
  private String contextOf(String id, Scenario scenario, Path input) {
    return MutantIds.hash(id + placeOf(scenario.name(), input)).substring(0, 8);
  }

  private static String contextOf(Mutant mutant) {
    return mutant.origin() instanceof MutantOrigin.Generated generated ? generated.context() : "";
  }

  private List<AcceptedFile.Entry> entriesOf(Identity mutant, AcceptedFile file) {
    return file.withIdOrContext(mutant.id(), mutant.context()).stream()
        .filter(
            entry ->
                names(entry, mutant.step().mutant(), mutant.context(), options.since() != null))
        .toList();
  }

  /**
   * Twins get their ids by their order, so a new one can take the id of an old one. Only the
   * context then tells them apart. An entry without one cannot be meant for a twin on a changed
   * line.
   */
  private static boolean names(
      AcceptedFile.Entry entry, Mutant mutant, String context, boolean onChangedLine) {
    boolean hasId = entry.id().equals(mutant.id());
    if (mutant.origin() instanceof MutantOrigin.Generated generated) {
      boolean isOld = entry.context().isEmpty() && !onChangedLine;
      return entry.context().equals(context) || (hasId && (!generated.hasTwins() || isOld));
    }
    return hasId && (entry.context().isEmpty() || entry.context().equals(context));
  }

  private AcceptedFile.Entry entry(Identity survivor) {
    Step.MutantTest step = survivor.step();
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
    return AcceptedFile.Entry.of(survivor.id(), survivor.context(), place, description);
  }

  private String placeOf(String scenario, Path input) {
    return input.relativize(options.folder().resolve(scenario).normalize()).toString();
  }

  private static boolean isCaught(@Nullable Status status) {
    return status != null && status.isCatch();
  }

  private AcceptedFile fileOf(Step.MutantTest mutant) {
    return Objects.requireNonNull(files.get(mutant.setup().input()));
  }

  private String shown(Path path) {
    return options.folder().relativize(path).toString();
  }
}
