package dev.edith.runner.junit.probe;

import static java.util.stream.Collectors.joining;

import dev.edith.runner.junit.model.Compilation;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import javax.tools.FileObject;
import org.jspecify.annotations.Nullable;

/** Turns the arguments of javac into a compilation that can be repeated from any folder. */
final class JavacArguments {
  private static final Set<String> CLASS_PATH = Set.of("-cp", "-classpath", "--class-path");
  private static final Set<String> OTHER_PATHS =
      Set.of(
          "-d",
          "-s",
          "-h",
          "-sourcepath",
          "--source-path",
          "-processorpath",
          "--processor-path",
          "-p",
          "--module-path");

  private JavacArguments() {}

  /** {@code files} are given apart from the options where javac is called through its API. */
  static Compilation read(@Nullable Iterable<?> arguments, @Nullable Iterable<?> files) {
    List<String> options = new ArrayList<>();
    List<String> sources = new ArrayList<>();
    String output = "";
    String classPath = System.getenv().getOrDefault("CLASSPATH", ".");
    for (Iterator<?> rest = (arguments == null ? List.of() : arguments).iterator();
        rest.hasNext(); ) {
      String argument = rest.next().toString();
      if (CLASS_PATH.contains(argument) && rest.hasNext()) {
        classPath = rest.next().toString();
      } else if (argument.startsWith("--class-path=")) {
        classPath = argument.substring(argument.indexOf('=') + 1);
      } else if (OTHER_PATHS.contains(argument) && rest.hasNext()) {
        String value = rest.next().toString();
        output = argument.equals("-d") ? absolute(value) : output;
        options.addAll(List.of(argument, absolute(value)));
      } else if (argument.endsWith(".java") && !argument.startsWith("-")) {
        sources.add(absolute(argument));
      } else {
        options.add(argument);
      }
    }
    options.addAll(List.of("-classpath", absolute(classPath)));
    for (Object file : files == null ? List.of() : files) {
      if ("file".equals(((FileObject) file).toUri().getScheme())) {
        sources.add(Path.of(((FileObject) file).toUri()).normalize().toString());
      }
    }
    return new Compilation(options, sources, output);
  }

  private static String absolute(String paths) {
    return Stream.of(paths.split(File.pathSeparator, 0))
        .filter(path -> !path.isEmpty())
        .map(path -> Path.of(path).toAbsolutePath().normalize().toString())
        .collect(joining(File.pathSeparator));
  }
}
