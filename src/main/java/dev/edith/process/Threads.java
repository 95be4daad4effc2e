package dev.edith.process;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;

/** A group of threads, whose first failure reaches the one that waits for them. */
public final class Threads {
  private final List<CompletableFuture<Void>> started = new ArrayList<>();
  private final AtomicReference<Throwable> failure = new AtomicReference<>();

  /** Works on all items at once. */
  public static <T> void each(List<T> items, Consumer<T> work) {
    Threads threads = new Threads();
    items.forEach(item -> threads.start(() -> work.accept(item)));
    threads.await();
  }

  /** A thread, not yet started, that does not keep Java from ending. */
  public static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "edith-daemon");
    thread.setDaemon(true);
    return thread;
  }

  public void start(Runnable work) {
    started.add(
        CompletableFuture.runAsync(
            () -> {
              try {
                work.run();
              } catch (RuntimeException | Error e) {
                failure.compareAndSet(null, e);
              }
            },
            task -> new Thread(task, "edith-worker").start()));
  }

  /** Waits for all of them, also after one has failed. */
  public void await() {
    started.forEach(CompletableFuture::join);
    if (failure.get() instanceof RuntimeException e) {
      throw e;
    } else if (failure.get() instanceof Error e) {
      throw e;
    }
  }
}
