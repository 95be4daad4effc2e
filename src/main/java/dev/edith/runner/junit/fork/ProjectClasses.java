package dev.edith.runner.junit.fork;

import dev.edith.runner.junit.boot.Callbacks;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.instrument.ClassFileTransformer;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSigner;
import java.security.CodeSource;
import java.security.ProtectionDomain;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The instrumented bytecode of the project's classes and tests. As a transformer, it also sees the
 * system class loader take one of them, which it would keep for the life of the JVM.
 */
final class ProjectClasses implements ClassFileTransformer {
  record Definition(byte[] bytes, CodeSource origin, String source) {}

  private static final String BOOT = Callbacks.class.getPackageName() + ".";

  private final List<String> folders;
  private final Map<String, URL> urls = new HashMap<>();
  private final Instrumenter instrumenter;
  private final Map<String, Optional<Definition>> unchanged = new ConcurrentHashMap<>();
  private final Set<String> loadedSources = ConcurrentHashMap.newKeySet();
  private volatile Set<String> changed = Set.of();
  private volatile boolean bypassed;

  /** The folders are in the order of the class path. */
  ProjectClasses(List<String> folders, Instrumenter instrumenter) throws IOException {
    this.folders = folders;
    this.instrumenter = instrumenter;
    for (String folder : folders) {
      urls.put(folder, Path.of(folder).toUri().toURL());
    }
  }

  /** Starts a run, with the binary names of the classes that must be read anew. */
  void setChanged(Set<String> names) {
    changed = names;
    loadedSources.clear();
  }

  boolean wasBypassed() {
    return bypassed;
  }

  /** The source of each class that has been found in this run, or an empty string for it. */
  Set<String> loadedSources() {
    return loadedSources;
  }

  Optional<Definition> find(String name) {
    Map<String, Optional<Definition>> cache = changed.contains(name) ? new HashMap<>() : unchanged;
    if (!cache.containsKey(name)) {
      FileAccess.quietly(() -> cache.put(name, read(name)));
    }
    Optional<Definition> found = cache.getOrDefault(name, Optional.empty());
    found.ifPresent(definition -> loadedSources.add(definition.source()));
    // Names that tests make up, as for mocks, must not pile up.
    if (found.isEmpty() && name.indexOf('$') >= 0) {
      cache.remove(name);
    }
    return found;
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] bytes) {
    if (redefined != null
        || name == null
        || name.startsWith("java/")
        || !ClassLoader.getSystemClassLoader().equals(loader)) {
      return null;
    }
    for (String folder : folders) {
      if (new File(folder, name + ".class").isFile()) {
        bypassed = true;
        return instrumenter.instrument(folder, bytes).bytes();
      }
    }
    return null;
  }

  private Optional<Definition> read(String name) {
    for (String folder : name.startsWith(BOOT) ? List.<String>of() : folders) {
      File file = new File(folder, name.replace('.', '/') + ".class");
      if (file.isFile()) {
        try {
          Instrumenter.Result result =
              instrumenter.instrument(folder, Files.readAllBytes(file.toPath()));
          CodeSource origin = new CodeSource(urls.get(folder), (CodeSigner[]) null);
          return Optional.of(new Definition(result.bytes(), origin, result.source()));
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
    }
    return Optional.empty();
  }
}
