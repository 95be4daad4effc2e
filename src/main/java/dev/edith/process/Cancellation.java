package dev.edith.process;

import dev.edith.text.Problem;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A request to stop, as Ctrl-C makes. Threads are not interrupted instead, because that closes the
 * file channels that cleaning up needs.
 */
public final class Cancellation {
  private final Set<Runnable> listeners = ConcurrentHashMap.newKeySet();
  private volatile boolean requested;

  public void request() {
    requested = true;
    listeners.forEach(Runnable::run);
  }

  public boolean isRequested() {
    return requested;
  }

  /** Throws a problem of the kind {@code INTERRUPTED} if a stop was requested. */
  public void check() {
    if (requested) {
      throw new Problem(Problem.Kind.INTERRUPTED, "interrupted");
    }
  }

  /** Runs the listener at least once if a stop is, or already was, requested. */
  public void listen(Runnable listener) {
    listeners.add(listener);
    if (requested) {
      listener.run();
    }
  }

  public void forget(Runnable listener) {
    listeners.remove(listener);
  }
}
