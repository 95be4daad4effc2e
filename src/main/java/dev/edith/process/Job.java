package dev.edith.process;

import java.nio.file.Path;
import java.util.Map;

/**
 * One run of a shell command.
 *
 * @param variables set on top of the shell's environment
 * @param input all of its standard input
 */
public record Job(
    String command,
    Path folder,
    Map<String, String> variables,
    String input,
    TimeLimit limit,
    Bounds bounds) {}
