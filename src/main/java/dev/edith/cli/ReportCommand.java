package dev.edith.cli;

import dev.edith.report.json.JsonReader;
import dev.edith.result.ShardMerge;
import dev.edith.text.Problem;
import java.util.List;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** {@code edith report}: one verdict, and any report, from the JSON files of shards. */
final class ReportCommand implements Command {
  @Override
  public CommandSpec spec() {
    CommandSpec spec =
        Specs.command(
            "report",
            "Merge the --json files of shards into one verdict and any report.",
            "It needs every shard of one run, each once, and no repository.");
    spec.addPositional(Specs.operands("JSON", "1..*", "Files that 'edith run --json' wrote."));
    Reporting.addOptions(spec);
    return spec;
  }

  @Override
  public int run(ParseResult arguments, Invocation invocation) {
    Reporting reporting = new Reporting(arguments, invocation, false);
    ShardMerge merge = new ShardMerge();
    for (String name : arguments.matchedPositionalValue(0, List.<String>of())) {
      try {
        merge.add(name, JsonReader.read(name, invocation.folder().resolve(name)));
      } catch (Problem problem) {
        merge.add(problem);
      }
    }
    return reporting.finish(merge.finish());
  }
}
