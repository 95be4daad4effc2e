package dev.edith.runner.junit.fork;

import dev.edith.runner.CoverageRun.Changes;
import dev.edith.runner.junit.boot.Callbacks;
import java.io.File;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.security.CodeSource;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TimeZone;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.stream.Stream;

/**
 * Finds the tests that leave something for later ones. Each static field and each file is looked at
 * when a test first uses it, and again when the test has ended.
 */
final class SideEffects {
  /** As the name of a field, it stands for all the static ones of a library's class. */
  static final String ALL_FIELDS = "*";

  private record Watched(Changes kind, boolean inLibrary, LongSupplier state, long before) {}

  private static final Watched PENDING = new Watched(Changes.NOTHING, false, () -> 0, 0);

  /** The jars and the like that have been opened or looked for. */
  final Set<String> archives = ConcurrentHashMap.newKeySet();

  /** The time that looking has taken from the tests. */
  final AtomicLong ownNanos = new AtomicLong();

  boolean changedLibrary;
  private final Map<String, Watched> watched = new ConcurrentHashMap<>();
  private long jdkState = jdkState();

  void open() {
    Callbacks.staticFields = this::usesField;
    FileAccess.listen(this::usesFile);
  }

  /** What has changed since the last call, or else what is known already, if that is more. */
  Changes drain(Changes known, boolean withJdkState) {
    Set<Changes> changes = EnumSet.of(known);
    long now = jdkState();
    if (withJdkState && now != jdkState) {
      changes.add(Changes.MEMORY);
    }
    jdkState = now;
    for (Watched each : List.copyOf(watched.values())) {
      if (each.state().getAsLong() != each.before()) {
        changes.add(each.kind());
        changedLibrary |= each.inLibrary();
      }
    }
    watched.clear();
    return Collections.max(changes);
  }

  /** For a class that has run no test, and so is never among the chosen ones. */
  void forget() {
    watched.clear();
  }

  private void usesField(Class<?> owner, String name) {
    if (watched.containsKey(name)) {
      return;
    }
    CodeSource origin = owner.getProtectionDomain().getCodeSource();
    boolean inLibrary = origin != null && !String.valueOf(origin.getLocation()).endsWith("/");
    boolean all = inLibrary && name.endsWith(ALL_FIELDS);
    List<Field> fields =
        Stream.<Class<?>>iterate(owner, type -> type != null, Class::getSuperclass)
            .flatMap(type -> Fingerprint.fields(type).stream())
            .filter(field -> Modifier.isStatic(field.getModifiers()))
            .filter(field -> all || name.endsWith("." + field.getName()))
            .toList();
    watch(name, Changes.MEMORY, false, () -> Fingerprint.of(fields, true));
    if (inLibrary) {
      // What belongs to a thread goes with the run.
      watch("lasting " + name, Changes.MEMORY, true, () -> Fingerprint.of(fields, false));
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
          false,
          () -> file.isDirectory() ? -1 : 31 * file.lastModified() + file.length());
    }
  }

  private void watch(String key, Changes kind, boolean inLibrary, LongSupplier state) {
    // Looking at it is itself a use.
    if (watched.putIfAbsent(key, PENDING) == null) {
      long start = System.nanoTime();
      watched.put(key, new Watched(kind, inLibrary, state, state.getAsLong()));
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
