package dev.edith.report;

import dev.edith.change.CommitSummary;
import dev.edith.result.Finding;
import dev.edith.result.Result;
import dev.edith.result.RunSummary;
import dev.edith.result.Status;
import dev.edith.result.TestEvidence;
import dev.edith.text.Warning;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What all reports say in the same words. Nothing here is escaped yet. */
public final class Wording {
  /** How many of a kind are listed before the rest are only counted. */
  public static final int FEW = 3;

  private static final int SHORT_ID = 12;

  public static String name(Result result) {
    return result.name().isEmpty() ? place(result) : result.name();
  }

  public static String place(Result result) {
    return result.file() + ":" + result.line();
  }

  public static String place(Result.Site site) {
    return site.file() + ":" + site.start().line() + ":" + site.start().column();
  }

  /** A note on a mutant that is expected to survive; or nothing. */
  public static String acceptance(Result result) {
    String note = result.isFailure() ? "expected to survive" : "accepted";
    return result.isAccepted() ? note : "";
  }

  /** The message, or where there is none, what the status means. */
  public static String reason(Result result) {
    if (!result.message().isBlank()) {
      return result.message().stripTrailing();
    }
    if (result.isAccepted() && result.isFailure()) {
      return "This mutant is marked (survives), but the tests caught it.";
    }
    return switch (result.status()) {
      case SURVIVED -> "The tests did not notice this mutant.";
      case UNVIABLE -> "This mutant does not build.";
      case STALE -> "Its change no longer fits.";
      default -> result.status().word();
    };
  }

  /** The place, reason, diff and output of a result, as one text. */
  public static String account(Result result) {
    List<String> sites = result.sites().stream().map(site -> "Mutated: " + place(site)).toList();
    return paragraphs(
        place(result) + ": " + reason(result),
        String.join("\n", sites),
        tests(result),
        result.isReused() ? "This verdict is reused from an earlier run." : "",
        DiffLine.plain(result.diff()),
        result.output());
  }

  /** What follows the title of a finding, as one text. */
  public static String account(Finding finding) {
    Result plainest = finding.plainest();
    return paragraphs(
        "Survived: " + name(plainest),
        DiffLine.plain(plainest.diff()),
        nearestTests(finding),
        "To rerun it: " + Rerun.of(finding));
  }

  public static String heading(Finding finding) {
    return finding.title() + " (" + plural(finding.survivors().size(), "mutant") + ")";
  }

  public static String nearestTests(Finding finding) {
    List<String> tests = finding.nearestTests();
    return tests.isEmpty() ? "" : "Nearest tests: " + String.join(", ", tests);
  }

  /** What stands before the names of the tests that kill nothing. */
  public static String killNothing(List<String> tests) {
    return plural(tests.size(), "test")
        + " killed no mutant, but may guard against faults that no mutant makes:";
  }

  /** The verdict in a few words. Generated mutants are no tests, and neither pass nor fail. */
  public static String headline(RunSummary summary) {
    if (summary.count(Result::isGenerated) == 0) {
      return summary.tally();
    }
    String mutants = plural(summary.count(Result::isMutant), "mutant");
    return plural(summary.run().findings().size(), "finding") + " from " + mutants;
  }

  private static String paragraphs(String... parts) {
    return Stream.of(parts)
        .filter(part -> !part.isEmpty())
        .map(part -> part.endsWith("\n") ? part : part + "\n")
        .collect(Collectors.joining("\n"));
  }

  /** Such as "4 mutants: 3 killed, 1 survived. Score: 75.0% (3 of 4)." */
  public static Optional<String> mutants(RunSummary summary) {
    List<Result> mutants = summary.results(Result::isMutant);
    if (mutants.isEmpty()) {
      return Optional.empty();
    }
    Map<Status, Integer> counts = new EnumMap<>(Status.class);
    mutants.forEach(mutant -> counts.merge(mutant.status(), 1, Integer::sum));
    int unexpected = summary.count(m -> m.isAccepted() && m.isFailure());
    int accepted = summary.count(m -> m.isAccepted() && !m.isSkipped()) - unexpected;
    String text = plural(mutants.size(), "mutant") + ": " + counts(counts);
    text += remark(unexpected, "; %d caught but expected to survive");
    text += remark(accepted, "; %d accepted");
    text += unexpected + accepted > 0 ? ", outside the score." : ".";
    // Without those that --survivors left out, the score would fall as the tests get better.
    int caught = summary.caught() + summary.count(Result::isLeftOut);
    int scored = caught + summary.count(Result::isSurvivor);
    if (scored > 0) {
      text +=
          " Score: " + RunSummary.percent(caught, scored) + "% (" + caught + " of " + scored + ").";
    }
    return Optional.of(text);
  }

  /** What is known of the tests that kill or reach a mutant, as a sentence; or nothing. */
  public static String tests(Result result) {
    TestEvidence evidence = result.evidence();
    if (!evidence.killedBy().isEmpty()) {
      return "Caught by " + String.join(", ", evidence.killedBy()) + ".";
    } else if (result.status() != Status.SURVIVED || evidence.coveredBy().isEmpty()) {
      return "";
    }
    String first = evidence.coveredBy().get(0);
    return evidence.coveredByCount() == 1
        ? "Covered by " + first + "."
        : "Covered by " + evidence.coveredByCount() + " tests, such as " + first + ".";
  }

  /** Sentences that qualify the counts of {@link #mutants}. */
  public static List<String> remarks(RunSummary summary) {
    List<Result> tests = summary.results(result -> !result.isMutant());
    boolean apart = !tests.isEmpty() && summary.count(Result::isGenerated) > 0;
    int uncovered = summary.count(Result::isUncoveredSurvivor);
    int reused = summary.count(Result::isReused);
    int left = summary.count(Result::isLeftOut);
    return Stream.of(
            apart ? "Tests: " + summary.only(tests).tally() + "." : "",
            remark(uncovered, "No test covers %d of the survivors."),
            remark(reused, "Verdicts: %d reused from an earlier run, by --resume."),
            remark(
                left, "The score counts %d that an earlier run caught, left out by --survivors."))
        .filter(remark -> !remark.isEmpty())
        .toList();
  }

  private static String remark(int count, String format) {
    return count == 0 ? "" : String.format(Locale.ROOT, format, count);
  }

  /** Warnings that say the same are told once, with a count of the other places. */
  public static List<String> warnings(RunSummary summary) {
    List<String> lines = new ArrayList<>();
    for (List<Warning> same : grouped(summary.run().warnings(), Warning::message).values()) {
      if (same.size() <= FEW) {
        same.forEach(warning -> lines.add(warning.render()));
      } else {
        lines.add(same.get(0).render() + " (and at " + (same.size() - 1) + " more places)");
      }
    }
    return lines;
  }

  /** The groups are in the order of their first items. */
  public static <K, T> Map<K, List<T>> grouped(List<T> items, Function<T, K> key) {
    return items.stream()
        .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()));
  }

  public static Optional<String> shortfall(RunSummary summary) {
    BigDecimal least = summary.minScore();
    String whose = summary.count(Result::isLeftOut) > 0 ? " of the mutants judged again" : "";
    return least != null && summary.isBelowMinScore()
        ? Optional.of(
            "The score" + whose + " is below the --min-score of " + least.toPlainString() + "%.")
        : Optional.empty();
  }

  public static String commit(CommitSummary commit) {
    String id = commit.id();
    String prefix = id == null ? "" : id.substring(0, Math.min(id.length(), SHORT_ID)) + " ";
    String author = commit.author().isEmpty() ? "" : " (" + commit.author() + ")";
    return prefix + commit.subject() + author;
  }

  public static String counts(Map<Status, Integer> counts) {
    return counts.entrySet().stream()
        .map(count -> count.getValue() + " " + count.getKey().word())
        .collect(Collectors.joining(", "));
  }

  public static String plural(int count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  public static String firstLine(String text) {
    return text.split("\n", 2)[0];
  }

  /** The time that these took together. */
  public static String seconds(List<Result> results) {
    long nanos = results.stream().mapToLong(each -> each.judgement().duration().toNanos()).sum();
    return BigDecimal.valueOf(nanos / 1_000_000, 3).toPlainString();
  }
}
