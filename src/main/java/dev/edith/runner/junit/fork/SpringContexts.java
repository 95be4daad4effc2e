package dev.edith.runner.junit.fork;

import dev.edith.runner.junit.model.TestNames;
import java.lang.annotation.Annotation;
import java.util.HashSet;
import java.util.Set;

/** Spring keeps application contexts from one test class to the next. */
final class SpringContexts {
  private SpringContexts() {}

  /** Whether the test class with that id runs under Spring's test framework. */
  static boolean isUsedBy(String root) {
    try {
      ClassLoader loader = Thread.currentThread().getContextClassLoader();
      return mentionsSpring(Class.forName(TestNames.of(root), false, loader), new HashSet<>());
    } catch (ClassNotFoundException | LinkageError e) {
      // The engine's tests are not classes.
      return false;
    }
  }

  private static boolean mentionsSpring(Class<?> type, Set<Class<?>> seen) {
    for (Annotation annotation : type.getAnnotations()) {
      Class<?> kind = annotation.annotationType();
      if (annotation.toString().contains("org.springframework.test.context.")
          || (seen.add(kind) && mentionsSpring(kind, seen))) {
        return true;
      }
    }
    return false;
  }
}
