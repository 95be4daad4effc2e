package dev.edith.cli;

import dev.edith.apply.PathGlobs;
import dev.edith.apply.Proof;
import dev.edith.run.plan.MutationDemands;
import dev.edith.run.proof.KillsProof;
import dev.edith.run.proof.MutationProof;
import dev.edith.run.proof.RedGreenProof;
import dev.edith.text.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** The options that say what a patch's tests must show. */
final class ProofOptions {
  private ProofOptions() {}

  static void addTo(CommandSpec spec) {
    Specs.addOptions(
        spec,
        """
        --prove=GLOB...       The tests: one must fail with only these files of the patch.
        --allow-test-removal  Under --prove, let a patch remove tests.
        --kills=IDS...        The patch's tests must kill these survivors.
        """);
    addMutate(spec);
    Specs.addOptions(
        spec,
        """
        --min-score=PERCENT  Under --mutate, the share of mutants that must be caught.
        -j, --jobs=N         How many workers: a number (default: 1) or auto.
        """,
        Specs.parsed(
            "--min-score",
            Reporting::percentage,
            "Give a percentage from 0 to 100, such as 80 or 92.5."),
        RunCommand.jobsValue());
  }

  static void addMutate(CommandSpec spec) {
    Specs.addOptions(
        spec,
        """
        --mutate         A patch's tests must catch the mutants of its lines.
        --allow-excuses  Under --mutate, let a patch accept survivors or ignore lines.
        """);
  }

  static List<Proof> read(
      ParseResult arguments, PathGlobs tests, Consumer<RedGreenProof.Red> reds) {
    Specs.exclusive(arguments, "--kills", "--prove");
    requireWith(arguments, "--min-score", "--mutate");
    requireWith(arguments, "--allow-test-removal", "--prove");
    List<Proof> proofs = new ArrayList<>();
    if (arguments.hasMatchedOption("--prove")) {
      proofs.add(
          new RedGreenProof(tests, arguments.hasMatchedOption("--allow-test-removal"), reds));
    }
    if (arguments.hasMatchedOption("--kills")) {
      List<String> ids = RunCommand.ids(arguments, "--kills");
      if (ids.stream().anyMatch(id -> id.contains(".."))) {
        throw Problem.usage(
            "--kills takes no range", "Give a finding's id, or the ids of its mutants.");
      }
      proofs.add(new KillsProof(ids));
    }
    Optional.ofNullable(mutation(arguments)).map(MutationProof::new).ifPresent(proofs::add);
    return proofs;
  }

  /** Null without {@code --mutate}. */
  static @Nullable MutationDemands mutation(ParseResult arguments) {
    requireWith(arguments, "--allow-excuses", "--mutate");
    return arguments.hasMatchedOption("--mutate")
        ? new MutationDemands(
            arguments.matchedOptionValue("--min-score", null),
            arguments.hasMatchedOption("--allow-excuses"),
            arguments.matchedOptionValue("--jobs", 1))
        : null;
  }

  private static void requireWith(ParseResult arguments, String option, String other) {
    if (arguments.hasMatchedOption(option) && !arguments.hasMatchedOption(other)) {
      throw Problem.usage(option + " needs " + other, "Add that, or leave it out.");
    }
  }
}
