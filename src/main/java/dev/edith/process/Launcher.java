package dev.edith.process;

import java.io.IOException;

/** Starts processes, perhaps in a sandbox. */
public interface Launcher extends AutoCloseable {
  Launcher PLAIN = ProcessBuilder::start;

  /** It may change the builder. */
  Process start(ProcessBuilder builder) throws IOException;

  /** The processes that it started live on. */
  @Override
  default void close() {}
}
