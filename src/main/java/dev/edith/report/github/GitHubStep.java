package dev.edith.report.github;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import dev.edith.text.Io;
import dev.edith.text.Limits;
import dev.edith.text.Printable;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.LongFunction;

/** The step of a GitHub Actions job in which edith runs: its annotations, summary and outputs. */
public final class GitHubStep {
  private static final int ANNOTATIONS_OF_A_LEVEL = 10;

  /** GitHub cuts a message at about this length. */
  private static final int LONGEST_MESSAGE = 4000;

  private static final int LONGEST_TITLE = 250;

  final StepSummary summary = new StepSummary();
  private final Map<String, String> environment;
  private final Path folder;
  private final PrintStream log;
  private final Map<String, Integer> annotations = new HashMap<>();
  private final StringBuilder outputs = new StringBuilder();
  private int hidden;

  /** Files are named from {@code folder}, and annotations go to {@code log}. */
  public GitHubStep(Map<String, String> environment, Path folder, PrintStream log) {
    this.environment = environment;
    this.folder = folder;
    this.log = log;
  }

  public static boolean isActive(Map<String, String> environment) {
    return "true".equals(environment.get("GITHUB_ACTIONS"));
  }

  /** Sets an output, over any earlier value. */
  public GitHubStep output(String name, Object value) {
    String delimiter = "edith_" + UUID.randomUUID();
    outputs.append(name + "<<" + delimiter + "\n" + value + "\n" + delimiter + "\n");
    return this;
  }

  /** Writes the summary and the outputs. Returns a problem for each that could not be written. */
  public List<Problem> finish() {
    if (hidden > 0) {
      annotate("notice", "", 0, "edith", hidden + " more are in the log and the job summary.");
    }
    List<Problem> problems = new ArrayList<>();
    // GitHub drops the whole summary of a step, earlier commands' too, when it is past 1 MiB.
    append("GITHUB_STEP_SUMMARY", size -> summary.within(Limits.MIB - size), problems);
    append("GITHUB_OUTPUT", size -> outputs.toString(), problems);
    return problems;
  }

  /** Shows a remark beside a line. The file may be empty, and the line 0. */
  void annotate(String level, String file, int line, String title, String message) {
    if (annotations.merge(level, 1, Integer::sum) > ANNOTATIONS_OF_A_LEVEL) {
      hidden++;
      return;
    }
    String properties =
        place(file, line) + "title=" + property(Printable.around(title, 0, LONGEST_TITLE));
    String shown = Printable.around(message.stripTrailing(), 0, LONGEST_MESSAGE);
    WorkflowLog.command(log, "::" + level + " " + properties + "::" + data(shown));
  }

  /** Empty for a file outside the workspace. */
  private String place(String file, int line) {
    try {
      Path workspace = Io.real(folder.resolve(environment.getOrDefault("GITHUB_WORKSPACE", "")));
      Path path = Io.real(folder.resolve(file));
      String at = line > 0 ? ",line=" + line + "," : ",";
      return !file.isEmpty() && path.startsWith(workspace)
          ? "file=" + property(workspace.relativize(path).toString()) + at
          : "";
    } catch (InvalidPathException e) {
      return "";
    }
  }

  private static String data(String text) {
    String escaped = text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A");
    return WorkflowLog.withoutOldCommands(Printable.line(escaped));
  }

  private static String property(String text) {
    return data(text).replace(":", "%3A").replace(",", "%2C");
  }

  private void append(String variable, LongFunction<String> textAtSize, List<Problem> problems) {
    String name = environment.getOrDefault(variable, "");
    Path file = folder.resolve(name);
    try {
      if (!name.isEmpty()) {
        String text = textAtSize.apply(Files.exists(file) ? Files.size(file) : 0);
        Files.write(file, Utf8.encode(text), CREATE, APPEND);
      }
    } catch (IOException e) {
      problems.add(Problem.io("write to " + variable, e));
    }
  }
}
