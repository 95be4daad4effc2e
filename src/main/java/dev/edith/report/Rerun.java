package dev.edith.report;

import dev.edith.process.Shell;
import dev.edith.result.Finding;
import dev.edith.result.Result;
import dev.edith.text.Printable;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Writes the command lines that run a mutant or a finding again, ready to paste into a shell. */
public final class Rerun {
  private static final String REGEX_SYNTAX = "\\.^$*+?{}[]|()";
  private static final String PLAIN_IN_SHELL = "_-+.,/:@%";

  private Rerun() {}

  public static String command(List<String> arguments) {
    return arguments.stream().map(Rerun::quote).collect(Collectors.joining(" ", "edith ", ""));
  }

  /** Selects a written mutant by its name, which stays when its change is mended. */
  public static String of(Result mutant) {
    return mutant.rerun()
        + (mutant.isGenerated() ? " --id " + quote(mutant.id()) : filter(List.of(mutant)));
  }

  public static String of(Finding finding) {
    List<Result> mutants =
        finding.survivors().stream().sorted(Comparator.comparingInt(Result::order)).toList();
    List<String> ids = mutants.stream().map(Result::id).toList();
    String selection =
        ids.size() > Wording.FEW
            ? ids.get(0) + ".." + ids.get(ids.size() - 1)
            : String.join(",", ids);
    return finding.plainest().rerun()
        + (mutants.stream().allMatch(Result::isGenerated)
            ? " --id " + quote(selection)
            : filter(mutants));
  }

  private static String filter(List<Result> mutants) {
    return " --filter "
        + quote(
            mutants.stream()
                .map(mutant -> exactly(mutant.name()))
                .collect(Collectors.joining("|")));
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
    boolean plain =
        word.chars().allMatch(c -> Character.isLetterOrDigit(c) || PLAIN_IN_SHELL.indexOf(c) >= 0);
    return plain && !word.isEmpty() ? word : Shell.quote(word);
  }
}
