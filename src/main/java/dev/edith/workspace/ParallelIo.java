package dev.edith.workspace;

import dev.edith.process.Threads;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;

/** Spreads file operations over a few threads, where there are enough to pay for that. */
final class ParallelIo {
  private static final int PER_THREAD = 500;
  private static final int MOST_THREADS = 4;

  interface Action<T> {
    void accept(T item) throws IOException;
  }

  private ParallelIo() {}

  /** Returns, or throws the first failure, only when no thread is at work any more. */
  static <T> void forEach(List<T> items, Action<T> action) throws IOException {
    int cores = Math.min(MOST_THREADS, Runtime.getRuntime().availableProcessors());
    int count = Math.max(1, Math.min(cores, items.size() / PER_THREAD));
    AtomicReference<IOException> failure = new AtomicReference<>();
    Threads threads = new Threads();
    for (int t = 1; t < count; t++) {
      List<T> part = items.subList(items.size() * t / count, items.size() * (t + 1) / count);
      threads.start(() -> work(part, action, failure));
    }
    try {
      work(items.subList(0, items.size() / count), action, failure);
    } finally {
      threads.await();
    }
    if (failure.get() != null) {
      throw failure.get();
    }
  }

  private static <T> void work(
      List<T> part, Action<T> action, AtomicReference<IOException> failure) {
    try {
      for (int i = 0; i < part.size() && failure.get() == null; i++) {
        action.accept(part.get(i));
      }
    } catch (IOException e) {
      failure.compareAndSet(null, e);
    }
  }
}
