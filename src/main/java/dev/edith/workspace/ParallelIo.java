package dev.edith.workspace;

import dev.edith.process.Threads;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.io.function.IOConsumer;

/** Spreads file operations over a few threads, where there are enough to pay for that. */
final class ParallelIo {
  private static final int PER_THREAD = 500;
  private static final int MOST_THREADS = 4;

  private ParallelIo() {}

  /** Returns, or throws the first failure, only when no thread is at work any more. */
  static <T> void forEach(List<T> items, IOConsumer<T> action) throws IOException {
    int cores = Math.min(MOST_THREADS, Runtime.getRuntime().availableProcessors());
    int count = Math.max(1, Math.min(cores, items.size() / PER_THREAD));
    if (count == 1) {
      IOConsumer.forEach(items, action);
      return;
    }
    List<List<T>> parts =
        IntStream.range(0, count)
            .mapToObj(i -> items.subList(items.size() * i / count, items.size() * (i + 1) / count))
            .toList();
    try {
      Threads.each(parts, part -> part.forEach(action.asConsumer()));
    } catch (UncheckedIOException e) {
      throw Objects.requireNonNull(e.getCause());
    }
  }
}
