package dev.edith.cli;

import dev.edith.process.Cancellation;
import dev.edith.process.Threads;
import dev.edith.text.Printable;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import dev.edith.text.Utf8;
import dev.edith.text.Warning;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** All that a command knows of its process: the absolute folder, and the user's environment. */
public record Invocation(
    Path folder,
    Map<String, String> environment,
    InputStream in,
    PrintStream out,
    PrintStream err,
    boolean outIsTerminal,
    boolean errIsTerminal,
    Cancellation cancellation) {
  /** No line can be redrawn on streams that pass through a log or a guard. */
  Invocation printingTo(PrintStream newOut, PrintStream newErr) {
    return new Invocation(
        folder, environment, in, newOut, newErr, outIsTerminal, false, cancellation);
  }

  void note(String text) {
    err.println("edith: " + Printable.line(text));
  }

  void warn(String text) {
    err.println(new Warning(null, text).render());
  }

  /** Ctrl-C does not wait for input that may never come. */
  Source readInput() {
    FutureTask<Source> reading = new FutureTask<>(() -> Source.read("<stdin>", in));
    Threads.daemon(reading).start();
    cancellation.listen(() -> reading.cancel(false));
    try {
      return reading.get();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof Problem problem
          ? problem
          : new Problem(Problem.Kind.IO, "cannot read standard input: " + e.getMessage());
    } catch (CancellationException | InterruptedException e) {
      throw new Problem(Problem.Kind.INTERRUPTED, "interrupted");
    }
  }

  /** Prints text that is meant to be saved: to the byte, but made inert on a terminal. */
  void print(String text) {
    out.writeBytes(Utf8.encode(outIsTerminal ? Printable.text(text) : text));
  }

  /** Likewise, and throws if that fails. */
  void printExactly(String text) {
    print(text);
    if (out.checkError()) {
      throw new Problem(Problem.Kind.IO, "cannot write to standard output")
          .hint("The output is incomplete: its reader has gone, or the disk is full.");
    }
  }
}
