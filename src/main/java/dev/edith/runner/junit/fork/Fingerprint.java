package dev.edith.runner.junit.fork;

import dev.edith.runner.junit.probe.Reflection;
import java.lang.constant.Constable;
import java.lang.ref.Reference;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A hash of all that can be reached from static fields. It runs none of the project's code. */
final class Fingerprint {
  private static final int MOST_OBJECTS = 50_000;

  /** These lead to the whole JVM, or change by themselves. */
  private static final Pattern OPAQUE =
      Pattern.compile(
          "java\\.lang\\.(Class|ClassLoader|Module|Thread\\w*|(reflect|invoke|ref)\\..*)"
              + "|(jdk|sun)\\..*|.*\\.(logging|logback|slf4j|mockito)\\..*");

  private static final ClassValue<List<Field>> FIELDS =
      new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
          return OPAQUE.matcher(type.getName()).matches() ? List.of() : Reflection.fields(type);
        }
      };

  private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Deque<Object> due = new ArrayDeque<>();
  private final boolean withThreadLocals;
  private long hash;

  private Fingerprint(boolean withThreadLocals) {
    this.withThreadLocals = withThreadLocals;
  }

  /** Where there is too much to look at, no two calls agree. */
  static long of(List<Field> statics, boolean withThreadLocals) {
    Fingerprint walk = new Fingerprint(withThreadLocals);
    try {
      for (Field field : statics) {
        walk.add(field.get(null));
      }
      while (!walk.due.isEmpty() && walk.seen.size() < MOST_OBJECTS) {
        walk.visit(walk.due.remove());
      }
    } catch (IllegalAccessException e) {
      return System.nanoTime();
    }
    return walk.due.isEmpty() ? walk.hash : System.nanoTime();
  }

  /** Those that the class itself declares. */
  static List<Field> fields(Class<?> type) {
    return FIELDS.get(type);
  }

  private void add(@Nullable Object value) {
    hash *= 31;
    if (value == null) {
      return;
    }
    Class<?> type = value.getClass();
    if (value instanceof Constable && type.getClassLoader() == null) {
      hash += value.hashCode();
    } else {
      boolean isOpaque = !type.isArray() && fields(type).isEmpty();
      hash += System.identityHashCode(isOpaque ? value : type);
      if (seen.add(value)) {
        due.add(value);
      }
    }
  }

  private void visit(Object object) throws IllegalAccessException {
    if (object instanceof Object[] items) {
      Arrays.stream(items).forEach(this::add);
    } else if (object.getClass().isArray()) {
      add(Arrays.deepHashCode(new Object[] {object}));
    } else if (object instanceof ThreadLocal<?> local) {
      // Only a subclass has an initial value, which its own code makes.
      if (withThreadLocals) {
        add(local.getClass() == ThreadLocal.class ? local.get() : System.nanoTime());
      }
    } else if (!(object instanceof Reference || object instanceof ClassLoader)) {
      for (Class<?> type = object.getClass(); type != null; type = type.getSuperclass()) {
        for (Field field : fields(type)) {
          if (!Modifier.isStatic(field.getModifiers())) {
            add(field.get(object));
          }
        }
      }
    }
  }
}
