package dev.edith.runner.junit.fork;

import static java.util.Objects.requireNonNull;

import dev.edith.runner.junit.model.ForkRequest;
import dev.edith.runner.junit.model.ForkRequest.Purpose;
import dev.edith.runner.junit.model.JavaProject;
import dev.edith.runner.junit.model.SourceFinder;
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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The instrumented bytecode of the project's classes and tests. As a transformer, it also sees the
 * system class loader take one of them, which it would keep for the life of the JVM.
 */
final class ProjectClasses implements ClassFileTransformer {
  /** {@code source} is empty unless its lines are measured. */
  record Definition(byte[] bytes, CodeSource origin, String source) {}

  final LineCoverage coverage = new LineCoverage();
  final URL[] searchPath;

  /** In the order of the class path. */
  private final Map<String, CodeSource> folders = new LinkedHashMap<>();

  private final SourceFinder sources;

  /** By the purpose for which each was instrumented, and its name. */
  private final Map<String, Optional<Definition>> unchanged = new ConcurrentHashMap<>();

  private volatile ForkRequest request;
  private volatile boolean bypassed;

  ProjectClasses(JavaProject project, ForkRequest first) throws IOException {
    request = first;
    List<String> entries = project.suites().get(first.setup().suite).jvm().searchPath().toList();
    searchPath = new URL[entries.size()];
    for (int i = 0; i < searchPath.length; i++) {
      searchPath[i] = Path.of(entries.get(i)).toUri().toURL();
      if (project.folders().contains(entries.get(i))) {
        folders.put(entries.get(i), new CodeSource(searchPath[i], (CodeSigner[]) null));
      }
    }
    sources =
        SourceFinder.of(
            Stream.concat(project.sources().stream(), first.measured().stream()).toList());
  }

  void begin(ForkRequest next) {
    request = next;
  }

  boolean wasBypassed() {
    return bypassed;
  }

  Optional<Definition> find(String name) {
    Map<String, Optional<Definition>> cache =
        request.changed().contains(name) ? new HashMap<>() : unchanged;
    String key = request.purpose() + " " + name;
    if (!cache.containsKey(key)) {
      String file = name.replace('.', '/') + ".class";
      FileAccess.quietly(() -> cache.put(key, folderOf(file).map(folder -> read(folder, file))));
    }
    Optional<Definition> found = cache.getOrDefault(key, Optional.empty());
    found.ifPresent(definition -> coverage.loaded(definition.source()));
    // Names that tests make up, as for mocks, must not pile up.
    if (found.isEmpty() && name.indexOf('$') >= 0) {
      cache.remove(key);
    }
    return found;
  }

  @Override
  public byte @Nullable [] transform(
      ClassLoader loader, String name, Class<?> redefined, ProtectionDomain domain, byte[] bytes) {
    if (redefined != null || !FreshLoader.SYSTEM.equals(loader)) {
      return null;
    }
    Optional<String> folder = folderOf(name + ".class");
    if (folder.isEmpty()) {
      return null;
    }
    bypassed = true;
    return define(folder.get(), bytes).bytes();
  }

  private Optional<String> folderOf(String file) {
    return folders.keySet().stream().filter(each -> new File(each, file).isFile()).findFirst();
  }

  private Definition read(String folder, String file) {
    try {
      return define(folder, Files.readAllBytes(Path.of(folder, file)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Definition define(String folder, byte[] original) {
    Purpose purpose = request.purpose();
    String source = purpose == Purpose.TESTS ? "" : sources.find(folder, original);
    if (purpose == Purpose.COVERAGE && !request.measured().contains(source)) {
      source = "";
    }
    byte[] bytes = new Instrumenter(coverage, purpose, source).instrument(original);
    return new Definition(bytes, requireNonNull(folders.get(folder)), source);
  }
}
