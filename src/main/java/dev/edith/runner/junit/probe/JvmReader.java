package dev.edith.runner.junit.probe;

import dev.edith.runner.junit.model.Jvm;
import java.io.File;
import java.io.IOException;
import java.lang.instrument.ClassFileTransformer;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Describes this JVM. Make it at start-up, before a launcher rewrites the system properties. */
final class JvmReader implements ClassFileTransformer {
  private final Map<Object, Object> atStart = new HashMap<>(System.getProperties());

  /**
   * The properties before the project's first class was loaded: what it sets, it must set again.
   */
  private volatile @Nullable Map<Object, Object> beforeProject;

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] bytes) {
    if (beforeProject == null
        && domain != null
        && domain.getCodeSource() != null
        && !JvmReader.class.getClassLoader().equals(loader)) {
      URL from = domain.getCodeSource().getLocation();
      if (from != null && from.getProtocol().equals("file") && from.getPath().endsWith("/")) {
        beforeProject = new HashMap<>(System.getProperties());
      }
    }
    return null;
  }

  /** {@code anchor} is a class of the test framework, or any class outside a test JVM. */
  Jvm read(Class<?> anchor) throws IOException {
    Map<String, String> properties = new HashMap<>();
    Objects.requireNonNullElse(beforeProject, System.getProperties())
        .forEach(
            (name, value) -> {
              if (!value.equals(atStart.get(name))) {
                properties.put(name.toString(), value.toString());
              }
            });
    return new Jvm(
        Stream.iterate(ProcessHandle.current(), p -> p != null, p -> p.parent().orElse(null))
            .map(ProcessHandle::pid)
            .toList(),
        String.valueOf(atStart.get("java.home")),
        List.copyOf(ManagementFactory.getRuntimeMXBean().getInputArguments()),
        classPath(),
        Path.of("").toAbsolutePath().toString(),
        Map.copyOf(System.getenv()),
        properties,
        anchor.desiredAssertionStatus());
  }

  private List<String> classPath() throws IOException {
    Set<String> entries = new LinkedHashSet<>();
    // Gradle adds the tests' class path to the system class loader later, and says so here.
    for (Object path :
        List.of(
            atStart.getOrDefault("java.class.path", ""),
            System.getProperty("java.class.path", ""))) {
      for (String entry : path.toString().split(File.pathSeparator, -1)) {
        if (!entry.isEmpty()) {
          entries.addAll(expanded(Path.of(entry).toAbsolutePath().normalize()));
        }
      }
    }
    // JUnit's console launcher has a class loader for its own --class-path.
    entries.addAll(entriesOf(Thread.currentThread().getContextClassLoader()));
    return List.copyOf(entries);
  }

  static List<String> entriesOf(@Nullable ClassLoader loader) {
    return Stream.of(loader instanceof URLClassLoader known ? known.getURLs() : new URL[0])
        .map(url -> Path.of(URI.create(url.toString())).normalize().toString())
        .toList();
  }

  /** Surefire passes the class path in the manifest of a temporary jar. */
  private static List<String> expanded(Path entry) throws IOException {
    if (!entry.toString().matches(".*/surefirebooter[^/]*\\.jar") || !Files.exists(entry)) {
      return List.of(entry.toString());
    }
    try (JarFile jar = new JarFile(entry.toFile())) {
      Manifest manifest = jar.getManifest();
      List<String> entries = new ArrayList<>();
      for (String url : manifest.getMainAttributes().getValue("Class-Path").split(" +", 0)) {
        entries.add(Path.of(entry.toUri().resolve(url)).normalize().toString());
      }
      return entries;
    }
  }
}
