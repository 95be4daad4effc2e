package dev.edith.runner.junit.child;

import dev.edith.runner.Unsupported;
import dev.edith.runner.junit.model.Compilation;
import dev.edith.runner.junit.probe.Reflection;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;

/** The build's javac, with its plug-ins and annotation processors. */
final class Javac implements SourceCompiler {
  private final JavaCompiler compiler;
  private final StandardJavaFileManager disk;
  private final CachingFileManager files;
  private final List<String> options = new ArrayList<>();

  Javac(Compilation compilation, boolean processes, Path scratch) throws IOException {
    compiler = ToolProvider.getSystemJavaCompiler();
    if (compiler == null) {
      throw new Unsupported("the build's Java has no compiler");
    }
    disk = compiler.getStandardFileManager(null, null, null);
    List<String> given = new ArrayList<>(compilation.options());
    // Gradle gives javac all the sources, and so leaves their classes off the class path.
    String classPath = compilation.output() + ":" + String.join(":", compilation.classPath());
    given.addAll(List.of("-d", compilation.output(), "-classpath", classPath.replaceAll(":$", "")));
    try {
      // This task never runs. It hands the file manager its options, once for all.
      Object task = compiler.getTask(null, disk, null, given, null, null);
      // With --release, javac wraps the file manager in one that reads that release's API from
      // ct.sym. Opening that archive costs more than a compilation, so the wrapper is kept.
      Object wrapper =
          Reflection.call(Reflection.call(task, "getContext"), "get", JavaFileManager.class);
      files = new CachingFileManager((JavaFileManager) wrapper);
    } catch (ReflectiveOperationException | IllegalArgumentException e) {
      throw new Unsupported("it cannot call javac as the build does (" + e.getMessage() + ")");
    }
    Path generated = Files.createDirectories(scratch.resolve("generated"));
    disk.setLocationFromPaths(StandardLocation.SOURCE_OUTPUT, List.of(generated));
    for (int i = 0; i < given.size(); i++) {
      String option = given.get(i);
      String[] parts = option.startsWith("--") ? option.split("=", 2) : new String[] {option};
      if (parts[0].equals("--release")) {
        String release = parts.length > 1 ? parts[1] : given.get(++i);
        options.addAll(List.of("-source", release, "-target", release));
      } else if (disk.isSupportedOption(parts[0]) >= 0 && !parts[0].equals("-encoding")) {
        i += parts.length > 1 ? 0 : disk.isSupportedOption(parts[0]);
      } else {
        options.add(option);
      }
    }
    if (!processes) {
      options.removeIf(option -> option.startsWith("-proc:"));
      options.add("-proc:none");
    }
    // Maven asks for the slower of two tables of names.
    options.removeIf(option -> option.startsWith("-XDuseUnsharedTable"));
    options.add("-Xlint:-options,-processing");
  }

  @Override
  public List<ClassFile> compile(Set<String> sources) throws CompileError {
    StringWriter messages = new StringWriter();
    files.output.clear();
    try {
      var units = disk.getJavaFileObjectsFromStrings(sources);
      if (compiler.getTask(messages, files, null, options, null, units).call()) {
        return List.copyOf(files.output);
      }
    } catch (RuntimeException e) {
      throw new Unsupported("javac crashed (" + e + ")");
    }
    if (messages.toString().contains("\tat ")) {
      throw new Unsupported("javac crashed");
    }
    throw new CompileError(messages.toString());
  }

  @Override
  public void forgetListings() {
    files.forgetListings();
  }
}
