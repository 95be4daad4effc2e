package dev.edith.result;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The judgement on a whole run. A shard leaves the score and the rules on emptiness to the merge.
 *
 * @param minScore a percentage; with one, survivors fail the run only below it
 * @param allowEmpty whether a run without tests holds
 */
public record RunSummary(RunResult run, @Nullable BigDecimal minScore, boolean allowEmpty) {
  public int count(Status status) {
    return count(result -> result.status() == status);
  }

  public int passed() {
    return run.results().size() - failed() - skipped();
  }

  /** Failures, and what could not be judged. */
  public int failed() {
    return count(Result::wentWrong);
  }

  public int skipped() {
    return count(Result::isSkipped);
  }

  /** The percentage of scored mutants that were caught, rounded down so that 100 means all. */
  public Optional<BigDecimal> score() {
    return scored() == 0 ? Optional.empty() : Optional.of(percent(caught(), scored()));
  }

  public static BigDecimal percent(int part, int whole) {
    return BigDecimal.valueOf(part * 100L).divide(BigDecimal.valueOf(whole), 1, RoundingMode.DOWN);
  }

  /** The same judgement on some of the results. */
  public RunSummary only(List<Result> results) {
    return new RunSummary(RunResult.of(results), minScore, allowEmpty);
  }

  /** Mutants that were killed or timed out, other than accepted survivors. */
  public int caught() {
    return count(r -> !r.isAccepted() && r.status().isCatch());
  }

  /** The mutants that the score is taken over. */
  public int scored() {
    return caught() + count(Result::isSurvivor);
  }

  public boolean isBelowMinScore() {
    BigDecimal reached = BigDecimal.valueOf(caught() * 100L);
    return minScore != null
        && isWhole()
        && reached.compareTo(minScore.multiply(BigDecimal.valueOf(scored()))) < 0;
  }

  /** Why the run as a whole cannot be trusted, whatever its results are. */
  public List<RunError> faults() {
    List<RunError> faults = new ArrayList<>(run.faults());
    boolean seemsSound = isWhole() && faults.isEmpty();
    int tried = count(r -> r.isMutant() && r.status() != Status.SKIPPED);
    if (run.interrupted()) {
      String why = "Interrupted: these are the results so far.";
      faults.add(new RunError("", 0, why, ExitCode.INTERRUPTED));
    } else if (seemsSound && run.results().isEmpty() && !allowEmpty && !run.nothingToMutate()) {
      String why = "Nothing was tested. Add a test, or pass --allow-empty.";
      faults.add(new RunError("", 0, why, ExitCode.UNJUDGED));
    } else if (seemsSound && tried > 0 && tried == count(Status.UNVIABLE)) {
      String why = "No mutant could be built, so none was judged.";
      faults.add(new RunError("", 0, why, ExitCode.UNJUDGED));
    }
    return faults;
  }

  public int exitCode() {
    int code = ExitCode.OK;
    if (count(Result::isError) > 0) {
      code = ExitCode.UNJUDGED;
    } else if (count(result -> result.failsRun(minScore != null)) > 0 || isBelowMinScore()) {
      code = ExitCode.FAILED;
    }
    for (RunError fault : faults()) {
      code = ExitCode.worse(code, fault.exitCode());
    }
    return code;
  }

  /** The closing line, such as "3 passed, 1 failed, 2 skipped". */
  public String tally() {
    String skipped = skipped() > 0 ? ", " + skipped() + " skipped" : "";
    return passed() + " passed, " + failed() + " failed" + skipped;
  }

  public boolean isWhole() {
    return run.shard().count() == 1;
  }

  public int count(Predicate<Result> test) {
    return results(test).size();
  }

  public List<Result> results(Predicate<Result> test) {
    return run.results().stream().filter(test).toList();
  }
}
