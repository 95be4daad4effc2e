package dev.edith.engine;

import dev.edith.text.Printable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Cuts a failing run's output to the evidence, so that thousands of kills can keep theirs. */
final class OutputTail {
  private static final int BUDGET = 1200;
  private static final int WIDTH = 200;
  private static final int LAST_LINES = 2;

  /** The usual words for a failure, across test frameworks. */
  private static final Pattern FAILURE =
      Pattern.compile(
          "(?i)fail|error|exception|assert|expect|panic|not ok|fault|abort|[✗✕✘×●]|^E\\s");

  /** Stack frames in libraries, and the advice with which build tools close. */
  private static final Pattern NOISE =
      Pattern.compile(
          "\\s*(\\[\\w+])?\\s*|\\s*at (.*node_modules.*|.*node:internal.*|(java|jdk|sun|org\\.(junit|apache\\.maven|gradle))\\..*)"
              + "|\\[ERROR] (-> \\[Help|\\[Help|To see the full|Re-run Maven|For more information|Please refer to|See .* for ).*");

  /** The last lines of each stream, and as many lines about a failure as fit, in their order. */
  static String of(String output) {
    if (output.length() <= BUDGET) {
      return output;
    }
    List<String> lines =
        output
            .lines()
            .filter(line -> !NOISE.matcher(line).matches())
            .map(line -> Printable.around(line, 0, WIDTH))
            .toList();
    int stderr = Math.max(0, lines.lastIndexOf("stderr:"));
    // From the most wanted down.
    Set<Integer> wanted = new LinkedHashSet<>(List.of(0, stderr));
    for (int back = 1; back <= LAST_LINES; back++) {
      wanted.addAll(List.of(lines.size() - back, stderr - back));
    }
    for (int i = lines.size() - 1; i >= 0; i--) {
      if (FAILURE.matcher(lines.get(i)).find()) {
        wanted.add(i);
      }
    }
    IntStream.range(0, lines.size()).forEach(back -> wanted.add(lines.size() - 1 - back));
    Set<Integer> chosen = new TreeSet<>();
    int left = BUDGET;
    for (int i : wanted) {
      if (i >= 0 && i < lines.size() && (left -= lines.get(i).length() + 1) >= 0) {
        chosen.add(i);
      }
    }
    StringBuilder text = new StringBuilder();
    for (int i : chosen) {
      text.append(i > 0 && !chosen.contains(i - 1) ? "…\n" : "").append(lines.get(i)).append('\n');
    }
    return text.toString();
  }
}
