package dev.edith.runner.junit.probe;

import static java.util.stream.Collectors.toCollection;

import dev.edith.runner.junit.model.Compilation;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.FileObject;
import org.jspecify.annotations.Nullable;

/** Turns a compiler's arguments into a compilation that can be repeated from any folder. */
final class CompilerArguments {
  private static final Set<String> CLASS_PATH = Set.of("-cp", "-classpath", "--class-path");
  private static final Pattern OTHER_PATH =
      Pattern.compile("-[shp]|-(source|processor)path|--(source|processor|module)-path");

  /** {@code files} are given apart from the options where javac is called through its API. */
  static Compilation ofJavac(@Nullable Iterable<?> arguments, @Nullable Iterable<?> files) {
    List<Object> all = new ArrayList<>();
    all.addAll(List.of("-cp", System.getenv().getOrDefault("CLASSPATH", ".")));
    (arguments == null ? List.of() : arguments).forEach(all::add);
    for (Object file : files == null ? List.of() : files) {
      if ("file".equals(((FileObject) file).toUri().getScheme())) {
        all.add(Path.of(((FileObject) file).toUri()));
      }
    }
    return read(all, ".java", List.of());
  }

  /** The Java sources that it reads stay among its options. */
  static Compilation ofKotlin(Object compiler, Object arguments)
      throws IOException, ReflectiveOperationException {
    ClassLoader loader = compiler.getClass().getClassLoader();
    Class<?> converter = loader.loadClass("org.jetbrains.kotlin.compilerRunner.ArgumentUtils");
    List<Object> all = Reflection.list(converter, "convertArgumentsToStringList", arguments);
    for (Object root : Reflection.list(arguments, "getFreeArgs")) {
      all.remove(all.lastIndexOf(root));
      if (new File(root.toString()).exists()) {
        try (Stream<Path> files = Files.walk(Path.of(root.toString()).toAbsolutePath())) {
          files.filter(file -> file.toString().matches(".*\\.(kt|java)")).forEach(all::add);
        }
      }
    }
    List<String> jars = entriesOf(loader);
    return read(
        all, ".kt", jars.isEmpty() ? absolute(System.getProperty("java.class.path")) : jars);
  }

  static List<String> entriesOf(@Nullable ClassLoader loader) {
    return Stream.of(loader instanceof URLClassLoader known ? known.getURLs() : new URL[0])
        .map(url -> Path.of(URI.create(url.toString())).normalize().toString())
        .toList();
  }

  /** The entries of a class path or the like. */
  static List<String> absolute(String paths) {
    return Stream.of(paths.split(":", 0))
        .filter(path -> !path.isEmpty())
        .map(path -> Path.of(path).toAbsolutePath().normalize().toString())
        .collect(toCollection(ArrayList::new));
  }

  private static Compilation read(List<?> arguments, String extension, List<String> kotlin) {
    List<String> options = new ArrayList<>();
    Set<String> sources = new LinkedHashSet<>();
    List<String> classPath = new ArrayList<>();
    String output = "";
    for (Iterator<?> rest = arguments.iterator(); rest.hasNext(); ) {
      String argument = rest.next().toString();
      if (CLASS_PATH.contains(argument) && rest.hasNext()) {
        classPath = absolute(rest.next().toString());
      } else if (argument.startsWith("--class-path=")) {
        classPath = absolute(argument.substring(argument.indexOf('=') + 1));
      } else if (argument.equals("-d") && rest.hasNext()) {
        output = absolute(rest.next().toString()).get(0);
      } else if (OTHER_PATH.matcher(argument).matches() && rest.hasNext()) {
        options.addAll(List.of(argument, String.join(":", absolute(rest.next().toString()))));
      } else if (argument.endsWith(extension) && !argument.startsWith("-")) {
        sources.add(Path.of(argument).toAbsolutePath().normalize().toString());
      } else {
        options.add(argument);
      }
    }
    return new Compilation(options, classPath, sources, output, kotlin);
  }
}
