package dev.edith.cli;

import com.fasterxml.jackson.jr.ob.JSON;
import dev.edith.report.JUnitReport;
import dev.edith.report.Rerun;
import dev.edith.report.console.Console;
import dev.edith.report.console.LiveReport;
import dev.edith.report.console.PrettyReport;
import dev.edith.report.console.Progress;
import dev.edith.report.console.TapReport;
import dev.edith.report.github.GitHubReport;
import dev.edith.report.html.HtmlReport;
import dev.edith.report.json.JsonReport;
import dev.edith.report.json.SarifReport;
import dev.edith.result.ExitCode;
import dev.edith.result.Result;
import dev.edith.result.RunError;
import dev.edith.result.RunListener;
import dev.edith.result.RunResult;
import dev.edith.result.RunSummary;
import dev.edith.scenario.ScenarioFiles;
import dev.edith.text.Problem;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.commons.io.file.PathUtils;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** The options that choose reports and judge a run, which run, check and report share. */
final class Reporting {
  private enum Format {
    PRETTY,
    TAP,
    JSON
  }

  private enum When {
    AUTO,
    ALWAYS,
    NEVER
  }

  private static final List<String> FILE_OPTIONS =
      List.of("--json", "--junit", "--html", "--sarif");

  private final Invocation invocation;
  private final Format format;
  private final @Nullable BigDecimal minScore;
  private final boolean allowEmpty;
  private final Map<String, Path> files = new LinkedHashMap<>();
  private final Console console;
  private Function<Result, List<String>> rerun = Reporting::rerunOf;

  static void addOptions(CommandSpec spec) {
    Specs.addOptions(
        spec,
        """
        --min-score=PERCENT  Let survivors fail the run only below this score.
        """,
        Specs.parsed(
            "--min-score",
            Reporting::percentage,
            "Give a percentage from 0 to 100, such as 80 or 92.5."));
    addConsoleOptions(spec);
    Specs.addOptions(
        spec,
        """
        --junit=FILE   Write the results as JUnit XML.
        --json=FILE    Write the results as JSON.
        --html=FILE    Write the results as one HTML page.
        --sarif=FILE   Write the findings as SARIF, for code scanning.
        -v, --verbose  Also show every mutant, and what the tests printed.
        """);
  }

  static void addConsoleOptions(CommandSpec spec) {
    Specs.addOptions(
        spec,
        """
        --allow-empty    Succeed even if there are no tests.
        --format=FORMAT  What to print: pretty (default), tap or json.
        --color=WHEN     Colour: auto (default), always or never.
        """,
        Specs.choice("--format", Format.class),
        Specs.choice("--color", When.class));
  }

  /**
   * Checks the options. Those that the command does not have keep their defaults.
   *
   * @param quiet whether to leave out what passed
   */
  Reporting(ParseResult arguments, Invocation invocation, boolean quiet) {
    this.invocation = invocation;
    format = arguments.matchedOptionValue("--format", Format.PRETTY);
    minScore = arguments.matchedOptionValue("--min-score", null);
    allowEmpty = arguments.hasMatchedOption("--allow-empty");
    FILE_OPTIONS.stream().filter(arguments::hasMatchedOption).forEach(o -> addFile(o, arguments));
    boolean capable = !"dumb".equals(invocation.environment().get("TERM"));
    When when = arguments.matchedOptionValue("--color", When.AUTO);
    boolean colour =
        invocation.environment().getOrDefault("NO_COLOR", "").isEmpty()
            && (when == When.AUTO ? capable && invocation.outIsTerminal() : when == When.ALWAYS);
    PrintStream out = invocation.out();
    LiveReport live =
        switch (format) {
          case TAP -> new TapReport(out, minScore != null);
          case JSON -> summary -> Uncheck.accept(JsonReport::write, summary, out);
          case PRETTY ->
              new PrettyReport(
                  out,
                  colour,
                  arguments.hasMatchedOption("--verbose")
                      ? PrettyReport.Detail.VERBOSE
                      : quiet ? PrettyReport.Detail.QUIET : PrettyReport.Detail.USUAL,
                  this::withRerun);
        };
    boolean redraw = capable && invocation.errIsTerminal() && !quiet;
    Progress progress = new Progress(invocation.err(), redraw, System::nanoTime);
    console = new Console(live, progress, invocation.err());
  }

  /**
   * Shows results as they come. Using it is optional: {@link #finish} shows those that it missed.
   *
   * @param options what a command line that reruns one result needs besides its scenario and
   *     filter, such as {@code -i DIR}
   * @param command the command and operands that reach a result
   */
  RunListener listener(List<String> options, Function<Result, List<String>> command) {
    rerun =
        result -> {
          List<String> all = new ArrayList<>(command.apply(result));
          all.addAll(options);
          return all;
        };
    return console;
  }

  /** Writes every report that can be written, and returns the exit code. */
  int finish(RunResult bare) {
    RunResult run = bare.withResults(bare.results().stream().map(this::withRerun).toList());
    List<RunError> faults = new ArrayList<>(run.faults());
    RunSummary judged = new RunSummary(run, minScore, allowEmpty);
    files.forEach(
        (option, file) -> {
          try {
            write(option, file, judged);
          } catch (IOException e) {
            faults.add(RunError.of(Problem.io("write the " + option + " report", e)));
          }
        });
    RunSummary summary = new RunSummary(run.withFaults(faults), minScore, allowEmpty);
    console.end(summary);
    int code = summary.exitCode();
    // A person who pipes into `head` has what they wanted. A program has half a report.
    if (format != Format.PRETTY && invocation.out().checkError()) {
      invocation.err().println("edith: standard output is closed or full; the report is cut short");
      code = ExitCode.worse(code, ExitCode.UNJUDGED);
    }
    return GitHubActions.publish(
        invocation, format == Format.PRETTY, code, step -> GitHubReport.publish(summary, step));
  }

  /** A stored report knows its command better than {@code edith report} can guess it. */
  private Result withRerun(Result result) {
    return result.isFailure() && result.rerun().isEmpty()
        ? result.withRerun(Rerun.command(rerun.apply(result)))
        : result;
  }

  private void write(String option, Path file, RunSummary summary) throws IOException {
    PathUtils.createParentDirectories(file, (LinkOption) null);
    // In place and not by renaming, so that a pipe or a device can be named.
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      switch (option) {
        case "--json" -> JsonReport.write(summary, out);
        case "--junit" -> JUnitReport.write(summary, out);
        case "--sarif" -> new SarifReport(folderInRepository()).write(summary, out);
        default -> HtmlReport.write(summary, out);
      }
    }
  }

  /** The way from the top of the repository, where code scanning starts its paths. */
  private Path folderInRepository() {
    Path top = invocation.folder();
    while (top != null && !Files.exists(top.resolve(".git"))) {
      top = top.getParent();
    }
    return top == null ? Path.of("") : top.relativize(invocation.folder());
  }

  private void addFile(String option, ParseResult arguments) {
    String name = arguments.matchedOptionValue(option, "");
    if (name.isEmpty() || name.equals("-")) {
      throw new Problem(Problem.Kind.USAGE, option + " needs the name of a file")
          .hint("--format chooses what goes to standard output.");
    }
    if (ScenarioFiles.isScenario(name)) {
      throw Problem.usage(
          option + " would overwrite the scenario " + name,
          "Put the report's own name after " + option + ".");
    }
    Path file = invocation.folder().resolve(name);
    if (files.containsValue(file) && (Files.isRegularFile(file) || !Files.exists(file))) {
      throw new Problem(Problem.Kind.USAGE, "two reports would be written to " + name)
          .hint("Give each a file of its own.");
    }
    files.put(option, file);
  }

  static Optional<BigDecimal> percentage(String text) {
    return Optional.of(text)
        .filter(t -> t.matches("[0-9]{1,3}(\\.[0-9]{1,20})?%?"))
        .map(t -> new BigDecimal(t.replace("%", "")))
        .filter(value -> value.compareTo(BigDecimal.valueOf(100)) <= 0);
  }

  /** A result of {@code mutate --run} names its source file, where others name their scenario. */
  private static List<String> rerunOf(Result result) {
    boolean inSource = result.sites().stream().anyMatch(site -> site.file().equals(result.file()));
    return inSource
        ? List.of("mutate", operand(result.file()), "--run")
        : List.of("run", operand(result.file()));
  }

  static String operand(String file) {
    return file.startsWith("-") ? "./" + file : file;
  }
}
