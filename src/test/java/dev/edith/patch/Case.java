package dev.edith.patch;

import static dev.edith.testing.Folder.unchecked;

import dev.edith.change.Entry;
import dev.edith.change.MemoryTree;
import dev.edith.change.TreePath;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * A patch with the files before and after it, read from a file of cases.
 *
 * <p>A case starts with {@code ### name}. Its parts start with {@code >>> file PATH}, {@code >>>
 * patch}, {@code >>> gives PATH}, {@code >>> deletes PATH}, {@code >>> refused KIND}, {@code >>>
 * says} (lines of the log, the warnings or the refusal) and {@code >>> commit}. A path may be
 * followed by an octal mode or {@code link}. ␍ is a CR, ␠ a space, ␛ a BOM, ␀ a NUL and ␦ a byte
 * that is not UTF-8; ␄ ends a text without a newline.
 */
public record Case(String name, Map<String, String> parts) {
  private static final List<String> FILES =
      List.of("common", "lp1", "xgit", "envelope", "unified", "search-replace");

  public static Stream<Case> all() {
    return FILES.stream().flatMap(Case::in);
  }

  public String patch() {
    return parts.get("patch");
  }

  public MemoryTree before() {
    return new MemoryTree(entries("file "));
  }

  Map<TreePath, Entry> after() {
    var after = entries("file ");
    after.keySet().removeAll(entries("deletes ").keySet());
    after.putAll(entries("gives "));
    return after;
  }

  Optional<Problem.Kind> refusal() {
    return Stream.of(Problem.Kind.values())
        .filter(k -> parts.containsKey("refused " + k))
        .findAny();
  }

  @Override
  public String toString() {
    return name;
  }

  private Map<TreePath, Entry> entries(String label) {
    var entries = new TreeMap<TreePath, Entry>();
    parts.forEach(
        (key, text) -> {
          if (key.startsWith(label)) {
            String[] words = (key + " 644").split(" ");
            entries.put(
                TreePath.of(spelled(words[1])),
                words[2].equals("link")
                    ? new Entry.Link(text.strip())
                    : new Entry.File(Utf8.encode(text), Integer.parseInt(words[2], 8)));
          }
        });
    return entries;
  }

  private static Stream<Case> in(String file) {
    byte[] bytes = unchecked(() -> Case.class.getResourceAsStream(file + ".cases").readAllBytes());
    return Stream.of(Utf8.decode(bytes).split("(?m)^\\n?### ")).skip(1).map(text -> of(file, text));
  }

  private static Case of(String file, String text) {
    String[] pieces = text.split("(?m)^>>> ");
    var parts = new LinkedHashMap<String, String>();
    for (String piece : List.of(pieces).subList(1, pieces.length)) {
      String[] both = piece.split("\n", 2);
      parts.put(both[0], spelled(both[1]));
    }
    return new Case(file + ": " + pieces[0].strip(), parts);
  }

  private static String spelled(String text) {
    return text.replace("␄\n", "")
        .replace('␍', '\r')
        .replace('␠', ' ')
        .replace('␛', '\ufeff')
        .replace('␀', '\0')
        .replace('␦', '\udce9');
  }
}
