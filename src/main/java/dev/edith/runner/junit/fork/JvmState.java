package dev.edith.runner.junit.fork;

import static java.util.Objects.requireNonNull;

import dev.edith.runner.junit.boot.Callbacks;
import dev.edith.runner.junit.probe.Reflection;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.net.URL;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TimeZone;
import java.util.regex.Pattern;

/** The state of the JVM that outlasts a class loader: it is put back, or the fork must retire. */
final class JvmState {
  /** The JDK's own threads, which wait for work with a time limit. */
  private static final Pattern JDK_THREAD =
      Pattern.compile(
          "process reaper.*|Attach Listener|Keep-Alive-.*|Cleaner-.*|Signal Dispatcher");

  private static final String DRIVERS = "java.sql.DriverManager";
  private static final int MOST_IDLE_THREADS = 64;
  private static final int MOST_EXTRA_CLASSES = 20_000;
  private static final int GRACE_MILLIS = 250;

  private final Properties properties = (Properties) System.getProperties().clone();
  private final Locale locale = Locale.getDefault();
  private final Locale displayLocale = Locale.getDefault(Locale.Category.DISPLAY);
  private final Locale formatLocale = Locale.getDefault(Locale.Category.FORMAT);
  private final Thread.UncaughtExceptionHandler handler =
      Thread.getDefaultUncaughtExceptionHandler();
  private final Set<Thread> ownThreads = Set.copyOf(threads());
  private long mostClasses;

  /** Call it before each run. */
  void restore() {
    Callbacks.endsLoops = false;
    Callbacks.endsTests = false;
    System.setProperties((Properties) properties.clone());
    Locale.setDefault(locale);
    Locale.setDefault(Locale.Category.DISPLAY, displayLocale);
    Locale.setDefault(Locale.Category.FORMAT, formatLocale);
    TimeZone.setDefault(null);
    Thread.setDefaultUncaughtExceptionHandler(handler);
    System.setIn(InputStream.nullInputStream());
    System.setOut(new PrintStream(OutputStream.nullOutputStream()));
    System.setErr(new PrintStream(OutputStream.nullOutputStream()));
  }

  /** The JDK keeps a thread to wait for each process. */
  static boolean startedProcess() {
    return threads().stream().anyMatch(thread -> thread.getName().startsWith("process reaper"));
  }

  /** Ends the processes that the tests have left, and says whether another run would be sound. */
  boolean cleanUp() throws InterruptedException, ReflectiveOperationException {
    if (startedProcess()) {
      ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
    }
    forgetLibraries();
    // Drivers and HTTP clients keep threads for their housekeeping, which end when asked.
    strayThreads().stream().filter(thread -> !isIdle(thread)).forEach(Thread::interrupt);
    for (int waited = 0; hasStrayThreads(); waited++) {
      if (waited == GRACE_MILLIS) {
        return false;
      }
      Thread.sleep(1);
    }
    return !Callbacks.changedJvm && !leaks();
  }

  /** Their shutdown hooks and database drivers would keep all the classes of a run. */
  private static void forgetLibraries() throws ReflectiveOperationException {
    // A JVM takes one such factory in its life, and each copy of Tomcat brings its own.
    requireNonNull(Reflection.find(URL.class, "factory")).set(null, null);
    if (Reflection.staticField("java.lang.ApplicationShutdownHooks", "hooks")
        instanceof Map<?, ?> hooks) {
      hooks.keySet().removeIf(it -> ((Thread) it).getContextClassLoader() instanceof FreshLoader);
    }
    if (Reflection.staticField(DRIVERS, "registeredDrivers") instanceof List<?> drivers) {
      for (Object each : drivers.toArray()) {
        Object driver = requireNonNull(Reflection.field(each, "driver"));
        if (driver.getClass().getClassLoader() instanceof FreshLoader) {
          drivers.remove(each);
        }
      }
      // The next run then looks for drivers again.
      requireNonNull(Reflection.find(Class.forName(DRIVERS), "driversInitialized"))
          .set(null, false);
    }
  }

  /** A thread that waits without a time limit, as in an idle pool, can do nothing by itself. */
  private boolean hasStrayThreads() {
    List<Thread> strays = strayThreads();
    return strays.size() > MOST_IDLE_THREADS || !strays.stream().allMatch(JvmState::isIdle);
  }

  private List<Thread> strayThreads() {
    List<Thread> strays = threads();
    strays.removeIf(
        thread -> ownThreads.contains(thread) || JDK_THREAD.matcher(thread.getName()).matches());
    return strays;
  }

  private static boolean isIdle(Thread thread) {
    return switch (thread.getState()) {
      case WAITING, TERMINATED -> true;
      case TIMED_WAITING -> thread.getName().startsWith("ForkJoinPool.commonPool");
      case NEW, RUNNABLE, BLOCKED -> false;
    };
  }

  /** Whether something keeps the classes of earlier runs. */
  private boolean leaks() {
    if (mostClasses == 0) {
      mostClasses = loadedClasses() + MOST_EXTRA_CLASSES;
    }
    if (loadedClasses() > mostClasses) {
      System.gc();
      return loadedClasses() > mostClasses - MOST_EXTRA_CLASSES / 4;
    }
    return false;
  }

  private static long loadedClasses() {
    return ManagementFactory.getClassLoadingMXBean().getLoadedClassCount();
  }

  /** Each run asks, and {@link Thread#getAllStackTraces} would stop the JVM to walk every stack. */
  private static List<Thread> threads() {
    ThreadGroup top = Thread.currentThread().getThreadGroup();
    while (top.getParent() != null) {
      top = top.getParent();
    }
    Thread[] threads = new Thread[top.activeCount() + MOST_IDLE_THREADS];
    return new ArrayList<>(Arrays.asList(threads).subList(0, top.enumerate(threads)));
  }
}
