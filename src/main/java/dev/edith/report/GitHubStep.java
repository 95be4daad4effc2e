package dev.edith.report;

import static java.nio.charset.StandardCharsets.UTF_8;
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
import java.util.regex.Pattern;

/** The step of a GitHub Actions job in which edith runs: its annotations, summary and outputs. */
public final class GitHubStep {
  private static final int ANNOTATIONS_OF_A_LEVEL = 10;

  /** GitHub cuts a message at about this length. */
  private static final int LONGEST_MESSAGE = 4000;

  private static final int LONGEST_TITLE = 250;
  private static final int LONGEST_LINE = 500;
  private static final int LONGEST_BLOCK = 16_000;
  private static final String CUT = "The rest does not fit here; see the log.\n\n";
  private static final Pattern MARKDOWN = Pattern.compile("[\\[`|*]");
  private static final Pattern TICKS = Pattern.compile("``+");

  private final Map<String, String> environment;
  private final Path folder;
  private final PrintStream log;
  private final Map<String, Integer> annotations = new HashMap<>();
  private final List<String> summary = new ArrayList<>();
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
    append("GITHUB_STEP_SUMMARY", size -> summaryWithin(Limits.MIB - size), problems);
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

  /** Adds to the summary, like the methods below. The heading must be edith's own words. */
  void heading(boolean good, String heading) {
    summary.add("### " + (good ? "✅ " : "❌ ") + heading + "\n\n");
  }

  /** The sentence must be edith's own words. */
  void sentence(String text) {
    summary.add(text + "\n\n");
  }

  void line(String label, String text) {
    summary.add("<p>" + label + " " + code(text) + "</p>\n\n");
  }

  void block(String text) {
    summary.add(fenced("text", text));
  }

  void details(String label, String name, String diff, String text) {
    String head = "<details><summary><b>" + label + "</b> " + code(name) + "</summary>\n\n";
    summary.add(
        head + fenced("diff", DiffLine.plain(diff)) + fenced("text", text) + "</details>\n\n");
  }

  /** As many whole parts of the summary as fit in this many bytes. */
  private String summaryWithin(long room) {
    StringBuilder out = new StringBuilder("\n");
    long left = room - out.length() - CUT.length();
    if (left < 0 || summary.isEmpty()) {
      return "";
    }
    for (String part : summary) {
      left -= part.getBytes(UTF_8).length;
      if (left < 0) {
        return out.append(CUT).toString();
      }
      out.append(part);
    }
    return out.toString();
  }

  /** As code, since GitHub links addresses and names in any other text. */
  private static String code(String text) {
    Markup html = new Markup().add("<code>%s</code>", Printable.around(text, 0, LONGEST_LINE));
    return MARKDOWN
        .matcher(html.toString())
        .replaceAll(sign -> "&#" + (int) sign.group().charAt(0) + ";");
  }

  private static String fenced(String language, String text) {
    if (text.isBlank()) {
      return "";
    }
    String shown = Printable.text(Printable.around(text.stripTrailing(), 0, LONGEST_BLOCK));
    int longest =
        TICKS.matcher(shown).results().mapToInt(run -> run.group().length()).max().orElse(2);
    String fence = "`".repeat(longest + 1);
    return fence + language + "\n" + shown + "\n" + fence + "\n\n";
  }
}
