package dev.edith.cli;

import dev.edith.report.Console;
import dev.edith.report.GitHubReport;
import dev.edith.report.GitHubStep;
import dev.edith.report.HtmlReport;
import dev.edith.report.JUnitReport;
import dev.edith.report.JsonReader;
import dev.edith.report.JsonReport;
import dev.edith.report.PrettyReport;
import dev.edith.report.PrettyReport.Detail;
import dev.edith.report.SarifReport;
import dev.edith.report.TapReport;
import dev.edith.result.ExitCode;
import dev.edith.result.RunError;
import dev.edith.result.RunResult;
import dev.edith.result.RunSummary;
import dev.edith.result.ShardMerge;
import dev.edith.scenario.ScenarioParser;
import dev.edith.text.Problem;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;

/** The options that choose reports and judge a run, which are all that {@code report} has. */
final class Reporting {
  static final String CONSOLE =
      """
      --allow-empty              Succeed even if there are no tests.
      --format=pretty|tap|json   What to print (default: pretty).
      --color=auto|always|never  When to use colour (default: auto).
      """;

  static final String OPTIONS =
      "--min-score=PERCENT  Let survivors fail the run only below this score.\n"
          + CONSOLE
          + """
          --junit=FILE   Write the results as JUnit XML.
          --json=FILE    Write the results as JSON.
          --html=FILE    Write the results as one HTML page.
          --sarif=FILE   Write the findings as SARIF, for code scanning.
          -v, --verbose  Also show every mutant, and what the tests printed.
          """;

  static final String HELP =
      """
      Merge the --json files of shards into one verdict and any report.
      It needs every shard of one run, each once, and no repository.
      JSON...  Files that 'edith run --json' wrote.
      """
          + OPTIONS;

  /** Shows results as they come. {@link #finish} shows those that it was not given. */
  final Console console;

  private final Invocation invocation;
  private final Arguments args;
  private final Map<String, Path> files = new LinkedHashMap<>();

  /** Checks the options. If {@code quiet}, what passed is left out. */
  Reporting(Arguments args, boolean quiet) {
    this.args = args;
    invocation = args.invocation();
    Stream.of("--json", "--junit", "--html", "--sarif").filter(args::has).forEach(this::addFile);
    boolean capable = !"dumb".equals(invocation.environment().get("TERM"));
    String when = args.get("--color", "auto");
    boolean wanted =
        when.equals("auto") ? capable && invocation.outIsTerminal() : when.equals("always");
    boolean colour = wanted && invocation.environment().getOrDefault("NO_COLOR", "").isEmpty();
    Detail detail = args.has("--verbose") ? Detail.VERBOSE : Detail.USUAL;
    PrintStream out = invocation.out();
    Console.Report live =
        switch (args.get("--format", "pretty")) {
          case "tap" -> new TapReport(out, args.has("--min-score"));
          case "json" -> summary -> out.print(new JsonReport().of(summary));
          default -> new PrettyReport(out, colour, quiet ? Detail.QUIET : detail);
        };
    boolean redraw = capable && invocation.errIsTerminal() && !quiet;
    console = new Console(live, invocation.err(), redraw, System::nanoTime);
    console.keepTicking();
  }

  int merge() {
    Path folder = invocation.folder();
    return finish(
        ShardMerge.of(args.operands(), name -> JsonReader.read(name, folder.resolve(name))));
  }

  /** Writes every report that can be written, and returns the exit code. */
  int finish(RunResult run) {
    List<RunError> faults = new ArrayList<>(run.faults());
    RunSummary judged = judge(run);
    files.forEach(
        (option, file) -> {
          try {
            PathUtils.createParentDirectories(file, (LinkOption) null);
            // In place and not by renaming, so that a pipe or a device can be named.
            Files.writeString(file, report(option, judged));
          } catch (IOException e) {
            faults.add(RunError.of(Problem.io("write the " + option + " report", e)));
          }
        });
    RunSummary summary = judge(run.withFaults(faults));
    console.end(summary);
    int code = summary.exitCode();
    // A person who pipes into `head` has what they wanted. A program has half a report.
    if (!args.isPretty() && invocation.out().checkError()) {
      invocation.note("standard output is closed or full; the report is cut short");
      code = ExitCode.worse(code, ExitCode.UNJUDGED);
    }
    return publish(args, code, report -> report.ofRun(summary));
  }

  /** Publishes a report under GitHub Actions. Returns {@code code}, or a worse one on failure. */
  static int publish(Arguments args, int code, Consumer<GitHubReport> report) {
    Invocation invocation = args.invocation();
    if (!GitHubStep.isActive(invocation.environment())) {
      return code;
    }
    // Annotations stay out of what a program reads.
    PrintStream log = args.isPretty() ? invocation.out() : invocation.err();
    GitHubStep step = new GitHubStep(invocation.environment(), invocation.folder(), log);
    report.accept(new GitHubReport(step));
    List<Problem> problems = step.finish();
    problems.forEach(problem -> invocation.err().println(problem.render()));
    return problems.isEmpty() ? code : ExitCode.worse(code, ExitCode.UNJUDGED);
  }

  private RunSummary judge(RunResult run) {
    return new RunSummary(run, args.minScore(), args.has("--allow-empty"));
  }

  private String report(String option, RunSummary summary) {
    return switch (option) {
      case "--json" -> new JsonReport().of(summary);
      case "--junit" -> new JUnitReport().of(summary);
      case "--sarif" -> new SarifReport(folderInRepository()).of(summary);
      default -> new HtmlReport().of(summary);
    };
  }

  /** The way from the top of the repository, where code scanning starts its paths. */
  private Path folderInRepository() {
    Path top = invocation.folder();
    while (top != null && !Files.exists(top.resolve(".git"))) {
      top = top.getParent();
    }
    return top == null ? Path.of("") : top.relativize(invocation.folder());
  }

  private void addFile(String option) {
    String name = args.get(option, "");
    if (name.isEmpty() || name.equals("-")) {
      throw Problem.usage(
          option + " needs the name of a file", "--format chooses what goes to standard output.");
    }
    if (ScenarioParser.isScenario(name)) {
      throw Problem.usage(
          option + " would overwrite the scenario " + name,
          "Put the report's own name after " + option + ".");
    }
    Path file = invocation.folder().resolve(name);
    if (files.containsValue(file) && (Files.isRegularFile(file) || !Files.exists(file))) {
      throw Problem.usage(
          "two reports would be written to " + name, "Give each a file of its own.");
    }
    files.put(option, file);
  }
}
