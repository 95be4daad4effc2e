package dev.edith.cli;

import dev.edith.run.plan.Judging;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** The options that say how mutants are judged. */
final class JudgingOptions {
  private JudgingOptions() {}

  static void addTo(CommandSpec spec) {
    Specs.addOptions(
        spec,
        """
        --confirm    Confirm every catch, with no other worker running.
        --matrix     Run every covering test against each mutant.
        --no-runner  Ignore 'runner:', and judge by the command alone.
        --audit=N    Also judge N mutants by the command, to check the runner.
        --resume     Keep the stored verdicts where nothing has changed.
        --survivors  Judge only the mutants that the last run did not catch.
        --cache=DIR  Where to store verdicts (default: ~/.cache/edith).
        """,
        Specs.parsed(
            "--audit", text -> Specs.count(text, Integer.MAX_VALUE), "Give a number from 1 up."));
  }

  static Judging read(ParseResult arguments, Invocation invocation) {
    Specs.exclusive(arguments, "--resume", "--survivors");
    Specs.exclusive(arguments, "--audit", "--no-runner");
    Specs.exclusive(arguments, "--matrix", "--no-runner");
    String cache = arguments.matchedOptionValue("--cache", null);
    return new Judging(
        !arguments.hasMatchedOption("--no-runner"),
        arguments.hasMatchedOption("--confirm"),
        arguments.hasMatchedOption("--matrix"),
        arguments.matchedOptionValue("--audit", 0),
        cache == null ? null : invocation.folder().resolve(cache),
        arguments.hasMatchedOption("--resume")
            ? Judging.Reuse.RESUME
            : arguments.hasMatchedOption("--survivors")
                ? Judging.Reuse.SURVIVORS
                : Judging.Reuse.NOTHING);
  }
}
