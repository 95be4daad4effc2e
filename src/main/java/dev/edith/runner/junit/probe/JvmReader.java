package dev.edith.runner.junit.probe;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.edith.runner.junit.model.Jvm;
import dev.edith.runner.junit.model.JvmLog;
import java.io.File;
import java.io.IOException;
import java.lang.instrument.ClassFileTransformer;
import java.lang.management.ManagementFactory;
import java.net.URL;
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
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Describes this JVM. Make it at start-up, before a launcher rewrites the system properties. */
final class JvmReader implements ClassFileTransformer {
  /** The variables by which edith numbers its jobs begin like this. */
  private static final String JOB = "EDITH_JOB_";

  /** The probe, agents that only measure or debug, and what names the real command's main class. */
  private static final Pattern LEFT_OUT =
      Pattern.compile(
          "-Xbootclasspath/a:.*/boot\\.jar|-javaagent:.*(jacoco|/boot\\.jar=dev\\.edith).*"
              + "|-agentlib:jdwp.*|-Djdk\\.module\\.main.*"
              + "|-Djava\\.security\\.manager=worker\\.org\\.gradle\\..*");

  private final Map<Object, Object> atStart = new HashMap<>(System.getProperties());
  private final String home = System.getProperty("java.home");

  /** As they were before the project's first class was loaded: what it sets, it must set again. */
  private volatile @Nullable Map<Object, Object> beforeProject;

  @Override
  public byte @Nullable [] transform(
      ClassLoader loader, String name, Class<?> redefined, ProtectionDomain domain, byte[] bytes) {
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

  JvmLog emptyLog() {
    List<Long> processes =
        Stream.iterate(ProcessHandle.current(), Objects::nonNull, it -> it.parent().orElse(null))
            .map(ProcessHandle::pid)
            .toList();
    return new JvmLog(processes, job(), home, options(), new ArrayList<>());
  }

  /** A daemon takes on the environment of each client that it serves. */
  static String job() {
    Stream<String> names = System.getenv().keySet().stream();
    return names.filter(name -> name.startsWith(JOB)).sorted().toList().toString();
  }

  /** The system properties that the build tool has set. */
  Map<String, String> properties() {
    Map<String, String> properties = new HashMap<>();
    for (var each : requireNonNullElse(beforeProject, System.getProperties()).entrySet()) {
      if (!each.getValue().equals(atStart.get(each.getKey()))) {
        properties.put(each.getKey().toString(), each.getValue().toString());
      }
    }
    return properties;
  }

  /** How to start a JVM like this one, but without the probe. */
  Jvm withoutProbe(boolean assertions) throws IOException, IllegalAccessException {
    hideProbe();
    Map<String, String> environment = new HashMap<>(System.getenv());
    environment.keySet().removeIf(name -> name.startsWith(JOB) || name.equals("EDITH_WORKER"));
    List<String> options = options();
    // The JVM will take these from its environment again.
    for (String name : Jvm.OPTION_VARIABLES) {
      Stream.of(environment.getOrDefault(name, "").split("\\s+", 0)).forEach(options::remove);
    }
    if (assertions) {
      options.add(0, "-ea");
    }
    return new Jvm(
        home, options, classPath(), Path.of("").toAbsolutePath().toString(), environment);
  }

  /** A JVM that a test starts would announce the variable on its standard error. */
  private static void hideProbe() throws IllegalAccessException {
    @SuppressWarnings("unchecked") // It is the map of which System.getenv() is a view.
    var environment = (Map<String, String>) requireNonNull(Reflection.field(System.getenv(), "m"));
    String own = environment.remove(Probe.SAVED_VARIABLE);
    environment.compute(Probe.VARIABLE, (name, value) -> own);
  }

  private static List<String> options() {
    List<String> all = new ArrayList<>(ManagementFactory.getRuntimeMXBean().getInputArguments());
    all.removeIf(LEFT_OUT.asMatchPredicate());
    return all;
  }

  private List<String> classPath() throws IOException {
    Set<String> entries = new LinkedHashSet<>();
    // Gradle adds the tests' class path to the system class loader later, and says so here.
    String key = "java.class.path";
    String paths = atStart.getOrDefault(key, "") + ":" + System.getProperty(key, "");
    for (String entry : CompilerArguments.absolute(paths)) {
      if (entry.matches(".*/surefirebooter[^/]*\\.jar") && new File(entry).exists()) {
        // Surefire passes the class path in the manifest of a temporary jar.
        try (JarFile jar = new JarFile(entry)) {
          String urls = jar.getManifest().getMainAttributes().getValue("Class-Path");
          for (String url : urls.split(" +", 0)) {
            entries.add(Path.of(Path.of(entry).toUri().resolve(url)).normalize().toString());
          }
        }
      } else {
        entries.add(entry);
      }
    }
    // JUnit's console launcher has a class loader for its own --class-path.
    entries.addAll(CompilerArguments.entriesOf(Thread.currentThread().getContextClassLoader()));
    return new ArrayList<>(entries);
  }
}
