package dev.edith.engine;

import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Supplier;

/** Lets workers run side by side, or one alone where a verdict must not depend on the others. */
public final class Machine {
  private final ReadWriteLock lock = new ReentrantReadWriteLock(true);

  public <T> T shared(Supplier<T> work) {
    return holding(lock.readLock(), work);
  }

  /** It must not be called from within {@link #shared}. */
  public <T> T alone(Supplier<T> work) {
    return holding(lock.writeLock(), work);
  }

  private static <T> T holding(Lock lock, Supplier<T> work) {
    lock.lock();
    try {
      return work.get();
    } finally {
      lock.unlock();
    }
  }
}
