package dev.edith.workspace;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.edith.change.TreePath;
import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;
import org.jspecify.annotations.Nullable;

/**
 * Finds the sources that have a part of another compiled into them: a constant on the JVM, or a
 * header in C. A build that goes by dates alone would leave them stale. It errs on the safe side,
 * by taking every source that mentions the name of a changed one, or of one that does.
 */
final class Dependents {
  private static final Set<String> INLINED =
      Set.of("java", "kt", "scala", "groovy", "h", "hh", "hpp", "hxx", "inc", "inl");
  private static final Set<String> COMPILED_ONLY = Set.of("c", "cc", "cpp", "cxx", "m", "mm");

  private static final Pattern INCLUDE =
      Pattern.compile("#\\s*include\\s*[\"<](?:[^\"<>\\n]*/)?([^\"<>/\\n]+)");

  private final Path root;
  private final List<Path> sources;

  /** For the name of each file that can be inlined, the sources that mention it. */
  private @Nullable Map<String, List<Path>> mentions;

  Dependents(Path root, List<Path> files) {
    this.root = root;
    sources =
        files.stream()
            .filter(file -> isInlined(file) || COMPILED_ONLY.contains(extension(file)))
            .toList();
  }

  Set<TreePath> of(Collection<TreePath> changed) {
    Set<Path> found = new HashSet<>();
    Deque<Path> open = new ArrayDeque<>();
    changed.forEach(path -> open.add(path.under(root)));
    for (Path next; (next = open.poll()) != null; ) {
      String name = isInlined(next) ? stem(next) : String.valueOf(next.getFileName());
      mentions().getOrDefault(name, List.of()).stream().filter(found::add).forEach(open::add);
    }
    return found.stream()
        .map(file -> TreePath.of(root.relativize(file).toString()))
        .collect(Collectors.toSet());
  }

  private Map<String, List<Path>> mentions() {
    if (mentions == null) {
      Map<String, List<Path>> all = new HashMap<>();
      sources.stream()
          .filter(Dependents::isInlined)
          .forEach(file -> all.put(stem(file), new ArrayList<>()));
      for (Path source : sources) {
        try {
          String text = Files.readString(source, ISO_8859_1);
          INCLUDE
              .matcher(text)
              .results()
              .forEach(
                  file ->
                      all.computeIfAbsent(file.group(1), unused -> new ArrayList<>()).add(source));
          Stream.of(text.split("\\W+"))
              .distinct()
              .map(all::get)
              .filter(Objects::nonNull)
              .forEach(users -> users.add(source));
        } catch (IOException e) {
          throw Problem.io("read " + root.relativize(source), e);
        }
      }
      mentions = all;
    }
    return mentions;
  }

  private static boolean isInlined(Path file) {
    return INLINED.contains(extension(file));
  }

  private static String extension(Path file) {
    return PathUtils.getExtension(file);
  }

  /** The first word of its name. */
  private static String stem(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("(?s)^\\W*(\\w*).*", "$1");
  }
}
