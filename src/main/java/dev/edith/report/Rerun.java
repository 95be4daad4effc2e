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

  private Rerun() {}

  public static String command(List<String> arguments) {
    return arguments.stream().map(Rerun::quote).collect(Collectors.joining(" ", "edith ", ""));
  }

  public static String of(Result mutant) {
    return mutant.rerun() + selecting(List.of(mutant));
  }

  public static String of(Finding finding) {
    List<Result> mutants =
        finding.survivors().stream().sorted(Comparator.comparingInt(Result::order)).toList();
    return finding.plainest().rerun() + selecting(mutants);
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
