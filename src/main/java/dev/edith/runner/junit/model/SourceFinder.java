package dev.edith.runner.junit.model;

import static java.nio.file.Files.readAllBytes;
import static java.util.stream.Collectors.groupingBy;

import dev.edith.text.Io;
import dev.edith.text.Utf8;
import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.ClassNode;

/** Finds the source of a class, which knows only the last name of that file. */
public record SourceFinder(Map<String, List<String>> byName) {
  private static final Pattern PACKAGE = Pattern.compile("(?m)^\\W?package\\s+([^\\s;/]+)");

  public static SourceFinder of(Collection<String> sources) {
    return new SourceFinder(sources.stream().collect(groupingBy(path -> new File(path).getName())));
  }

  public String find(String folder, byte[] classFile) {
    ClassNode type = new ClassNode();
    new ClassReader(classFile).accept(type, ClassReader.SKIP_CODE);
    return find(folder, type.name, type.sourceFile);
  }

  /** The one in the class's package that lies nearest to the class's folder, or an empty string. */
  public String find(String folder, String internalName, @Nullable String fileName) {
    String end = "/" + internalName.substring(0, internalName.lastIndexOf('/') + 1) + fileName;
    String set = folder.matches("(?i).*test[^/]*") ? "/src/test/" : "/src/main/";
    return byName.getOrDefault(String.valueOf(fileName), List.of()).stream()
        .max(
            Comparator.comparing((String path) -> path.endsWith(".kt") && place(path).equals(end))
                .thenComparing(path -> path.endsWith(end))
                .thenComparing(path -> Arrays.mismatch(path.split("/", 0), folder.split("/", 0)))
                .thenComparing(path -> path.contains(set))
                .thenComparing(path -> -path.length()))
        .orElse("");
  }

  /** Where a Kotlin file would lie by its package, which its folders need not follow. */
  private static String place(String path) {
    Path file = Path.of(path);

    Matcher found = PACKAGE.matcher(Utf8.decode(Io.get("read " + path, () -> readAllBytes(file))));
    String folders = found.find() ? "/" + found.group(1).replace('.', '/').replace("`", "") : "";
    return folders + "/" + file.getFileName();
  }
}
