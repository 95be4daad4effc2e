package dev.edith.cli;

import java.util.List;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Short forms for picocli's builders. Every value is a string, which its command checks. */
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
