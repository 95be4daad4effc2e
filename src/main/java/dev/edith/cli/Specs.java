package dev.edith.cli;

import dev.edith.text.Problem;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.TypeConversionException;

/** Short forms for picocli's builders. picocli converts and checks each value as it parses. */
final class Specs {
  /** What the option with this longest name takes, where that is no plain text. */
  record Value(String option, Consumer<OptionSpec.Builder> declare) {}

  private Specs() {}

  /** The first line of the description is the summary in edith's own help. */
  static CommandSpec command(String name, String... description) {
    CommandSpec spec = CommandSpec.create().name(name);
    spec.usageMessage().description(description).sortOptions(false).abbreviateSynopsis(true);
    spec.addOption(
        OptionSpec.builder("-h", "--help").usageHelp(true).description("Show this help.").build());
    return spec;
  }

  /**
   * Adds an option for each row of a table, such as {@code -m, --message=TEXT...}, two spaces and a
   * description. One without a label is a flag, and one with dots may be repeated.
   */
  static void addOptions(CommandSpec spec, String table, Value... values) {
    for (String row : table.lines().toList()) {
      int gap = row.indexOf("  ");
      String[] usage = row.substring(0, gap).split("=", 2);
      OptionSpec.Builder option =
          OptionSpec.builder(usage[0].split(", ", -1)).description(row.substring(gap).strip());
      if (usage.length == 1) {
        option.type(boolean.class);
      } else {
        option.paramLabel(usage[1].replace("...", "")).arity("1");
        option.type(usage[1].endsWith("...") ? List.class : String.class);
      }
      for (Value value : values) {
        if (usage[0].endsWith(value.option())) {
          value.declare().accept(option);
        }
      }
      spec.addOption(option.build());
    }
  }

  /**
   * An option whose value {@code parser} converts.
   *
   * @param hint what to write instead, for a value that the parser finds empty
   */
  static Value parsed(String option, Function<String, Optional<?>> parser, String hint) {
    ITypeConverter<Object> converter =
        text ->
            parser
                .apply(text)
                .orElseThrow(() -> new TypeConversionException("'" + text + "'. " + hint));
    return new Value(option, builder -> builder.type(Object.class).converters(converter));
  }

  /** An option that takes a constant of an enum, in any case. */
  static Value choice(String option, Class<? extends Enum<?>> type) {
    return new Value(option, builder -> builder.type(type));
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
}
