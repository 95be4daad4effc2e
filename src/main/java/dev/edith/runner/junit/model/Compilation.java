package dev.edith.runner.junit.model;

import java.util.List;

/**
 * One call of javac. All paths are absolute.
 *
 * @param output the folder of its class files, or empty if they lie beside their sources
 */
public record Compilation(List<String> options, List<String> sources, String output)
    implements ProbeEvent {}
