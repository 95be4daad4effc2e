package dev.edith.runner.junit.fork;

import dev.edith.runner.junit.boot.Callbacks;
import dev.edith.runner.junit.model.TestNames;
import dev.edith.runner.junit.probe.Reflection;
import java.lang.annotation.Annotation;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Spring keeps application contexts from one test class to the next. */
final class SpringContexts {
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

  /** Does what the end of the JVM would: it closes the contexts, and drops H2's databases. */
  static void close() throws ReflectiveOperationException {
    Callbacks.endsLoops = false;
    String delegate =
        "org.springframework.test.context.cache.DefaultCacheAwareContextLoaderDelegate";
    Object cache = Reflection.staticField(delegate, "defaultContextCache");
    if (cache != null && Reflection.field(cache, "contextMap") instanceof Map<?, ?> contexts) {
      for (Object context : List.copyOf(contexts.values())) {
        Reflection.call(context, "close");
      }
      Reflection.call(cache, "reset");
      if (Reflection.staticField("org.h2.engine.Engine", "DATABASES") instanceof Map<?, ?> all) {
        all.clear();
      }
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
