package dev.edith.report;

import dev.edith.process.Shell;
import dev.edith.result.Finding;
import dev.edith.result.Result;
import dev.edith.text.Printable;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes the command lines that run a mutant or a finding again, ready to paste into a shell. */
public final class Rerun {
  private static final String REGEX_SYNTAX = "\\.^$*+?{}[]|()";

  public static String command(List<String> words, List<String> options) {
    return Stream.concat(words.stream(), options.stream())
        .map(Rerun::quote)
        .collect(Collectors.joining(" ", "edith ", ""));
  }

  public static String of(Result mutant) {
    return reaching(mutant) + selecting(List.of(mutant));
  }

  public static String of(Finding finding) {
    List<Result> mutants =
        finding.survivors().stream().sorted(Comparator.comparingInt(Result::order)).toList();
    return reaching(finding.plainest()) + selecting(mutants);
  }

  public static String operand(String file) {
    return file.startsWith("-") ? "./" + file : file;
  }

  /**
   * An early report has no command, so it is guessed. A result of {@code mutate --run} names its
   * source file, where others name their scenario.
   */
  private static String reaching(Result mutant) {
    if (!mutant.rerun().isEmpty()) {
      return mutant.rerun();
    }
    String file = operand(mutant.file());
    boolean inSource = mutant.sites().stream().anyMatch(site -> site.file().equals(mutant.file()));
    return command(
        List.of(inSource ? "mutate" : "run", file), inSource ? List.of("--run") : List.of());
  }

  /** Selects a written mutant by its name, which stays when its change is mended. */
  private static String selecting(List<Result> mutants) {
    if (!mutants.stream().allMatch(Result::isGenerated)) {
      List<String> names = mutants.stream().map(mutant -> exactly(mutant.name())).toList();
      return " --filter " + quote(String.join("|", names));
    }
    List<String> ids = mutants.stream().map(Result::id).toList();
    String range = ids.get(0) + ".." + ids.get(ids.size() - 1);
    return " --id " + quote(ids.size() > Wording.FEW ? range : String.join(",", ids));
  }

  private static String exactly(String name) {
    StringBuilder pattern = new StringBuilder("^");
    for (int c : name.codePoints().toArray()) {
      String character = Character.toString(c);
      if (c == '\t' || !Printable.line(character).equals(character)) {
        pattern.append(String.format(Locale.ROOT, "\\u%04x", c));
      } else {
        pattern.append(REGEX_SYNTAX.indexOf(c) >= 0 ? "\\" : "").append(character);
      }
    }
    return pattern.append('$').toString();
  }

  private static String quote(String word) {
    return word.matches("[\\p{L}\\p{Nd}_+.,/:@%-]+") ? word : Shell.quote(word);
  }
}
