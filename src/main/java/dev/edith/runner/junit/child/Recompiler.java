package dev.edith.runner.junit.child;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.edith.runner.Unsupported;
import dev.edith.runner.junit.child.SourceCompiler.CompileError;
import dev.edith.runner.junit.model.Compilation;
import dev.edith.runner.junit.model.JavaProject;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Makes the classes that the real build would make of a mutant. It compiles the changed files; for
 * a changed constant also the files that name it, and for a changed declaration all that follow.
 */
final class Recompiler {
  private final Path scratch;
  private final JavaProject project;
  private final ClassFolders folders;
  private final Map<Integer, SourceCompiler> compilers = new HashMap<>();
  private final List<Set<Path>> sources = new ArrayList<>();

  /** The last mutant, which is often asked for again, and its class files. Null is for none. */
  private Map<Path, ByteBuffer> lastSources = Map.of();

  private final Map<Path, byte @Nullable []> classes = new HashMap<>();
  private boolean changedDeclarations;

  Recompiler(JavaProject project, ClassFolders folders, Path scratch) {
    this.scratch = scratch;
    this.project = project;
    this.folders = folders;
    for (Compilation compilation : project.compilations()) {
      sources.add(new HashSet<>(compilation.sources().stream().map(Path::of).toList()));
    }
  }

  /**
   * Compiles unchanged files, and returns the class files of each for which it gets the very bytes
   * that the build got. Where it does not, the build does more than call the compiler.
   */
  Map<String, List<String>> reproduce(List<Path> files) throws IOException, Unsupported {
    Map<String, List<String>> classFiles = new HashMap<>();
    Set<String> different = new HashSet<>();
    for (int step = 0; step < sources.size(); step++) {
      List<Path> own = files.stream().filter(sources.get(step)::contains).toList();
      try {
        Map<Path, Map<Path, byte[]>> output =
            own.isEmpty()
                ? Map.of()
                : compiler(step).compile(isKotlin(step) ? sources.get(step) : own);
        for (Path source : own) {
          Map<Path, byte[]> made = output.getOrDefault(source, Map.of());
          classFiles
              .computeIfAbsent(source.toString(), unused -> new ArrayList<>())
              .addAll(made.keySet().stream().map(Path::toString).toList());
          if (!folders.areOriginal(made)) {
            different.add(source.toString());
          }
        }
      } catch (CompileError e) {
        String first = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
        throw new Unsupported("it cannot compile the unchanged code (" + first + ")");
      }
    }
    classFiles.keySet().removeAll(different);
    return classFiles;
  }

  /**
   * Writes the mutant's classes, and returns the files that it wrote or removed.
   *
   * @param classFiles as {@link #reproduce} returned them
   */
  Set<Path> build(List<Path> changed, Map<String, List<String>> classFiles)
      throws IOException, CompileError, Unsupported {
    Map<Path, ByteBuffer> texts = new HashMap<>();
    for (Path file : changed) {
      if (sources.stream().noneMatch(own -> own.contains(file)) || !Files.isRegularFile(file)) {
        throw new Unsupported(file + " is not a source that the build compiles");
      } else if (!classFiles.containsKey(file.toString())) {
        throw new Unsupported("the build does more to " + file + " than to compile it");
      }
      texts.put(file, ByteBuffer.wrap(Files.readAllBytes(file)));
    }
    // Not before those checks: a changed resource may lie in a folder of the class path.
    folders.restore();
    if (changed.isEmpty()) {
      return Set.of();
    } else if (texts.equals(lastSources)) {
      for (Map.Entry<Path, byte @Nullable []> each : classes.entrySet()) {
        folders.write(each.getKey(), each.getValue());
      }
    } else {
      lastSources = Map.of();
      classes.clear();
      compileAll(changed, classFiles);
      lastSources = texts;
    }
    return classes.keySet();
  }

  private void compileAll(List<Path> changed, Map<String, List<String>> classFiles)
      throws IOException, CompileError, Unsupported {
    Set<String> constants = new HashSet<>();
    forgetListingsIf(changedDeclarations);
    changedDeclarations = false;
    for (int step = 0; step < sources.size(); step++) {
      Set<Path> due = new HashSet<>(changed);
      due.retainAll(sources.get(step));
      due.addAll(dependents(step, constants));
      try {
        for (int done = 0; done < due.size(); due.addAll(dependents(step, constants))) {
          done = due.size();
          compile(step, due, classFiles, constants);
        }
      } catch (CompileError e) {
        if (step >= project.compiledByBuild()) {
          throw new Unsupported("a mutant does not compile in the command, but may in the build");
        }
        throw e;
      }
    }
    for (Compilation each : project.compilations()) {
      if ((changedDeclarations || !constants.isEmpty())
          && changed.stream().map(Path::toString).anyMatch(each.options()::contains)) {
        throw new Unsupported(
            "a mutant changes a Java declaration or constant that Kotlin may use");
      }
    }
  }

  private void compile(
      int step, Set<Path> due, Map<String, List<String>> classFiles, Set<String> constants)
      throws IOException, CompileError, Unsupported {
    Map<Path, Map<Path, byte[]>> output = compiler(step).compile(due);
    Map<Path, byte @Nullable []> made = new HashMap<>();
    for (Path source : due) {
      for (String old : classFiles.getOrDefault(source.toString(), List.of())) {
        if (Path.of(old).startsWith(project.compilations().get(step).output())) {
          made.put(Path.of(old), null);
        }
      }
    }
    for (Map.Entry<Path, Map<Path, byte[]>> each : output.entrySet()) {
      if (sources.get(step).contains(each.getKey())) {
        made.putAll(each.getValue());
      } else if (!folders.areOriginal(each.getValue())) {
        throw new Unsupported("a class that the compiler generates differs from the build's");
      }
    }
    for (Map.Entry<Path, byte @Nullable []> each : made.entrySet()) {
      byte[] original = folders.original(each.getKey());
      if (!Arrays.equals(original, each.getValue()) || classes.containsKey(each.getKey())) {
        classes.put(each.getKey(), each.getValue());
        folders.write(each.getKey(), each.getValue());
        ClassApi before = ClassApi.of(original);
        ClassApi after = ClassApi.of(each.getValue());
        constants.addAll(before.changedConstants(after));
        if (!before.declaresTheSame(after)) {
          requireNoTestClass(each.getKey());
          changedDeclarations = true;
        }
      }
    }
    forgetListingsIf(changedDeclarations);
  }

  /** A new method or tag there may change which tests the command's filters choose. */
  private void requireNoTestClass(Path file) throws Unsupported {
    for (String name : folders.classNames(Set.of(file))) {
      String outermost = name.replaceFirst("\\$.*", "");
      Predicate<String> isIt =
          root -> root.equals(outermost) || root.endsWith(":" + outermost + "]");
      if (project.suites().stream().anyMatch(suite -> suite.roots().stream().anyMatch(isIt))) {
        throw new Unsupported("a mutant changes the declarations of a test class");
      }
    }
  }

  private Collection<Path> dependents(int step, Set<String> constants)
      throws IOException, Unsupported {
    if (!changedDeclarations && constants.isEmpty()) {
      return List.of();
    } else if (!project.compiledAll()) {
      throw new Unsupported(
          "a mutant changes a constant or a declaration, and it cannot make all that may depend on it");
    } else if (changedDeclarations || !String.join("", constants).matches("\\p{ASCII}*")) {
      return sources.get(step);
    }
    List<Path> users = new ArrayList<>();
    for (Path source : sources.get(step)) {
      String text = Files.readString(source, ISO_8859_1);
      if (constants.stream().anyMatch(text::contains)) {
        users.add(source);
      }
    }
    return users;
  }

  private void forgetListingsIf(boolean condition) {
    if (condition) {
      compilers.values().forEach(SourceCompiler::forgetListings);
    }
  }

  private boolean isKotlin(int step) {
    return project.compilations().get(step).isKotlin();
  }

  private SourceCompiler compiler(int step) throws IOException, Unsupported {
    SourceCompiler compiler = compilers.get(step);
    if (compiler == null) {
      Compilation real = project.compilations().get(step);
      compiler =
          real.isKotlin()
              ? new Kotlinc(real, scratch)
              : new Javac(real, project.processes(), scratch);
      compilers.put(step, compiler);
    }
    return compiler;
  }
}
