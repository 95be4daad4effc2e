package dev.edith.cli;

import dev.edith.process.Cancellation;
import dev.edith.text.Printable;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Map;

/**
 * All that a command knows of the process that it runs in.
 *
 * @param folder the current folder, absolute
 * @param environment the user's, which children inherit
 */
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

  /** Prints text that is meant to be saved: to the byte, but made inert on a terminal. */
  void printExactly(String text) {
    out.writeBytes(Utf8.encode(outIsTerminal ? Printable.text(text) : text));
    if (out.checkError()) {
      throw new Problem(Problem.Kind.IO, "cannot write to standard output")
          .hint("The output is incomplete: its reader has gone, or the disk is full.");
    }
  }
}
