package dev.edith.report;

import dev.edith.change.CommitSummary;
import dev.edith.result.Judgement;
import dev.edith.result.MutantContext;
import dev.edith.result.Result;
import dev.edith.result.Result.Point;
import dev.edith.result.RunError;
import dev.edith.result.RunResult;
import dev.edith.result.RunSummary;
import dev.edith.result.Shard;
import dev.edith.result.Status;
import dev.edith.result.TestEvidence;
import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import dev.edith.text.Location;
import dev.edith.text.Warning;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** Runs to draw reports from. */
public final class Samples {
  /** Text that means something to a shell, a terminal or one of the report formats. */
  public static final String AWKWARD =
      "it's \"é😀\" $(touch made) \\ # SKIP ]]> &amp; <!-- </script><img src=x id=injected> 50%,a:b"
          + " ``` [link](x) ##[error]old\n::error::new\r  ::warning::too\nok 99\n...\n"
          + "\033[31m\0\u0085\u2028\uFFFF";

  public static final String SOURCE = "int full(int used) {\n  return used >= 8;\n}\n";
  static final String DIFF =
      "--- a/src/pool.c\n+++ b/src/pool.c\n@@ -2 +2 @@\n-  return used >= 8;\n+  return used > 8;\n";

  private Samples() {}

  public static Result test(int order, String name, Status status) {
    String message = status == Status.PASSED ? "" : "expected exit code 0, got 1\nThat is all.";
    String output = status == Status.FAILED ? "stderr:\n  pool is full" : "";
    Duration time = Duration.ofMillis(1250);
    var judgement = new Judgement(status, message, output, time);
    return new Result(
        order,
        name,
        "pool.scenario",
        order + 3,
        judgement,
        "",
        false,
        "",
        false,
        List.of(),
        null,
        "");
  }

  public static Result mutant(int order, String name, Status status) {
    return mutant(order, name, status, false);
  }

  public static Result mutant(int order, String name, Status status, boolean accepted) {
    var site = new Result.Site("src/pool.c", SOURCE, new Point(2, 15), new Point(2, 17), ">");
    List<Result.Site> sites = status == Status.STALE ? List.of() : List.of(site);
    var judgement = new Judgement(status, "", "", Duration.ofMillis(40));
    return new Result(
        order,
        name,
        "pool.scenario",
        order + 3,
        judgement,
        DIFF,
        true,
        "",
        accepted,
        sites,
        null,
        "");
  }

  /** It starts on the first line of its extent. Its coverage is unknown if the tests are null. */
  public static Result generated(
      int order,
      String function,
      String operator,
      int first,
      int last,
      Status status,
      List<String> tests) {
    String source = "x = 1;\n".repeat(200);
    var site = new Result.Site("src/a.js", source, new Point(first, 5), new Point(first, 6), "2");
    var context = new MutantContext(operator, function, first, last, operator.equals("body"));
    var evidence =
        tests == null
            ? TestEvidence.OF_COMMAND
            : new TestEvidence("jest", List.of(), tests, !tests.isEmpty());
    var judgement = new Judgement(status, "", "", Duration.ZERO, evidence, false);
    return new Result(
        order,
        "a.js:" + first + ": " + operator,
        "m.scenario",
        4,
        judgement,
        DIFF,
        true,
        "id" + order,
        false,
        List.of(site),
        context,
        "");
  }

  public static RunResult run(Result... results) {
    return shard(Shard.WHOLE, "abc", results);
  }

  public static RunResult ofMatrix(RunResult run) {
    return new RunResult(
        run.results(), List.of(), List.of(), List.of(), Shard.WHOLE, "abc", false, false, true);
  }

  public static RunResult shard(Shard shard, String fingerprint, Result... results) {
    return new RunResult(
        List.of(results), List.of(), List.of(), List.of(), shard, fingerprint, false, false, false);
  }

  /** One result of each status, and one of everything else that a run holds. */
  public static RunResult everything() {
    return new RunResult(
        List.of(
            test(0, "Holds", Status.PASSED),
            test(1, "Breaks", Status.FAILED),
            test(2, "Misfits", Status.ERROR),
            test(3, "Is left out", Status.SKIPPED),
            mutant(4, "Caught", Status.KILLED),
            mutant(5, "Loops", Status.TIMEOUT),
            mutant(6, "One too many", Status.SURVIVED),
            mutant(7, "Does not build", Status.UNVIABLE),
            mutant(8, "Outdated", Status.STALE),
            mutant(9, "Harmless", Status.SURVIVED, true)),
        List.of(new RunError("other.scenario", 4, "other.scenario:4:1: x.txt does not exist", 3)),
        List.of(
            new Warning(new Location("pool.scenario", 2, 5, "    DIFF x"), "2 lines match"),
            new Warning(null, "a general remark")),
        List.of(
            new CommitSummary(
                "0123456789abcdef0123456789abcdef01234567",
                "Grow",
                "Bot <b@example.org>",
                List.of()),
            new CommitSummary(null, "Shrink", "Bot <b@example.org>", List.of())),
        Shard.WHOLE,
        "abc",
        false,
        false,
        false);
  }

  /** A survivor, a failure and a fault, with this in every text. */
  public static RunResult filledWith(String text) {
    var site = new Result.Site(text, text, new Point(1, 1), new Point(1, 2), text);
    var survived = new Judgement(Status.SURVIVED, text, text, Duration.ZERO);
    var failed = new Judgement(Status.FAILED, text, text, Duration.ZERO);
    return new RunResult(
        List.of(
            new Result(0, text, text, 1, survived, text, true, "", false, List.of(site), null, ""),
            new Result(1, text, text, 2, failed, text, false, "", false, List.of(), null, "")),
        List.of(new RunError(text, 1, text, 3)),
        List.of(new Warning(new Location(text, 1, 1, text), text)),
        List.of(new CommitSummary(null, text, text, List.of())),
        Shard.WHOLE,
        text,
        false,
        false,
        false);
  }

  public static String json(RunResult run) {
    return new JsonReport().of(new RunSummary(run, null, false));
  }

  /** Stores the run, and gives it to {@code edith report}. */
  public static Outcome report(Folder folder, RunResult run, String... options) {
    folder.write("run.json", json(run));
    return folder.edith(
        Stream.concat(Stream.of("report", "run.json"), Stream.of(options)).toArray(String[]::new));
  }

  public static Result withRerun(Result r, String command) {
    return new Result(
        r.order(),
        r.name(),
        r.file(),
        r.line(),
        r.judgement(),
        r.diff(),
        true,
        r.id(),
        r.isAccepted(),
        r.sites(),
        r.generated(),
        command);
  }
}
