package dev.edith.report.console;

import dev.edith.report.Wording;
import dev.edith.result.Result;
import dev.edith.result.RunResult;
import dev.edith.result.RunSummary;
import dev.edith.result.Shard;
import dev.edith.text.Printable;
import java.util.ArrayList;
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
    Map<String, List<Result>> byFile = new TreeMap<>();
    for (Result result : summary.run().results()) {
      if (!Wording.sites(result).isEmpty()) {
        byFile
            .computeIfAbsent(Wording.sites(result).get(0).file(), file -> new ArrayList<>())
            .add(result);
      }
    }
    List<Row> rows =
        byFile.entrySet().stream()
            .map(file -> new Row(file.getKey(), summary(file.getValue())))
            .sorted(Comparator.comparingInt(Row::survivors))
            .toList();
    if (rows.isEmpty()) {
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
      List<Result> results = mutants.run().results();
      long uncovered =
          results.stream().filter(r -> Wording.isSurvivor(r) && r.evidence().isUncovered()).count();
      text.append(
          row(
              mutants.score().map(score -> score + "%").orElse("-"),
              mutants.caught(),
              row.survivors(),
              uncovered,
              results.size() - mutants.scored(),
              Printable.line(row.file())));
    }
    return text.toString();
  }

  private static String row(Object... cells) {
    return String.format(Locale.ROOT, "%7s %7s %9s %10s %6s  %s\n", cells);
  }

  private static RunSummary summary(List<Result> results) {
    return new RunSummary(
        new RunResult(results, List.of(), List.of(), List.of(), Shard.WHOLE, "", false),
        null,
        true);
  }
}
