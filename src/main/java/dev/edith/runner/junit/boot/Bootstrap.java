package dev.edith.runner.junit.boot;

import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Starts a part of the runner in a class loader of its own, so that edith's libraries and the
 * project's never meet. It is both an agent and a main class.
 */
public final class Bootstrap extends URLClassLoader {
  /** The jar of this package, in the scratch folder. */
  public static final String JAR = "boot.jar";

  /** The file in the scratch folder that lists edith's class path, one URL a line. */
  public static final String CLASS_PATH = "class-path";

  private static final int FIRST_WITHOUT_SECURITY_MANAGER = 24;

  private Bootstrap(URL[] classPath) {
    super(classPath, getPlatformClassLoader());
  }

  /** The argument is a class, an equals sign and the scratch folder. */
  public static void premain(String argument, Instrumentation instrumentation)
      throws IOException, ReflectiveOperationException {
    Callbacks.instrumentation = instrumentation;
    if (Runtime.version().feature() < FIRST_WITHOUT_SECURITY_MANAGER) {
      // Under a test's security manager, a transformer needs this class to link its own code. If it
      // were first loaded then, and so passed through the transformer, it would depend on itself.
      Class.forName("sun.reflect.misc.ReflectUtil");
    }
    if (argument != null) {
      main(argument.split("=", 2));
    }
  }

  /** Calls {@code start(scratch)} in the class that the first argument names. */
  public static void main(String[] arguments) throws IOException, ReflectiveOperationException {
    Path scratch = Path.of(arguments[1]);
    List<String> lines = Files.readAllLines(scratch.resolve(CLASS_PATH));
    URL[] classPath = new URL[lines.size()];
    for (int i = 0; i < classPath.length; i++) {
      classPath[i] = URI.create(lines.get(i)).toURL();
    }
    new Bootstrap(classPath)
        .loadClass(arguments[0])
        .getMethod("start", Path.class)
        .invoke(null, scratch);
  }

  /** The runner drives the project's own JUnit, whatever edith's class path holds. */
  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    return name.startsWith("org.junit.")
        ? getSystemClassLoader().loadClass(name)
        : super.findClass(name);
  }
}
