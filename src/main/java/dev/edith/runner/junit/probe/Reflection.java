package dev.edith.runner.junit.probe;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;

/** Calls the getters of classes that only the watched JVM's own class loaders know. */
final class Reflection {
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

  static List<Object> list(Object target, String getter) throws ReflectiveOperationException {
    List<Object> items = new ArrayList<>();
    ((Iterable<?>) get(target, getter)).forEach(items::add);
    return items;
  }
}
