package dev.edith.report.console;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import dev.edith.report.Wording;
import dev.edith.result.Result;
import dev.edith.result.RunSummary;
import dev.edith.text.Printable;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** The table that closes a run: how the mutants of each file fared, the weakest file last. */
final class FileTable {
  private static final int MOST_ROWS = 30;

  private record Row(String file, RunSummary mutants) {
    int survivors() {
      return mutants.scored() - mutants.caught();
    }
  }

  private FileTable() {}

  /** Empty if no mutant was judged. A mutant of several files counts in the first. */
  static String of(RunSummary summary, boolean whole) {
    Map<String, List<Result>> byFile =
        summary.run().results().stream()
            .filter(result -> !result.sites().isEmpty())
            .collect(groupingBy(Result::sourceFile, TreeMap::new, toList()));
    List<Row> rows =
        byFile.entrySet().stream()
            .map(file -> new Row(file.getKey(), summary.only(file.getValue())))
            .sorted(Comparator.comparingInt(Row::survivors))
            .toList();
    // What --survivors left out has no file, so each score would seem to have fallen.
    if (rows.isEmpty() || summary.count(Result::isLeftOut) > 0) {
      return "";
    }
    int hidden = whole ? 0 : Math.max(0, rows.size() - MOST_ROWS);
    StringBuilder text =
        new StringBuilder(row("Score", "Caught", "Survived", "Uncovered", "Other", "File"));
    if (hidden > 0) {
      text.append(
          row("…", "", "", "", "", Wording.plural(hidden, "more file") + ", under --verbose"));
    }
    for (Row row : rows.subList(hidden, rows.size())) {
      RunSummary mutants = row.mutants();
      int uncovered = mutants.count(Result::isUncoveredSurvivor);
      text.append(
          row(
              mutants.score().map(score -> score + "%").orElse("-"),
              mutants.caught(),
              row.survivors(),
              mutants.count(Result::isSurvivorOfUnknownCoverage) == 0
                  ? uncovered
                  : uncovered == 0 ? "?" : uncovered + "+",
              mutants.run().results().size() - mutants.scored(),
              Printable.line(row.file())));
    }
    return text.toString();
  }

  private static String row(Object... cells) {
    return String.format(Locale.ROOT, "%7s %7s %9s %10s %6s  %s\n", cells);
  }
}
