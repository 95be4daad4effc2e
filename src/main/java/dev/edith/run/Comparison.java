package dev.edith.run;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.edith.change.Diffs;
import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.TreePath;
import dev.edith.process.Output;
import dev.edith.regex.PythonRegex;
import dev.edith.scenario.Expectations;
import dev.edith.text.Printable;
import dev.edith.text.Typography;
import dev.edith.text.Utf8;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Holds a stream against an expectation, a piece at a time. Placeholders stand for folders. */
record Comparison(
    String stream, Expectations.Text expected, Output output, Map<String, String> folders) {
  private static final int COMPARED_BEYOND = 100_000;
  private static final int LINES_SHOWN = 60;
  private static final int WIDTH = 400;

  /** What is wrong, as lines; none if all is well. */
  List<String> mismatch() {
    if (expected instanceof Expectations.Empty) {
      return output.size() == 0 ? List.of() : List.of(stream + " should be empty, but is not");
    } else if (expected instanceof Expectations.Containing containing) {
      return contains(expand(containing.text(), UnaryOperator.identity()));
    } else if (expected instanceof Expectations.Exactly exactly) {
      return equalTo(Utf8.encode(expand(exactly.heredoc().text(), UnaryOperator.identity())));
    } else if (expected instanceof Expectations.Matching matching) {
      return matches(matching);
    }
    return List.of();
  }

  private List<String> contains(String text) {
    if (holds(text)) {
      return List.of();
    }
    String plain = Typography.plain(text);
    String lack = stream + " should contain: " + Printable.around(text, 0, WIDTH);
    return !plain.equals(text) && holds(plain)
        ? List.of(lack, "  It would, but for the curly quotes, dashes or no-break spaces in that.")
        : List.of(lack);
  }

  /** Whether the output has the text in one piece, where any run of whitespace equals any other. */
  private boolean holds(String text) {
    String phrase = collapse("", Utf8.encode(text)).replaceAll("\\A | \\z", "");
    String seen = "";
    for (int start = 0; start < output.size() && !seen.contains(phrase); start += Output.PIECE) {
      String overlap = seen.substring(Math.max(0, seen.length() - phrase.length()));
      seen = collapse(overlap, output.bytes(start, Output.PIECE));
    }
    return seen.contains(phrase);
  }

  /** Appends a character for each byte, and one space for each run of whitespace. */
  private static String collapse(String start, byte[] bytes) {
    return (start + new String(bytes, ISO_8859_1)).replaceAll("\\s++", " ");
  }

  private List<String> matches(Expectations.Matching matching) {
    String pattern =
        expand(matching.pattern(), path -> path.replaceAll("[^\\w/\\x80-\\x{10FFFF}]", "\\\\$0"));
    PythonRegex regex = PythonRegex.compile(pattern, matching.at(), true);
    return regex.search(output.text()) ? List.of() : List.of(stream + " should match: " + pattern);
  }

  private List<String> equalTo(byte[] wanted) {
    byte[] found = output.bytes(0, wanted.length + COMPARED_BEYOND);
    if (Arrays.equals(wanted, found)) {
      return List.of();
    }
    FileChange change =
        new FileChange(TreePath.of(stream), new Entry.File(wanted, 0), new Entry.File(found, 0));
    List<String> diff = List.of(Diffs.unified(List.of(change)).split("\n", 0));
    List<String> hunks = diff.stream().dropWhile(line -> !line.startsWith("@@")).toList();
    List<String> lines = new ArrayList<>();
    lines.add(
        stream + " differs (- expected, + actual)" + (hunks.isEmpty() ? " in binary data" : ":"));
    for (String line : hunks.subList(0, Math.min(hunks.size(), LINES_SHOWN))) {
      boolean padded = line.length() > 1 && (line.endsWith(" ") || line.endsWith("\t"));
      lines.add("  " + Printable.around(line, 0, WIDTH) + (padded ? "⏎" : ""));
    }
    if (hunks.size() > LINES_SHOWN) {
      lines.add("  … and " + (hunks.size() - LINES_SHOWN) + " more lines");
    }
    return lines;
  }

  private String expand(String text, UnaryOperator<String> quote) {
    String expanded = text;
    for (Map.Entry<String, String> folder : folders.entrySet()) {
      expanded = expanded.replace(folder.getKey(), quote.apply(folder.getValue()));
    }
    return expanded;
  }

  /** The start of the output, with placeholders. One folder may lie in the other. */
  String asExpectation(int most) {
    String text = Utf8.decode(output.bytes(0, most));
    List<Map.Entry<String, String>> all = new ArrayList<>(folders.entrySet());
    all.sort((a, b) -> b.getValue().length() - a.getValue().length());
    for (Map.Entry<String, String> each : all) {
      text = each.getValue().length() > 1 ? text.replace(each.getValue(), each.getKey()) : text;
    }
    return text;
  }
}
