package dev.edith.cli;

import dev.edith.result.Version;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Writes the shell completion and the man page from picocli's model of the commands, for the build.
 * picocli's own page generator stops at AsciiDoc, whose conversion would bring Ruby into the build.
 */
public final class ManPage {
  private static final String REFERENCE =
      """
      .SH EXIT STATUS
      .IP 0
      Everything held.
      .IP 1
      A test failed or a mutant survived; or a patch did not fit, was refused or failed verification.
      .IP 2
      Wrong usage, or input that cannot be parsed or is past a limit.
      .IP 3
      Could not judge, as when an edit is stale, a file is missing or nothing was tested.
      .IP "130, 143"
      Interrupted, after cleaning up.
      .SH ENVIRONMENT
      .IP EDITH_JAVA_HOME
      The Java that runs edith, before JAVA_HOME and the PATH.
      .IP EDITH_JAVA_OPTS
      More options for that Java.
      .IP NO_COLOR
      Turns colour off.
      .IP GITHUB_ACTIONS
      If true, adds annotations, a job summary and outputs.
      .SH SEE ALSO
      The manual, in the folder docs of the installation.
      """;

  /** Takes the folder to write to. */
  public static void main(String[] args) throws IOException {
    Path folder = Files.createDirectories(Path.of(args[0]));
    CommandLine edith = new CommandLine(Main.spec());
    edith.setColorScheme(Help.defaultColorScheme(Help.Ansi.OFF));
    Files.writeString(folder.resolve("edith.bash"), AutoComplete.bash("edith", edith));
    Files.writeString(folder.resolve("edith.1"), page(edith));
  }

  private static String page(CommandLine edith) {
    StringBuilder page =
        new StringBuilder(".TH EDITH 1 \"\" \"edith " + Version.current() + "\"\n");
    page.append(".SH NAME\nedith \\- " + description(edith) + ".SH SYNOPSIS\n.nf\n");
    Collection<CommandLine> commands = edith.getSubcommands().values();
    commands.forEach(command -> page.append(roff(command.getHelp().abbreviatedSynopsis().strip())));
    page.append(roff("edith --help | --version") + ".fi\n.SH COMMANDS\n");
    for (CommandLine command : commands) {
      page.append(".SS " + roff("edith " + command.getCommandName()) + description(command));
      command.getCommandSpec().args().forEach(argument -> page.append(entry(argument)));
    }
    return page + REFERENCE;
  }

  private static String description(CommandLine command) {
    return roff(command.getCommandSpec().usageMessage().description());
  }

  private static String entry(ArgSpec argument) {
    String label = argument.paramLabel();
    if (argument instanceof OptionSpec option) {
      label = String.join(", ", option.names()) + (option.arity().max() > 0 ? " " + label : "");
    }
    return ".TP\n\\fB" + roff(label).strip() + "\\fR\n" + roff(argument.description());
  }

  private static String roff(String... lines) {
    String text = String.join(" ", lines).replace('\n', ' ');
    return "\\&" + text.replace("\\", "\\e").replace("-", "\\-").replace("'", "\\(aq") + "\n";
  }
}
