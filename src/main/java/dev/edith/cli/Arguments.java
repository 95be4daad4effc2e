package dev.edith.cli;

import dev.edith.sandbox.Sandbox;
import dev.edith.text.Problem;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** A parsed command line. An option that the command does not have counts as not given. */
record Arguments(ParseResult parsed, Invocation invocation) {
  static final String SANDBOX =
      """
      --writable=PATH...  Let confined runs change this file or folder.
      --memory=SIZE       The memory that a confined run may take, such as 4G.
      --no-sandbox        Run mutants and patches with all your rights.
      """;

  static final String MUTATION =
      """
      --mutate         A patch's tests must catch the mutants of its lines.
      --allow-excuses  Under --mutate, let a patch accept survivors or ignore lines.
      """;

  /** Whether these words follow each other in a command line that may not be parseable. */
  static boolean glance(List<String> line, String... words) {
    List<String> all =
        line.stream()
            .flatMap(word -> Stream.of(word.toLowerCase(Locale.ROOT).split("=", 2)))
            .toList();
    return Collections.indexOfSubList(all, List.of(words)) >= 0;
  }

  boolean has(String option) {
    return parsed.hasMatchedOption(option);
  }

  <T> T get(String option, T usual) {
    return parsed.matchedOptionValue(option, usual);
  }

  <T> @Nullable T typed(String option, Class<T> type) {
    return type.cast(parsed.matchedOptionValue(option, null));
  }

  @Nullable String text(String option) {
    return typed(option, String.class);
  }

  List<String> all(String option) {
    return get(option, List.of());
  }

  /** The items of an option that takes lists with commas. */
  List<String> items(String option) {
    return all(option).stream()
        .flatMap(list -> Stream.of(list.split(",", -1)))
        .map(String::strip)
        .toList();
  }

  @Nullable Path path(String option) {
    return has(option) ? invocation.folder().resolve(get(option, "")) : null;
  }

  List<String> operands() {
    return parsed.matchedPositionalValue(0, List.of());
  }

  /** False if standard output is for a program. */
  boolean isPretty() {
    return get("--format", "pretty").equals("pretty");
  }

  /** The words that give these options again, as far as they were given. */
  List<String> repeat(List<String> options) {
    List<String> words = new ArrayList<>();
    for (String name : options.stream().filter(this::has).toList()) {
      OptionSpec option = parsed.matchedOption(name);
      if (option.arity().max() == 0) {
        words.add(name);
      } else {
        option.originalStringValues().forEach(value -> words.addAll(List.of(name, value)));
      }
    }
    return words;
  }

  /** Not one of picocli's exclusive groups, which also refuse an option that is given twice. */
  void exclusive(String one, String other) {
    if (has(one) && has(other)) {
      throw Problem.usage(one + " and " + other + " do not go together", "Leave one out.");
    }
  }

  void needs(String option, String other) {
    if (has(option) && !has(other)) {
      throw Problem.usage(option + " needs " + other, "Add that, or leave it out.");
    }
  }

  Sandbox sandbox() {
    List<Path> writable = new ArrayList<>();
    for (String name : all("--writable")) {
      Path path = invocation.folder().resolve(name);
      // An empty one, as from an unset variable, would open the whole current folder.
      if (name.isEmpty() || !Files.exists(path)) {
        throw Problem.usage(
            "--writable '" + name + "' does not exist", "Make it first, or name its folder.");
      }
      writable.add(path.normalize());
    }
    return new Sandbox(!has("--no-sandbox"), writable, typed("--memory", Long.class));
  }

  @Nullable BigDecimal minScore() {
    return typed("--min-score", BigDecimal.class);
  }
}
