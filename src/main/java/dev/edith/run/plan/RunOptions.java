package dev.edith.run.plan;

import dev.edith.engine.EngineOptions;
import dev.edith.git.Repo;
import dev.edith.mutate.SourceFiles;
import dev.edith.process.Cancellation;
import dev.edith.regex.PythonRegex;
import dev.edith.result.Shard;
import dev.edith.sandbox.Sandbox;
import dev.edith.scenario.Setup;
import dev.edith.scenario.Step;
import dev.edith.text.Problem;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** How to load and run scenarios, by default as without flags. Loading changes none of it. */
public final class RunOptions {
  /** The one that edith was started in. */
  public final Path folder;

  public final Map<String, String> environment;
  public final Cancellation cancellation;

  // The flags of these names. Null or empty is one that was not given.
  public Path inputFolder;
  public @Nullable Path sandboxFolder;
  public boolean keep;
  public @Nullable Duration timeout;
  public boolean failFast;
  public int jobs = 1;
  public @Nullable PythonRegex filter;
  public List<String> ids = List.of();
  public @Nullable String since;
  public Shard shard = Shard.WHOLE;
  public boolean allowEmpty;
  public boolean accept;
  public @Nullable Path acceptedFile;
  public boolean commit;
  public boolean update;
  public boolean confirm;
  public boolean matrix;
  public boolean noRunner;
  public int audit;
  public @Nullable Path cache;
  public boolean resume;
  public boolean survivors;
  public Sandbox sandbox = Sandbox.USUAL;
  public boolean mutate;
  public boolean allowExcuses;
  public @Nullable BigDecimal minScore;

  /** Hears what each {@code mutate} section has passed over. */
  public Consumer<SourceFiles> leftOut = unused -> {};

  /** The shell command that runs the scenario of a name again. */
  public UnaryOperator<String> rerun = scenario -> "";

  public RunOptions(Path folder, Map<String, String> environment, Cancellation cancellation) {
    this.folder = folder;
    this.environment = environment;
    this.cancellation = cancellation;
    inputFolder = folder;
  }

  /** The sandbox for mutants and trials under these settings. */
  public Sandbox sandbox(Setup setup) {
    return sandbox.opening(setup.writable(), environment);
  }

  public Repo repository(Step.Checkout step) {
    String message = step.input() + " is in no Git repository";
    String hint = "Run edith inside one, name one with -i, or use 'copy:' instead.";
    return Repo.find(step.input(), environment)
        .orElseThrow(() -> Problem.missing(message, hint).at(step.at()));
  }

  public EngineOptions engine() {
    return new EngineOptions(!noRunner, confirm, matrix, resume, timeout, this::sandbox);
  }
}
