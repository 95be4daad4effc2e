package dev.edith.cli;

import dev.edith.sandbox.Sandbox;
import dev.edith.text.Problem;
import dev.edith.text.Sizes;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** The options that say how mutants and patches are confined. */
final class SandboxOptions {
  private SandboxOptions() {}

  static void addTo(CommandSpec spec) {
    Specs.addOptions(
        spec,
        """
        --writable=PATH...  Let confined runs change this file or folder.
        --memory=SIZE       The memory that a confined run may take, such as 4G.
        --no-sandbox        Run mutants and patches with all your rights.
        """,
        Specs.parsed("--memory", Sizes::parse, Sizes.HINT));
  }

  static Sandbox read(ParseResult arguments, Path folder) {
    List<String> names = arguments.matchedOptionValue("--writable", List.of());
    for (String name : names) {
      // An empty one, as from an unset variable, would open the whole current folder.
      if (name.isEmpty() || !Files.exists(folder.resolve(name))) {
        throw Problem.usage(
            "--writable '" + name + "' does not exist", "Make it first, or name its folder.");
      }
    }
    return new Sandbox(
        !arguments.hasMatchedOption("--no-sandbox"),
        names.stream().map(name -> folder.resolve(name).normalize()).toList(),
        arguments.matchedOptionValue("--memory", null));
  }
}
