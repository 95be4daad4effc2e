package dev.edith.runner.junit.child;

import static dev.edith.runner.junit.model.ClassApi.withoutVariableNames;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.toCollection;

import dev.edith.runner.Unsupported;
import dev.edith.runner.junit.child.SourceCompiler.ClassFile;
import dev.edith.runner.junit.child.SourceCompiler.CompileError;
import dev.edith.runner.junit.model.ClassApi;
import dev.edith.runner.junit.model.Compilation;
import dev.edith.runner.junit.model.JavaProject;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Makes the classes that the real build would make of a mutant. It compiles the changed files, the
 * users of a changed constant or inline function, and for a changed declaration all that follow.
 */
final class Recompiler {
  private static final int RECENT_MUTANTS = 16;

  private final JavaProject project;
  private final ClassFolders folders;
  private final Map<String, List<String>> classFiles;
  private final Path scratch;
  private final IdentityHashMap<Compilation, SourceCompiler> compilers = new IdentityHashMap<>();

  /** The class files of the last mutants by their sources, as a kill asks for its mutant again. */
  private final Map<Map<String, ByteBuffer>, Map<Path, byte @Nullable []>> recent =
      new LinkedHashMap<>();

  /** A mutant's class files that differ from the baseline's. Null is for one that has gone. */
  private final Map<Path, byte @Nullable []> classes = new HashMap<>();

  private final Set<String> changedConstants = new HashSet<>();
  private final Set<String> inliners = new HashSet<>();
  private boolean changedDeclarations;

  /** {@code classFiles} must hold what {@link #reproduce} has returned, before the first mutant. */
  Recompiler(
      JavaProject project,
      ClassFolders folders,
      Map<String, List<String>> classFiles,
      Path scratch) {
    this.project = project;
    this.folders = folders;
    this.classFiles = classFiles;
    this.scratch = scratch;
  }

  /**
   * Compiles unchanged files, and returns the class files of each for which it gets the code that
   * the build got. Where it does not, the build does more than call the compiler.
   */
  Map<String, List<String>> reproduce(Set<String> files) throws IOException, CompileError {
    Map<String, List<String>> reproduced = new HashMap<>();
    files.forEach(source -> reproduced.put(source, new ArrayList<>()));
    for (Compilation step : project.compilations()) {
      Set<String> own = within(step, files);
      if (!own.isEmpty()) {
        for (ClassFile made : compiler(step).compile(step.isKotlin() ? step.sources() : own)) {
          byte[] built = folders.original(made.path());
          if (built == null
              || !Arrays.equals(withoutVariableNames(made.bytes()), withoutVariableNames(built))) {
            reproduced.remove(made.source());
          } else if (reproduced.containsKey(made.source())) {
            reproduced.get(made.source()).add(made.path().toString());
          }
        }
      }
    }
    return reproduced;
  }

  /** Writes the mutant's classes, unless the real build has, and returns the files that differ. */
  Set<Path> build(Set<String> changed) throws IOException, CompileError {
    for (String file : changed) {
      if (!isSource(file)) {
        throw new Unsupported(file + " is not a source that the build compiles");
      }
    }
    if (project.compilations().isEmpty()) {
      return folders.differing();
    }
    Map<String, ByteBuffer> texts = new HashMap<>();
    for (String file : changed) {
      if (!classFiles.containsKey(file)) {
        throw new Unsupported("the build does more to " + file + " than to compile it");
      }
      texts.put(file, ByteBuffer.wrap(Files.readAllBytes(Path.of(file))));
    }
    // Not before those checks: a changed resource may lie in a folder of the class path.
    folders.restore();
    if (changed.isEmpty()) {
      return Set.of();
    }
    Map<Path, byte @Nullable []> known = recent.get(texts);
    if (known != null) {
      for (Map.Entry<Path, byte @Nullable []> each : known.entrySet()) {
        folders.write(each.getKey(), each.getValue());
      }
      return known.keySet();
    }
    compileAll(changed);
    recent.put(texts, new HashMap<>(classes));
    if (recent.size() > RECENT_MUTANTS) {
      recent.remove(recent.keySet().iterator().next());
    }
    return classes.keySet();
  }

  /** Also where the real build runs, a change to any other file may alter how the tests start. */
  private boolean isSource(String file) {
    return project.compilations().isEmpty()
        ? file.matches(".*\\.(java|kt|scala|groovy)")
        : project.sources().contains(file) && Files.isRegularFile(Path.of(file));
  }

  private void compileAll(Set<String> changed) throws IOException, CompileError {
    forgetListingsIfChanged();
    classes.clear();
    changedConstants.clear();
    inliners.clear();
    changedDeclarations = false;
    for (Compilation step : project.compilations()) {
      Set<String> due = within(step, changed);
      due.addAll(dependents(step));
      try {
        for (int done = 0; done < due.size(); due.addAll(dependents(step))) {
          done = due.size();
          compile(step, due);
        }
      } catch (CompileError e) {
        if (project.compilations().indexOf(step) >= project.compiledByBuild()) {
          throw new Unsupported("a mutant does not compile in the command, but may in the build");
        }
        throw e;
      }
    }
    if ((changedDeclarations || !changedConstants.isEmpty())
        && project.compilations().stream()
            .anyMatch(it -> !Collections.disjoint(changed, it.options()))) {
      throw new Unsupported("a mutant changes a Java declaration or constant that Kotlin may use");
    }
  }

  private void compile(Compilation step, Set<String> due) throws IOException, CompileError {
    Map<Path, byte @Nullable []> made = new HashMap<>();
    for (String source : due) {
      classFiles.getOrDefault(source, List.of()).forEach(old -> made.put(Path.of(old), null));
    }
    made.keySet().removeIf(old -> !old.startsWith(step.output()));
    for (ClassFile each : compiler(step).compile(due)) {
      if (step.sources().contains(each.source())) {
        made.put(each.path(), each.bytes());
      } else if (!Arrays.equals(each.bytes(), folders.original(each.path()))) {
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
        changedConstants.addAll(before.changedConstants(after));
        if (!Arrays.equals(before.declarations(), after.declarations())) {
          requireNoTestClass(each.getKey());
          changedDeclarations = true;
        } else if (!Arrays.equals(before.inlined(), after.inlined())) {
          inliners.addAll(folders.sourcesMentioning(each.getKey()));
        }
      }
    }
    forgetListingsIfChanged();
  }

  /** A new method or tag there may change which tests the command's filters choose. */
  private void requireNoTestClass(Path file) {
    for (String name : folders.classNames(Set.of(file))) {
      String outermost = name.replaceFirst("\\$.*", "");
      Predicate<String> isIt =
          root -> root.equals(outermost) || root.endsWith(":" + outermost + "]");
      if (project.suites().stream().anyMatch(suite -> suite.roots().stream().anyMatch(isIt))) {
        throw new Unsupported("a mutant changes the declarations of a test class");
      }
    }
  }

  private Set<String> dependents(Compilation step) throws IOException {
    if (!changedDeclarations && changedConstants.isEmpty() && inliners.isEmpty()) {
      return Set.of();
    } else if (!project.compiledAll()) {
      throw new Unsupported(
          "a mutant changes a constant or a declaration, and it cannot make all that may depend on it");
    } else if (changedDeclarations || !String.join("", changedConstants).matches("\\p{ASCII}*")) {
      return step.sources();
    }
    Set<String> users = within(step, inliners);
    for (String source : step.sources()) {
      if (changedConstants.stream()
          .anyMatch(Files.readString(Path.of(source), ISO_8859_1)::contains)) {
        users.add(source);
      }
    }
    return users;
  }

  private void forgetListingsIfChanged() {
    if (changedDeclarations) {
      compilers.values().forEach(SourceCompiler::forgetListings);
    }
  }

  private static Set<String> within(Compilation step, Set<String> files) {
    return files.stream().filter(step.sources()::contains).collect(toCollection(HashSet::new));
  }

  private SourceCompiler compiler(Compilation step) throws IOException {
    if (!compilers.containsKey(step)) {
      compilers.put(
          step,
          step.isKotlin()
              ? new Kotlinc(step, scratch)
              : new Javac(step, project.processes(), scratch));
    }
    return compilers.get(step);
  }
}
