package dev.edith.runner.junit.probe;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Calls the getters of classes that only the watched JVM's own class loaders know. */
public final class Reflection {
  private Reflection() {}

  /** The getter's result, with an empty string for null. */
  static Object get(Object target, String getter) throws ReflectiveOperationException {
    Method method = target.getClass().getMethod(getter);
    method.trySetAccessible();
    Object value = method.invoke(target);
    return value == null ? "" : value;
  }

  static String text(Object target, String getter) throws ReflectiveOperationException {
    return get(target, getter).toString();
  }

  static boolean is(Object target, String getter) throws ReflectiveOperationException {
    return (Boolean) get(target, getter);
  }

  /** Whether the object has a field of that name which is true. */
  static boolean isSet(Object target, String name) throws IllegalAccessException {
    return String.valueOf(field(target, name)).equals("true");
  }

  public static @Nullable Object field(Object target, String name) throws IllegalAccessException {
    for (Class<?> type = target.getClass(); type != null; type = type.getSuperclass()) {
      try {
        Field field = type.getDeclaredField(name);
        return field.trySetAccessible() ? field.get(target) : null;
      } catch (NoSuchFieldException | LinkageError e) {
        // A superclass may have it.
      }
    }
    return null;
  }

  static List<Object> list(Object target, String getter) throws ReflectiveOperationException {
    List<Object> items = new ArrayList<>();
    ((Iterable<?>) get(target, getter)).forEach(items::add);
    return items;
  }
}
