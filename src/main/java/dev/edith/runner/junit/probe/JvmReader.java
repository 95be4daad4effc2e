package dev.edith.runner.junit.probe;

import dev.edith.runner.junit.model.Jvm;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.stream.Stream;

/** Describes this JVM. Make it at start-up, before a launcher rewrites the system properties. */
final class JvmReader {
  private final Map<Object, Object> atStart = new HashMap<>(System.getProperties());

  /** {@code anchor} is a class of the test framework, or any class outside a test JVM. */
  Jvm read(Class<?> anchor) throws IOException {
    Map<String, String> properties = new HashMap<>();
    for (String name : System.getProperties().stringPropertyNames()) {
      if (!System.getProperty(name).equals(atStart.get(name))) {
        properties.put(name, System.getProperty(name));
      }
    }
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
    if (Thread.currentThread().getContextClassLoader() instanceof URLClassLoader loader) {
      for (URL url : loader.getURLs()) {
        entries.add(Path.of(URI.create(url.toString())).normalize().toString());
      }
    }
    return List.copyOf(entries);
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
