package dev.edith.runner.junit.fork;

import dev.edith.runner.junit.boot.Callbacks;
import dev.edith.runner.junit.model.ForkReport.Changes;
import java.io.File;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TimeZone;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/**
 * Finds the tests that leave something for later ones. Each static field and each file is looked at
 * when a test first uses it, and again when the test has ended.
 */
final class SideEffects {
  private record Watched(Changes kind, LongSupplier state, long before) {}

  private static final Watched PENDING = new Watched(Changes.NOTHING, () -> 0, 0);

  private final Map<String, Watched> watched = new ConcurrentHashMap<>();
  private final Set<String> archives = ConcurrentHashMap.newKeySet();
  private final AtomicLong ownNanos = new AtomicLong();
  private long jdkState = jdkState();

  void open() {
    Callbacks.staticFields = this::usesField;
    FileAccess.listen(this::usesFile);
  }

  /** What has changed since the last call. */
  Changes drain(boolean withJdkState) {
    long now = jdkState();
    Changes changes = withJdkState && now != jdkState ? Changes.MEMORY : Changes.NOTHING;
    jdkState = now;
    for (Watched each : List.copyOf(watched.values())) {
      if (each.kind().compareTo(changes) > 0 && each.state().getAsLong() != each.before()) {
        changes = each.kind();
      }
    }
    watched.clear();
    return changes;
  }

  /** The time that looking has taken from the tests since the last call. */
  long takeOwnNanos() {
    return ownNanos.getAndSet(0);
  }

  Set<String> archives() {
    return Set.copyOf(archives);
  }

  void close() {
    Callbacks.staticFields = null;
    FileAccess.close();
  }

  private void usesField(Class<?> owner, String name) {
    if (!watched.containsKey(name)) {
      for (Class<?> type = owner; type != null; type = type.getSuperclass()) {
        for (Field field : Fingerprint.fields(type)) {
          if (name.endsWith("." + field.getName())) {
            watch(name, Changes.MEMORY, () -> Fingerprint.ofStatic(field));
            return;
          }
        }
      }
      watched.put(name, PENDING);
    }
  }

  private void usesFile(String path) {
    if (path.matches(".*\\.[jwe]ar")) {
      archives.add(new File(path).getAbsolutePath());
    } else if (!path.endsWith(".class") && !path.matches("/(proc|dev|sys)/.*")) {
      File file = new File(path);
      watch(
          path,
          Changes.FILES,
          () -> file.isDirectory() ? -1 : 31 * file.lastModified() + file.length());
    }
  }

  private void watch(String key, Changes kind, LongSupplier state) {
    // Looking at it is itself a use.
    if (watched.putIfAbsent(key, PENDING) == null) {
      long start = System.nanoTime();
      watched.put(key, new Watched(kind, state, state.getAsLong()));
      ownNanos.addAndGet(System.nanoTime() - start);
    }
  }

  private static long jdkState() {
    return List.of(
            TimeZone.getDefault().getID(),
            Locale.getDefault(),
            Locale.getDefault(Locale.Category.FORMAT),
            System.getProperties(),
            System.getenv(),
            List.of(System.identityHashCode(System.in), System.identityHashCode(System.out)))
        .hashCode();
  }
}
