package dev.edith.runner.junit.child;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.edith.runner.Unsupported;
import dev.edith.runner.junit.model.Compilation;
import dev.edith.runner.junit.model.SourceFinder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.ClassNode;

/** The project's own Kotlin compiler, which stays loaded. */
final class Kotlinc implements SourceCompiler {
  private static final Map<List<String>, ClassLoader> LOADERS = new HashMap<>();

  static {
    // It then keeps its environment, with the indexes of the jars, between calls.
    System.setProperty("kotlin.environment.keepalive", "true");
  }

  private final Compilation compilation;
  private final Path folder;
  private final SourceFinder finder;

  /** The sources that have compiled without the others. */
  private final Set<Path> selfContained = new HashSet<>();

  Kotlinc(Compilation compilation, Path scratch) {
    this.compilation = compilation;
    folder = scratch.resolve("kotlin-classes");
    finder = SourceFinder.of(compilation.sources());
  }

  /**
   * The other sources' classes then count as another module, across which Kotlin allows neither
   * smart casts nor heirs of sealed types. So an error may need them all.
   */
  @Override
  public Map<Path, Map<Path, byte[]>> compile(Collection<Path> sources)
      throws IOException, CompileError, Unsupported {
    if (sources.size() < compilation.sources().size()) {
      try {
        Map<Path, Map<Path, byte[]>> made = run(sources.stream().map(Path::toString).toList());
        selfContained.addAll(sources.size() == 1 ? sources : List.of());
        return made;
      } catch (CompileError e) {
        if (selfContained.containsAll(sources) && !String.valueOf(e).contains("module")) {
          throw e;
        }
      }
    }
    return run(compilation.sources());
  }

  private Map<Path, Map<Path, byte[]>> run(List<String> sources)
      throws IOException, CompileError, Unsupported {
    List<String> classPath = new ArrayList<>(compilation.classPath());
    List<String> arguments = new ArrayList<>(compilation.options());
    classPath.remove(compilation.output());
    if (sources.size() < compilation.sources().size()) {
      classPath.add(0, compilation.output());
      arguments.add("-Xfriend-paths=" + compilation.output());
    }
    arguments.addAll(List.of("-classpath", String.join(":", classPath), "-d", folder.toString()));
    arguments.addAll(sources);
    ByteArrayOutputStream messages = new ByteArrayOutputStream();
    String result = call(new PrintStream(messages, true, UTF_8), arguments);
    Map<Path, Map<Path, byte[]>> made = takeOutput();
    return switch (result) {
      case "OK" -> made;
      case "COMPILATION_ERROR" -> throw new CompileError(messages.toString(UTF_8));
      default -> throw new Unsupported("the Kotlin compiler crashed");
    };
  }

  private String call(PrintStream messages, List<String> arguments)
      throws IOException, Unsupported {
    List<URL> urls = new ArrayList<>();
    for (String entry : compilation.kotlinCompiler()) {
      urls.add(Path.of(entry).toUri().toURL());
    }
    ClassLoader loader =
        LOADERS.computeIfAbsent(
            compilation.kotlinCompiler(),
            key ->
                new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader()));
    try {
      Class<?> type = loader.loadClass("org.jetbrains.kotlin.cli.jvm.K2JVMCompiler");
      return String.valueOf(
          type.getMethod("exec", PrintStream.class, String[].class)
              .invoke(
                  type.getConstructor().newInstance(), messages, arguments.toArray(String[]::new)));
    } catch (ReflectiveOperationException | LinkageError e) {
      throw new Unsupported("it cannot call the Kotlin compiler as the build does (" + e + ")");
    }
  }

  private Map<Path, Map<Path, byte[]>> takeOutput() throws IOException {
    Map<String, byte[]> classes = new HashMap<>();
    try (Stream<Path> files = Files.walk(Files.createDirectories(folder))) {
      for (Path file : files.filter(each -> each.toString().endsWith(".class")).toList()) {
        classes.put(folder.relativize(file).toString(), Files.readAllBytes(file));
        Files.delete(file);
      }
    }
    Map<Path, Map<Path, byte[]>> made = new HashMap<>();
    classes.forEach(
        (name, bytes) -> {
          // A class that comes of inlining names the inline function's file as its source.
          ClassNode outer = new ClassNode();
          new ClassReader(classes.getOrDefault(name.replaceFirst("\\$.*", ".class"), bytes))
              .accept(outer, ClassReader.SKIP_CODE);
          Path source = Path.of(finder.find(compilation.output(), outer.name, outer.sourceFile));
          made.computeIfAbsent(source, unused -> new HashMap<>())
              .put(Path.of(compilation.output(), name), bytes);
        });
    return made;
  }
}
