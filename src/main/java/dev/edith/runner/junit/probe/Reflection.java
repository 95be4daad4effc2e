package dev.edith.runner.junit.probe;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.edith.runner.junit.boot.Callbacks;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Uses classes that only the project's own class loaders know, and the private fields of any. As a
 * target, a class stands for its static members.
 */
public final class Reflection {
  /** The result of the public method that takes these arguments, with an empty string for null. */
  public static Object call(Object target, String name, Object... arguments)
      throws ReflectiveOperationException {
    for (Method method : classOf(target).getMethods()) {
      if (method.getName().equals(name) && takes(method.getParameterTypes(), arguments)) {
        method.trySetAccessible();
        return requireNonNullElse(method.invoke(target, arguments), "");
      }
    }
    throw new NoSuchMethodException(name);
  }

  static String text(Object target, String getter) throws ReflectiveOperationException {
    return call(target, getter).toString();
  }

  static List<Object> list(Object target, String name, Object... arguments)
      throws ReflectiveOperationException {
    return new ArrayList<>((Collection<?>) call(target, name, arguments));
  }

  /** Null also if there is no such field. */
  public static @Nullable Object field(Object target, String name) throws IllegalAccessException {
    Field field = find(classOf(target), name);
    return field == null ? null : field.get(target);
  }

  /** Null also if the running tests have no such class. */
  public static @Nullable Object staticField(String type, String name)
      throws IllegalAccessException {
    try {
      return field(Thread.currentThread().getContextClassLoader().loadClass(type), name);
    } catch (ClassNotFoundException e) {
      return null;
    }
  }

  public static @Nullable Field find(@Nullable Class<?> type, String name) {
    return type == null
        ? null
        : fields(type).stream()
            .filter(field -> field.getName().equals(name))
            .findAny()
            .orElseGet(() -> find(type.getSuperclass(), name));
  }

  /** Those that the class itself declares. */
  public static List<Field> fields(Class<?> type) {
    var opens = Map.of(type.getPackageName(), Set.of(Reflection.class.getModule()));
    requireNonNull(Callbacks.instrumentation)
        .redefineModule(type.getModule(), Set.of(), Map.of(), opens, Set.of(), Map.of());
    try {
      return Stream.of(type.getDeclaredFields()).filter(Field::trySetAccessible).toList();
    } catch (LinkageError e) {
      // The type of a field is in a library that is optional, and absent.
      return List.of();
    }
  }

  private static Class<?> classOf(Object target) {
    return target instanceof Class<?> type ? type : target.getClass();
  }

  private static boolean takes(Class<?>[] types, Object[] arguments) {
    return types.length == arguments.length
        && IntStream.range(0, types.length)
            .allMatch(i -> types[i].isPrimitive() || types[i].isInstance(arguments[i]));
  }
}
