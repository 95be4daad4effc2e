package dev.edith.cli;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import dev.edith.apply.Applied;
import dev.edith.apply.SaveMonitor;
import dev.edith.result.ExitCode;
import dev.edith.text.Printable;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import dev.edith.text.Utf8;
import dev.edith.text.Warning;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.apache.commons.io.output.TeeOutputStream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** {@code edith watch}. */
final class WatchCommand implements Command {
  private static final String LOG = "patch.log";
  private static final String REPOSITORIES = ".repos";

  @Override
  public CommandSpec spec() {
    CommandSpec spec =
        Specs.command(
            "watch",
            "Apply the patch in a file each time that the file is saved.",
            "It runs until Ctrl-C, and appends what it prints to " + LOG + " beside the file.");
    spec.addPositional(Specs.operands("FILE", "1", "The file that you paste patches into."));
    ApplyOptions.addTo(spec);
    return spec;
  }

  @Override
  public int run(ParseResult arguments, Invocation invocation) {
    List<String> names = arguments.matchedPositionalValue(0, List.of());
    String name = names.get(0);
    Path file = invocation.folder().resolve(name);
    if (names.size() > 1
        || name.equals("-")
        || Files.isDirectory(file)
        || file.endsWith(LOG)
        || file.endsWith(REPOSITORIES)) {
      throw Problem.usage(
          "cannot watch " + String.join(" and ", names),
          "Name one file to paste patches into, such as patch.txt.");
    }
    if (!Files.isDirectory(file.resolveSibling(""))) {
      throw new Problem(Problem.Kind.MISSING_INPUT, "the folder of " + name + " does not exist");
    }
    return new Watch(name, file, new ApplyOptions(arguments, invocation), invocation).run();
  }

  @Override
  public void refuse(Problem usage, List<String> args, Invocation invocation) {
    ApplyOptions.refuse(usage, args, invocation);
  }

  /** One file under watch, and the contents that it must not apply again. */
  private static final class Watch {
    private final String name;
    private final Path file;
    private final ApplyOptions options;
    private final Invocation invocation;
    private final SaveMonitor monitor;
    private final String initial;
    private String landed = "";
    private String failed = "";

    Watch(String name, Path file, ApplyOptions options, Invocation invocation) {
      this.name = name;
      this.file = file;
      this.options = options;
      this.invocation = invocation;
      monitor = new SaveMonitor(name, file, invocation.cancellation());
      initial = SaveMonitor.text(monitor.read());
    }

    int run() {
      options.request(file.resolveSibling(REPOSITORIES), red -> {});
      (options.json() ? invocation.err() : invocation.out())
          .println(Printable.line("watching " + name));
      while (!invocation.cancellation().isRequested()) {
        Main.reporting(invocation, this::takeSave);
      }
      return ExitCode.INTERRUPTED;
    }

    private int takeSave() {
      Source source = monitor.next();
      String essence = SaveMonitor.text(source);
      String text = source.lines().toNormalText();
      if (essence.equals(initial)) {
        return note("holds what it held at the start; 'edith apply' takes that");
      }
      if (essence.equals(landed)) {
        return note("holds the patch that was just applied");
      }
      if (text.equals(failed)) {
        return note("holds the patch that just failed; to try it again, add a blank line");
      }
      failed = text;
      ByteArrayOutputStream log = new ByteArrayOutputStream();
      log.writeBytes(
          Utf8.encode(
              "# "
                  + Instant.now().truncatedTo(ChronoUnit.SECONDS)
                  + " "
                  + Printable.line(name)
                  + "\n"));
      try {
        Invocation logged =
            invocation.printingTo(tee(invocation.out(), log), tee(invocation.err(), log));
        ApplyConsole console = options.console(logged);
        Applied applied =
            options.apply(
                List.of(name), unused -> source, file.resolveSibling(REPOSITORIES), console);
        if (!applied.done().isEmpty()) {
          landed = essence;
        }
        console.finish(applied);
        return ExitCode.OK;
      } finally {
        append(log);
      }
    }

    private int note(String why) {
      invocation.err().println(Printable.line("edith: not applied: " + name + " " + why));
      return ExitCode.OK;
    }

    private void append(ByteArrayOutputStream log) {
      try {
        Files.write(file.resolveSibling(LOG), log.toByteArray(), CREATE, APPEND);
      } catch (IOException e) {
        invocation
            .err()
            .println(new Warning(null, Problem.io("write the log", e).getMessage()).render());
      }
    }

    private static PrintStream tee(PrintStream console, ByteArrayOutputStream log) {
      return new PrintStream(new TeeOutputStream(console, log), true, StandardCharsets.UTF_8);
    }
  }
}
