package dev.edith.runner.junit.fork;

import dev.edith.runner.junit.boot.Callbacks;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The class loader of one run. It defines the project's classes and its libraries' anew, so that no
 * static state of theirs outlasts the run. Only the JDK and the test frameworks stay warm.
 */
final class FreshLoader extends URLClassLoader {
  private static final List<String> SHARED =
      List.of(
          "org.junit.",
          "junit.",
          "org.opentest4j.",
          "org.apiguardian.",
          "org.hamcrest.",
          "org.assertj.core.",
          "org.mockito.",
          "net.bytebuddy.",
          "org.objenesis.",
          "net.jqwik.",
          "kotlin.");

  /** Asking for it needs a permission, and a test's security manager may itself be loading. */
  static final ClassLoader SYSTEM = getSystemClassLoader();

  private static final Set<String> JDK_PACKAGES = new HashSet<>();

  /** JUnit looks for its services on every launch, through every jar. */
  private static final Map<String, List<URL>> SERVICES = new ConcurrentHashMap<>();

  static {
    registerAsParallelCapable();
    ModuleLayer.boot().modules().stream()
        .filter(module -> module.getName().matches("(java|jdk)\\..*"))
        .forEach(module -> JDK_PACKAGES.addAll(module.getPackages()));
    JDK_PACKAGES.add(Callbacks.class.getPackageName());
  }

  private final ProjectClasses project;
  private final boolean sharesLibraries;

  FreshLoader(ProjectClasses project, boolean sharesLibraries) {
    super(project.searchPath, SYSTEM);
    this.project = project;
    this.sharesLibraries = sharesLibraries;
  }

  static boolean isShared(String packageName) {
    return JDK_PACKAGES.contains(packageName)
        || SHARED.stream().anyMatch((packageName + ".")::startsWith);
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    String packageName = name.substring(0, Math.max(0, name.lastIndexOf('.')));
    if (JDK_PACKAGES.contains(packageName)) {
      return Class.forName(name, false, SYSTEM);
    }
    synchronized (getClassLoadingLock(name)) {
      Class<?> loaded = findLoadedClass(name);
      if (loaded != null) {
        return loaded;
      }
      Optional<ProjectClasses.Definition> own = project.find(name);
      if (own.isPresent()) {
        byte[] bytes = own.get().bytes();
        return defineClass(name, bytes, 0, bytes.length, own.get().origin());
      }
      if (sharesLibraries || isShared(packageName)) {
        return Class.forName(name, false, SYSTEM);
      }
      try {
        return findClass(name);
      } catch (ClassNotFoundException e) {
        // An agent may have added it.
        return SYSTEM.loadClass(name);
      }
    }
  }

  @Override
  protected @Nullable Class<?> findClass(@Nullable String module, String name) {
    try {
      return loadClass(name);
    } catch (ClassNotFoundException e) {
      return null;
    }
  }

  @Override
  protected @Nullable URL findResource(@Nullable String module, String name) {
    return findResource(name);
  }

  /** The system class loader has the whole class path, in its real order. */
  @Override
  public Enumeration<URL> getResources(String name) throws IOException {
    if (!name.startsWith("META-INF/services/org.junit.")
        && !name.equals("junit-platform.properties")) {
      return SYSTEM.getResources(name);
    }
    if (!SERVICES.containsKey(name)) {
      SERVICES.put(name, Collections.list(SYSTEM.getResources(name)));
    }
    return Collections.enumeration(SERVICES.get(name));
  }
}
