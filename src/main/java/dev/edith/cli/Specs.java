package dev.edith.cli;

import dev.edith.record.Notation;
import dev.edith.result.Shard;
import dev.edith.scenario.RunnerName;
import dev.edith.text.Durations;
import dev.edith.text.Sizes;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.TypeConversionException;

/**
 * Makes picocli's model of a command from its help, as picocli's annotations slow start-up.
 *
 * <p>A row with a gap declares an option, such as {@code -m, --message=TEXT...}, or the operands,
 * such as {@code [PATH...]}. Dots allow more than one, and an option without a label is a flag.
 * Other lines describe the command, and the first of them is its summary.
 */
final class Specs {
  private static final int MOST = Integer.MAX_VALUE;
  private static final int MOST_JOBS = 1024;
  private static final List<String> RUNNERS =
      Stream.concat(Stream.of(RunnerName.values()).map(RunnerName::toString), Stream.of("none"))
          .toList();

  static CommandSpec of(String name, String help) {
    CommandSpec spec = CommandSpec.create().name(name);
    List<String> description = new ArrayList<>();
    for (String row : ("-h, --help  Show this help.\n" + help).lines().toList()) {
      String[] cells = row.split("  +", 2);
      if (row.startsWith("edith ")) {
        spec.usageMessage().customSynopsis(row);
      } else if (cells.length == 1) {
        description.add(row);
      } else if (row.startsWith("-")) {
        spec.addOption(option(cells[0].split("=", 2)).description(cells[1]).build());
      } else {
        spec.addPositional(operands(cells[0]).description(cells[1]).build());
      }
    }
    spec.usageMessage().sortOptions(false).abbreviateSynopsis(true);
    spec.usageMessage().description(description.toArray(String[]::new));
    return spec;
  }

  private static PositionalParamSpec.Builder operands(String usage) {
    boolean required = !usage.startsWith("[");
    return PositionalParamSpec.builder()
        .paramLabel(usage.replaceAll("[^A-Z]", ""))
        .index("0..*")
        .arity((required ? "1" : "0") + (usage.contains("...") ? "..*" : ""))
        .required(required)
        .type(List.class)
        .auxiliaryTypes(String.class);
  }

  private static OptionSpec.Builder option(String[] usage) {
    String[] names = usage[0].split(", ", -1);
    String name = names[names.length - 1];
    OptionSpec.Builder option = OptionSpec.builder(names);
    if (usage.length == 1) {
      return option
          .type(boolean.class)
          .usageHelp(name.equals("--help"))
          .versionHelp(name.equals("--version"));
    }
    String label = usage[1];
    option.paramLabel(label.replace("...", "")).arity("1");
    if (label.contains("|") || name.equals("--runner")) {
      List<String> choices = label.contains("|") ? List.of(label.split("\\|")) : RUNNERS;
      return parsed(
          option.completionCandidates(choices),
          text -> Optional.of(text.toLowerCase(Locale.ROOT)).filter(choices::contains),
          "Choose one of " + String.join(", ", choices) + ".");
    }
    return switch (name) {
      case "--as" -> option.type(Notation.class);
      case "--timeout" -> parsed(option, Durations::parse, Durations.HINT);
      case "--memory" -> parsed(option, Sizes::parse, Sizes.HINT);
      case "-p" -> parsed(option, text -> number(text, 0, MOST), "Give 0 or more.");
      case "--audit", "--max" ->
          parsed(
              option,
              text -> number(text, 1, MOST),
              "Give a number of mutants, from 1 to 999999999.");
      case "--jobs" ->
          parsed(option, Specs::jobs, "Give a number from 1 to " + MOST_JOBS + ", or auto.");
      case "--shard" -> parsed(option, Specs::shard, "Write K/N with K from 1 to N, such as 2/4.");
      case "--min-score" ->
          parsed(option, Specs::percentage, "Give a percentage from 0 to 100, such as 80 or 92.5.");
      default -> option.type(label.endsWith("...") ? List.class : String.class);
    };
  }

  /** The hint says what to write in place of a value that the parser finds empty. */
  private static OptionSpec.Builder parsed(
      OptionSpec.Builder option, Function<String, Optional<?>> parser, String hint) {
    Function<String, RuntimeException> refusal =
        text -> new TypeConversionException("'" + text + "'. " + hint);
    return option
        .type(Object.class)
        .converters(text -> parser.apply(text).orElseThrow(() -> refusal.apply(text)));
  }

  private static Optional<Integer> number(String text, int least, int most) {
    return text.matches("0*[0-9]{1,9}")
        ? Optional.of(Integer.valueOf(text)).filter(n -> n >= least && n <= most)
        : Optional.empty();
  }

  private static Optional<Integer> jobs(String text) {
    return text.equals("auto")
        ? Optional.of(Runtime.getRuntime().availableProcessors())
        : number(text, 1, MOST_JOBS);
  }

  private static Optional<Shard> shard(String text) {
    int slash = text.indexOf('/');
    String index = text.substring(0, Math.max(0, slash));
    return number(text.substring(slash + 1), 1, MOST)
        .flatMap(n -> number(index, 1, n).map(k -> new Shard(k, n)));
  }

  private static Optional<BigDecimal> percentage(String text) {
    return Optional.of(text)
        .filter(t -> t.matches("[0-9]{1,3}(\\.[0-9]{1,20})?%?"))
        .map(t -> new BigDecimal(t.replace("%", "")))
        .filter(value -> value.compareTo(BigDecimal.valueOf(100)) <= 0);
  }
}
