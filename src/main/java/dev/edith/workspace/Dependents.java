package dev.edith.workspace;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.edith.change.Incoming;
import dev.edith.change.TreePath;
import dev.edith.text.Io;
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
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;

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

  /** For the name of each file that can be inlined or is included, the sources that mention it. */
  private final Map<String, List<TreePath>> mentions = new HashMap<>();

  Dependents(List<Incoming> files) {
    files.stream()
        .filter(file -> INLINED.contains(PathUtils.getExtension(file.path())))
        .forEach(file -> mentions.put(nameOf(file.path()), new ArrayList<>()));
    for (Incoming file : files) {
      String extension = PathUtils.getExtension(file.path());
      if (INLINED.contains(extension) || COMPILED_ONLY.contains(extension)) {
        String text =
            Io.get("read " + file.path(), () -> Files.readString(file.origin(), ISO_8859_1));
        Stream<String> included = INCLUDE.matcher(text).results().map(found -> found.group(1));
        Stream<String> named = Stream.of(text.split("\\W+")).filter(mentions::containsKey);
        TreePath source = TreePath.of(file.path().toString());
        for (String name : Stream.concat(included, named).distinct().toList()) {
          mentions.computeIfAbsent(name, unused -> new ArrayList<>()).add(source);
        }
      }
    }
  }

  Set<TreePath> of(Collection<TreePath> changed) {
    Set<TreePath> found = new HashSet<>();
    Deque<TreePath> open = new ArrayDeque<>(changed);
    for (TreePath next; (next = open.poll()) != null; ) {
      List<TreePath> users = mentions.getOrDefault(nameOf(Path.of(next.name())), List.of());
      users.stream().filter(found::add).forEach(open::add);
    }
    return found;
  }

  /** How sources call a file: one that can be inlined goes by the first word of its name. */
  private static String nameOf(Path file) {
    String name = String.valueOf(file.getFileName());
    return INLINED.contains(PathUtils.getExtension(file))
        ? name.replaceFirst("(?s)^\\W*(\\w*).*", "$1")
        : name;
  }
}
