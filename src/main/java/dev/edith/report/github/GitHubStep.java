package dev.edith.report.github;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import dev.edith.text.Io;
import dev.edith.text.Limits;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.LongFunction;

/**
 * The step of a GitHub Actions job in which edith runs: its log, summary and outputs.
 *
 * @param folder the folder in which edith was started
 * @param log the stream for annotations
 */
public record GitHubStep(Map<String, String> environment, Path folder, PrintStream log) {
  private static final int ANNOTATIONS_OF_A_LEVEL = 10;

  public static boolean isActive(Map<String, String> environment) {
    return "true".equals(environment.get("GITHUB_ACTIONS"));
  }

  /** Returns a problem for each file that could not be written. */
  List<Problem> publish(
      List<Annotation> annotations, StepSummary summary, Map<String, String> outputs) {
    annotate(annotations);
    List<Problem> problems = new ArrayList<>();
    // GitHub drops the whole summary of a step, earlier commands' too, when it is past 1 MiB.
    append("GITHUB_STEP_SUMMARY", size -> summary.within(Limits.MIB - size), problems);
    append("GITHUB_OUTPUT", size -> assignments(outputs), problems);
    return problems;
  }

  /** Sets the output exit-code, over any earlier value. If that fails, so did the report. */
  public void setExitCode(int code) {
    append(
        "GITHUB_OUTPUT",
        size -> assignments(Map.of("exit-code", Integer.toString(code))),
        new ArrayList<>());
  }

  private void annotate(List<Annotation> annotations) {
    Map<Annotation.Level, Integer> counts = new EnumMap<>(Annotation.Level.class);
    int hidden = 0;
    for (Annotation annotation : annotations) {
      if (counts.merge(annotation.level(), 1, Integer::sum) <= ANNOTATIONS_OF_A_LEVEL) {
        WorkflowLog.command(log, annotation.command(inWorkspace(annotation.file())));
      } else {
        hidden++;
      }
    }
    if (hidden > 0) {
      String text = hidden + " more are in the log and the job summary.";
      Annotation rest = new Annotation(Annotation.Level.NOTICE, "", 0, "edith", text);
      WorkflowLog.command(log, rest.command(Optional.empty()));
    }
    log.flush();
  }

  private Optional<String> inWorkspace(String file) {
    try {
      Path workspace = Io.real(folder.resolve(environment.getOrDefault("GITHUB_WORKSPACE", "")));
      Path path = Io.real(folder.resolve(file));
      return !file.isEmpty() && path.startsWith(workspace)
          ? Optional.of(workspace.relativize(path).toString())
          : Optional.empty();
    } catch (InvalidPathException e) {
      return Optional.empty();
    }
  }

  private static String assignments(Map<String, String> outputs) {
    String delimiter = "edith_" + UUID.randomUUID();
    StringBuilder text = new StringBuilder();
    outputs.forEach(
        (name, value) ->
            text.append(name + "<<" + delimiter + "\n" + value + "\n" + delimiter + "\n"));
    return text.toString();
  }

  private void append(String variable, LongFunction<String> textAtSize, List<Problem> problems) {
    String name = environment.getOrDefault(variable, "");
    if (name.isEmpty()) {
      return;
    }
    Path file = folder.resolve(name);
    try {
      String text = textAtSize.apply(Files.exists(file) ? Files.size(file) : 0);
      Files.write(file, Utf8.encode(text), CREATE, APPEND);
    } catch (IOException e) {
      problems.add(Problem.io("write to " + variable, e));
    }
  }
}
