package dev.edith.runner.schemata;

import dev.edith.mutant.Mutant;
import dev.edith.runner.CommandRunner;
import dev.edith.runner.Observation;
import dev.edith.runner.RunRequest;
import dev.edith.runner.TimeBudget;
import dev.edith.runner.Unsupported;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/**
 * Asks the real build what the switched one cannot show: whether code is compiled at all, and
 * whether a mutant compiles without the original beside it. All workers share the answers.
 */
final class RealBuild {
  /** A single function may make errors of warnings. */
  private static final Pattern STRICT_IN_PLACES =
      Pattern.compile("#\\[(deny|forbid)\\(|diagnostic\\s+error");

  /** A Rust variable whose type only its later uses tell. */
  private static final String UNTYPED =
      "\\blet\\s+(mut\\s+)?%s\\s*(;|=\\s*(None|vec!\\[]|\\w+::(new|default|with_capacity)\\())";

  private final BitSet reached;
  private final TimeBudget budget;
  private final Map<SourceSites.Region, Boolean> compiled = new ConcurrentHashMap<>();
  private final Map<SourceSites, Boolean> strict = new ConcurrentHashMap<>();
  private final Map<Arm, Observation> builds = new ConcurrentHashMap<>();

  RealBuild(BitSet reached, TimeBudget budget) {
    this.reached = reached;
    this.budget = budget;
  }

  /** Whether the commands pass even with a compile error in the region of this change. */
  boolean leavesOut(Replacement change, CommandRunner command) {
    List<SourceSites.Region> regions = change.file().regionsAt(change.start());
    for (SourceSites.Region region : regions) {
      if (!compiled.computeIfAbsent(region, key -> isCompiled(key, command))) {
        if (reached.isEmpty() && region.equals(regions.get(0))) {
          // The commands may use another copy of the project, which the judge will find out.
          throw new Unsupported("");
        }
        return true;
      }
    }
    return false;
  }

  /**
   * The failure of the mutant's own build. That is made only where it might fail although the arm
   * compiles, as when the original holds the last use of a name; and more readily for a survivor.
   */
  Optional<Observation> failure(Arm arm, boolean survives, CommandRunner command) {
    SourceSites file = arm.file();
    List<String> removed = arm.replacement.removedNames(arm.site);
    boolean inDoubt =
        switch (file.syntax) {
          case GO -> !removed.isEmpty();
          case C -> (survives || !removed.isEmpty()) && isStrict(file, command);
          case RUST ->
              (survives && (!removed.isEmpty() || arm.site.kind() == Site.Kind.INITIALIZER))
                  || removed.stream().anyMatch(name -> isUntyped(name, arm))
                  || ((survives || !removed.isEmpty()) && isStrict(file, command));
        };
    if (inDoubt && command.setup().build() == null) {
      // The command builds, and would fail either way.
      if (survives) {
        throw new Unsupported("");
      }
      return Optional.empty();
    }
    return inDoubt
        ? Optional.of(builds.computeIfAbsent(arm, key -> build(key.mutant, command)))
            .filter(build -> !build.passed())
        : Optional.empty();
  }

  private boolean isCompiled(SourceSites.Region region, CommandRunner command) {
    return region.file().sites.stream()
            .anyMatch(
                site ->
                    reached.get(site.id())
                        && region.start() <= site.start()
                        && site.start() < region.end())
        || !passes(region.file(), region.withError(), command);
  }

  /** Whether warnings are errors there. */
  private boolean isStrict(SourceSites file, CommandRunner command) {
    return strict.computeIfAbsent(
        file,
        key ->
            STRICT_IN_PLACES.matcher(file.text).find()
                || !passes(file, file.text + file.syntax.sloppyCode(), command));
  }

  private static boolean isUntyped(String name, Arm arm) {
    return Pattern.compile(UNTYPED.formatted(Pattern.quote(name)))
        .matcher(arm.file().text)
        .region(arm.file().functionAt(arm.site.start()).orElseThrow().start(), arm.site.start())
        .find();
  }

  private boolean passes(SourceSites file, String text, CommandRunner command) {
    return command
        .run(RunRequest.wholeSuite(Mutant.of(List.of(file.changedTo(text))), budget))
        .passed();
  }

  private Observation build(Mutant mutant, CommandRunner command) {
    Observation seen = command.bench().with(mutant, () -> command.build(budget));
    if (seen.timedOut() || seen.doubtful()) {
      throw new Unsupported("");
    }
    return seen;
  }
}
