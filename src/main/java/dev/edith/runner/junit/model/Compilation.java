package dev.edith.runner.junit.model;

import java.util.List;

/**
 * One call of javac or of the Kotlin compiler. All paths are absolute.
 *
 * @param options all but the class path and the output folder
 * @param output the folder of its class files, or empty if they lie beside their sources
 * @param kotlinCompiler that compiler's own class path; empty for javac
 */
public record Compilation(
    List<String> options,
    List<String> classPath,
    List<String> sources,
    String output,
    List<String> kotlinCompiler)
    implements ProbeEvent {
  public boolean isKotlin() {
    return !kotlinCompiler.isEmpty();
  }
}
