package dev.edith.runner.junit.child;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/** Repeats one of the build's compilations, with its options, for a few of its sources. */
interface SourceCompiler {
  /** A class that has been made, and where the build would put it. */
  record ClassFile(String source, Path path, byte[] bytes) {}

  /** The compiler has refused the sources. */
  final class CompileError extends Exception {
    final String messages;

    CompileError(String messages) {
      this.messages = messages;
    }
  }

  /** The classes of these sources, and of any that it generates. It writes none of them. */
  List<ClassFile> compile(Set<String> sources) throws IOException, CompileError;

  /** Call it when a class file has come or gone. */
  default void forgetListings() {}
}
