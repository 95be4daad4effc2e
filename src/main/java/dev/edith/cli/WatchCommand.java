package dev.edith.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import dev.edith.apply.SaveMonitor;
import dev.edith.result.ExitCode;
import dev.edith.text.Printable;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import dev.edith.text.Utf8;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.apache.commons.io.output.TeeOutputStream;

/** {@code edith watch}: one file, and the contents that it must not apply again. */
final class WatchCommand {
  static final String HELP =
      """
      Apply the patch in a file each time that the file is saved.
      It runs until Ctrl-C, and appends what it prints to patch.log beside the file.
      FILE  The file that you paste patches into.
      """
          + ApplyCommand.OPTIONS;

  private static final String LOG = "patch.log";
  private static final String REPOSITORIES = ".repos";

  private final Invocation invocation;
  private final String name;
  private final Path file;
  private final ApplyCommand apply;
  private String landed = "";
  private String failed = "";

  WatchCommand(Arguments args) {
    invocation = args.invocation();
    name = String.join(" and ", args.operands());
    file = invocation.folder().resolve(name);
    apply = new ApplyCommand(args, file.resolveSibling(REPOSITORIES));
    boolean taken = Files.isDirectory(file) || file.endsWith(LOG) || file.endsWith(REPOSITORIES);
    if (args.operands().size() > 1 || name.equals("-") || taken) {
      throw Problem.usage(
          "cannot watch " + name, "Name one file to paste patches into, such as patch.txt.");
    }
    if (!Files.isDirectory(file.resolveSibling(""))) {
      throw new Problem(Problem.Kind.MISSING_INPUT, "the folder of " + name + " does not exist");
    }
  }

  int run() {
    SaveMonitor monitor = new SaveMonitor(name, file, invocation.cancellation());
    String initial = SaveMonitor.text(monitor.read());
    apply.request(red -> {});
    (apply.args().isPretty() ? invocation.out() : invocation.err())
        .println(Printable.line("watching " + name));
    while (!invocation.cancellation().isRequested()) {
      Main.reporting(invocation, () -> take(monitor.next(), initial));
    }
    return ExitCode.INTERRUPTED;
  }

  private int take(Source save, String initial) {
    String essence = SaveMonitor.text(save);
    String text = save.lines().toNormalText();
    String refusal = "not applied: " + name + " holds ";
    if (essence.equals(initial)) {
      invocation.note(refusal + "what it held at the start; 'edith apply' takes that");
    } else if (essence.equals(landed)) {
      invocation.note(refusal + "the patch that was just applied");
    } else if (text.equals(failed)) {
      invocation.note(refusal + "the patch that just failed; to try it again, add a blank line");
    } else {
      failed = text;
      landed = applyAndLog(save) ? essence : landed;
    }
    return ExitCode.OK;
  }

  /** Returns whether any patch of it has landed. */
  private boolean applyAndLog(Source save) {
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);
    log.writeBytes(Utf8.encode("# " + now + " " + Printable.line(name) + "\n"));
    Invocation logged =
        invocation.printingTo(
            new PrintStream(new TeeOutputStream(invocation.out(), log), true, UTF_8),
            new PrintStream(new TeeOutputStream(invocation.err(), log), true, UTF_8));
    try {
      return !apply.apply(List.of(name), unused -> save, logged).done().isEmpty();
    } finally {
      try {
        Files.write(file.resolveSibling(LOG), log.toByteArray(), CREATE, APPEND);
      } catch (IOException e) {
        invocation.warn(Problem.io("write the log", e).getMessage());
      }
    }
  }
}
