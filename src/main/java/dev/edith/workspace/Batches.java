package dev.edith.workspace;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;

/** Spreads file operations over a few threads, where there are enough to pay for that. */
final class Batches {
  private static final int PER_THREAD = 500;
  private static final int MOST_THREADS = 4;

  interface Action<T> {
    void accept(T item) throws IOException;
  }

  private Batches() {}

  /** Returns, or throws the first failure, only when no thread is at work any more. */
  static <T> void forEach(List<T> items, Action<T> action) throws IOException {
    int cores = Math.min(MOST_THREADS, Runtime.getRuntime().availableProcessors());
    int threads = Math.max(1, Math.min(cores, items.size() / PER_THREAD));
    AtomicReference<Exception> failure = new AtomicReference<>();
    List<CompletableFuture<Void>> others = new ArrayList<>();
    for (int t = threads - 1; t >= 0; t--) {
      List<T> part = items.subList(items.size() * t / threads, items.size() * (t + 1) / threads);
      if (t == 0) {
        work(part, action, failure);
      } else {
        others.add(
            CompletableFuture.runAsync(
                () -> work(part, action, failure),
                task -> new Thread(task, "edith-files").start()));
      }
    }
    others.forEach(CompletableFuture::join);
    if (failure.get() instanceof IOException e) {
      throw e;
    } else if (failure.get() instanceof RuntimeException e) {
      throw e;
    }
  }

  private static <T> void work(List<T> part, Action<T> action, AtomicReference<Exception> failure) {
    try {
      for (int i = 0; i < part.size() && failure.get() == null; i++) {
        action.accept(part.get(i));
      }
    } catch (IOException | RuntimeException e) {
      failure.compareAndSet(null, e);
    }
  }
}
