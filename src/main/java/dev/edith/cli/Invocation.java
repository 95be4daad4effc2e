package dev.edith.cli;

import dev.edith.process.Cancellation;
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
    Cancellation cancellation) {}
