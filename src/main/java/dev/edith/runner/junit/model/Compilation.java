package dev.edith.runner.junit.model;

import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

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
    Set<String> sources,
    String output,
    List<String> kotlinCompiler)
    implements Serializable {
  public boolean isKotlin() {
    return !kotlinCompiler.isEmpty();
  }

  /** The entries of its class path, and of any other paths among its options. */
  public Stream<String> searchPath() {
    return Stream.concat(classPath.stream(), options.stream())
        .flatMap(paths -> Stream.of(paths.split("[:=,]", 0)));
  }
}
