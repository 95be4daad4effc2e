package dev.edith.runner.junit.child;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.edith.runner.Unsupported;
import dev.edith.runner.junit.model.Compilation;
import dev.edith.runner.junit.model.SourceFinder;
import dev.edith.runner.junit.probe.Reflection;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.io.FileUtils;

/** The project's own Kotlin compiler, which stays loaded. */
final class Kotlinc implements SourceCompiler {
  private static final Map<List<String>, ClassLoader> LOADERS = new HashMap<>();

  private final Compilation compilation;
  private final File folder;
  private final SourceFinder finder;
  private final ClassLoader loader;

  /** The sources that have compiled without the others. */
  private final Set<String> selfContained = new HashSet<>();

  Kotlinc(Compilation compilation, Path scratch) throws IOException {
    this.compilation = compilation;
    folder = Files.createDirectories(scratch.resolve("kotlin-classes")).toFile();
    finder = SourceFinder.of(compilation.sources());
    List<String> jars = compilation.kotlinCompiler();
    URL[] urls = FileUtils.toURLs(jars.stream().map(File::new).toArray(File[]::new));
    ClassLoader jdk = ClassLoader.getPlatformClassLoader();
    loader = LOADERS.computeIfAbsent(jars, unused -> new URLClassLoader(urls, jdk));
    // It then keeps its environment, with the indexes of the jars, between calls.
    System.setProperty("kotlin.environment.keepalive", "true");
  }

  /**
   * The other sources' classes then count as another module, across which Kotlin allows neither
   * smart casts nor heirs of sealed types. So an error may need them all.
   */
  @Override
  public List<ClassFile> compile(Set<String> sources) throws IOException, CompileError {
    if (sources.size() < compilation.sources().size()) {
      try {
        List<ClassFile> made = run(sources);
        selfContained.addAll(sources.size() == 1 ? sources : List.of());
        return made;
      } catch (CompileError e) {
        if (selfContained.containsAll(sources) && !e.messages.contains("module")) {
          throw e;
        }
      }
    }
    return run(compilation.sources());
  }

  private List<ClassFile> run(Set<String> sources) throws IOException, CompileError {
    List<String> classPath = new ArrayList<>(compilation.classPath());
    List<String> arguments = new ArrayList<>(compilation.options());
    classPath.remove(compilation.output());
    if (sources.size() < compilation.sources().size()) {
      classPath.add(0, compilation.output());
      arguments.add("-Xfriend-paths=" + compilation.output());
    }
    arguments.addAll(List.of("-classpath", String.join(":", classPath), "-d", folder.getPath()));
    arguments.addAll(sources);
    FileUtils.cleanDirectory(folder);
    ByteArrayOutputStream messages = new ByteArrayOutputStream();
    try {
      Class<?> type = loader.loadClass("org.jetbrains.kotlin.cli.jvm.K2JVMCompiler");
      Object compiler = type.getConstructor().newInstance();
      PrintStream out = new PrintStream(messages, true, UTF_8);
      Object result = Reflection.call(compiler, "exec", out, arguments.toArray(String[]::new));
      return switch (result.toString()) {
        case "OK" -> output();
        case "COMPILATION_ERROR" -> throw new CompileError(messages.toString(UTF_8));
        default -> throw new Unsupported("the Kotlin compiler crashed");
      };
    } catch (ReflectiveOperationException | LinkageError e) {
      throw new Unsupported("it cannot call the Kotlin compiler as the build does (" + e + ")");
    }
  }

  private List<ClassFile> output() throws IOException {
    List<ClassFile> made = new ArrayList<>();
    for (File file : FileUtils.listFiles(folder, new String[] {"class"}, true)) {
      String name = folder.toPath().relativize(file.toPath()).toString();
      // A class that comes of inlining names the inline function's file as its source.
      File outer = new File(folder, name.replaceFirst("\\$.*", ".class"));
      byte[] named = FileUtils.readFileToByteArray(outer.exists() ? outer : file);
      String source = finder.find(compilation.output(), named);
      Path path = Path.of(compilation.output(), name);
      made.add(new ClassFile(source, path, FileUtils.readFileToByteArray(file)));
    }
    return made;
  }
}
