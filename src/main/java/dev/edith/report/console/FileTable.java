package dev.edith.report.console;

import dev.edith.report.Wording;
import dev.edith.result.Result;
import dev.edith.result.RunSummary;
import dev.edith.text.Printable;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** The table that closes a run: how the mutants of each file fared, the weakest file last. */
final class FileTable {
  private static final int MOST_ROWS = 30;

  private FileTable() {}

  /** Empty if no mutant was judged. A mutant of several files counts in the first. */
  static String of(RunSummary summary, boolean whole) {
    List<RunSummary> files =
        Wording.grouped(summary.results(r -> !r.sites().isEmpty()), Result::sourceFile)
            .values()
            .stream()
            .map(summary::only)
            .sorted(Comparator.comparingInt(FileTable::survivors).thenComparing(FileTable::file))
            .toList();
    // What --survivors left out has no file, so each score would seem to have fallen.
    if (files.isEmpty() || summary.count(Result::isLeftOut) > 0) {
      return "";
    }
    int hidden = whole ? 0 : Math.max(0, files.size() - MOST_ROWS);
    StringBuilder text =
        new StringBuilder(row("Score", "Caught", "Survived", "Uncovered", "Other", "File"));
    String more = Wording.plural(hidden, "more file") + ", under --verbose";
    text.append(hidden > 0 ? row("…", "", "", "", "", more) : "");
    for (RunSummary mutants : files.subList(hidden, files.size())) {
      String score = mutants.score().map(percent -> percent + "%").orElse("-");
      String uncovered = Integer.toString(mutants.count(Result::isUncoveredSurvivor));
      if (mutants.count(Result::isSurvivorOfUnknownCoverage) > 0) {
        uncovered = uncovered.equals("0") ? "?" : uncovered + "+";
      }
      int other = mutants.run().results().size() - mutants.scored();
      text.append(
          row(score, mutants.caught(), survivors(mutants), uncovered, other, file(mutants)));
    }
    return text + "\n";
  }

  private static int survivors(RunSummary mutants) {
    return mutants.count(Result::isSurvivor);
  }

  private static String file(RunSummary mutants) {
    return Printable.line(mutants.run().results().get(0).sourceFile());
  }

  private static String row(Object... cells) {
    return String.format(Locale.ROOT, "%7s %7s %9s %10s %6s  %s\n", cells);
  }
}
