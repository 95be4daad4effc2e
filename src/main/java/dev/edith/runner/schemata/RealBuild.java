package dev.edith.runner.schemata;

import dev.edith.change.FileChange;
import dev.edith.mutant.Mutant;
import dev.edith.mutate.syntax.Language;
import dev.edith.runner.CommandRunner;
import dev.edith.runner.Observation;
import dev.edith.runner.RunRequest;
import dev.edith.runner.TimeBudget;
import dev.edith.runner.Unsupported;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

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

  /** One whose value the compiler knows, and checks for overflow, unless a switch hides it. */
  private static final String CONSTANT = "\\blet\\s+\\w+\\s*(:[^=;]+)?=(\\d\\w*|[^;a-z])*+;";

  /** The sites that the build or any test has reached. */
  final Set<Integer> reached;

  private final List<SourceSites> files;
  private final TimeBudget budget;
  private final Map<SourceSites.Region, Boolean> compiled = new ConcurrentHashMap<>();
  private final Map<Arm, Observation> builds = new ConcurrentHashMap<>();
  private Observation.@Nullable Ending withWarnings;

  RealBuild(List<SourceSites> files, Set<Integer> reached, TimeBudget budget) {
    this.files = files;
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
  Optional<Observation> failure(Mutant mutant, Arm arm, boolean survives, CommandRunner command) {
    SourceSites file = arm.file();
    List<String> removed = arm.removedNames();
    Observation.Ending sloppy =
        file.language != Language.GO && (survives || !removed.isEmpty())
            ? withWarnings(command)
            : Observation.Ending.PASSED;
    boolean inDoubt =
        sloppy != Observation.Ending.PASSED
            || (survives && STRICT_IN_PLACES.matcher(file.text).find())
            || switch (file.language) {
              case GO -> !removed.isEmpty();
              case RUST ->
                  (survives && (!removed.isEmpty() || declares(CONSTANT, arm)))
                      || removed.stream()
                          .anyMatch(name -> declares(UNTYPED.formatted(Pattern.quote(name)), arm));
              default -> false;
            };
    if (!inDoubt) {
      return Optional.empty();
    } else if (command.setup().build() != null && sloppy != Observation.Ending.FAILED) {
      return Optional.of(builds.computeIfAbsent(arm, key -> build(mutant, command)))
          .filter(build -> !build.passed());
    } else if (survives) {
      throw new Unsupported("");
    }
    // It is the command that compiles, and so fails either way.
    return Optional.empty();
  }

  private boolean isCompiled(SourceSites.Region region, CommandRunner command) {
    return region.file().sites.stream()
            .anyMatch(it -> reached.contains(it.id()) && region.contains(it.code().start))
        || ending(List.of(region.withError()), command) != Observation.Ending.PASSED;
  }

  /** Whether such a declaration is in the arm's function, before the line after the change. */
  private static boolean declares(String pattern, Arm arm) {
    int end = (arm.file().text + "\n").indexOf('\n', arm.change().start());
    return Pattern.compile(pattern)
        .matcher(arm.file().text)
        .region(arm.site().function().start, end)
        .find();
  }

  /** How the commands end if each file has code that compilers warn of. */
  private synchronized Observation.Ending withWarnings(CommandRunner command) {
    if (withWarnings == null) {
      Function<SourceSites, FileChange> sloppy = it -> it.changedTo(it.text + it.syntax.sloppyCode);
      withWarnings = ending(files.stream().map(sloppy).toList(), command);
    }
    return withWarnings;
  }

  private Observation.Ending ending(List<FileChange> changes, CommandRunner command) {
    return command.run(RunRequest.wholeSuite(Mutant.of(changes), budget)).ending();
  }

  private Observation build(Mutant mutant, CommandRunner command) {
    Observation seen = command.bench().with(mutant, () -> command.build(budget));
    if (seen.timedOut() || seen.doubtful()) {
      throw new Unsupported("");
    }
    return seen;
  }
}
