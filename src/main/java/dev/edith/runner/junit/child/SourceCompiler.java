package dev.edith.runner.junit.child;

import dev.edith.runner.Unsupported;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Map;

/** Repeats one of the build's compilations, with its options, for a few of its sources. */
interface SourceCompiler {
  /** The compiler has refused the sources. */
  final class CompileError extends Exception {
    private static final long serialVersionUID = 1;

    CompileError(String messages) {
      super(messages);
    }
  }

  /**
   * The class files that each source yields, and any that were generated, under another key. The
   * working copy stays as it is.
   */
  Map<Path, Map<Path, byte[]>> compile(Collection<Path> sources)
      throws IOException, CompileError, Unsupported;

  /** Call it when a class file has come or gone. */
  default void forgetListings() {}
}
