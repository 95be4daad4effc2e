package dev.edith.cli;

import dev.edith.scenario.Durations;
import dev.edith.text.Problem;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.TypeConversionException;

/** Short forms for picocli's builders. picocli converts and checks each value as it parses. */
final class Specs {
  private Specs() {}

  /** The first line of the description is the summary in edith's own help. */
  static CommandSpec command(String name, String... description) {
    CommandSpec spec = CommandSpec.create().name(name);
    spec.usageMessage().description(description).sortOptions(false).abbreviateSynopsis(true);
    spec.addOption(
        OptionSpec.builder("-h", "--help").usageHelp(true).description("Show this help.").build());
    return spec;
  }

  static OptionSpec flag(String description, String... names) {
    return OptionSpec.builder(names).type(boolean.class).description(description).build();
  }

  static OptionSpec option(String label, String description, String... names) {
    return valued(label, description, names).type(String.class).build();
  }

  /**
   * An option whose value {@code parser} converts.
   *
   * @param hint what to write instead, for a value that the parser finds empty
   */
  static OptionSpec parsed(
      String label,
      String description,
      Function<String, Optional<?>> parser,
      String hint,
      String... names) {
    ITypeConverter<Object> converter =
        text ->
            parser
                .apply(text)
                .orElseThrow(() -> new TypeConversionException("'" + text + "'. " + hint));
    return valued(label, description, names).type(Object.class).converters(converter).build();
  }

  /** An option that takes a constant of an enum, in any case. */
  static OptionSpec choice(
      String label, String description, Class<? extends Enum<?>> type, String... names) {
    return valued(label, description, names).type(type).build();
  }

  /** An option that takes a time limit, as a {@code Duration}. */
  static OptionSpec duration(String description, String... names) {
    return parsed("TIME", description, Durations::parse, Durations.HINT, names);
  }

  /** A whole number from 1 to {@code most}, for {@link #parsed}. */
  static Optional<Integer> count(String text, int most) {
    return Optional.of(text)
        .filter(t -> t.matches("0*[1-9][0-9]{0,8}"))
        .map(Integer::valueOf)
        .filter(n -> n <= most);
  }

  /** Not one of picocli's exclusive groups, which also refuse an option that is given twice. */
  static void exclusive(ParseResult arguments, String one, String other) {
    if (arguments.hasMatchedOption(one) && arguments.hasMatchedOption(other)) {
      throw Problem.usage(one + " and " + other + " do not go together", "Leave one out.");
    }
  }

  static OptionSpec repeatable(String label, String description, String... names) {
    return valued(label, description, names).type(List.class).auxiliaryTypes(String.class).build();
  }

  /** The positional arguments, as one list. */
  static PositionalParamSpec operands(String label, String arity, String description) {
    return PositionalParamSpec.builder()
        .paramLabel(label)
        .index("0..*")
        .arity(arity)
        .required(!arity.startsWith("0"))
        .type(List.class)
        .auxiliaryTypes(String.class)
        .description(description)
        .build();
  }

  private static OptionSpec.Builder valued(String label, String description, String... names) {
    return OptionSpec.builder(names).paramLabel(label).arity("1").description(description);
  }
}
