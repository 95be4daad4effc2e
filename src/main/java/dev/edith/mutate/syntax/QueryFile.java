package dev.edith.mutate.syntax;

import dev.edith.text.Io;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A tree-sitter query, with settings in comments such as {@code ; removed: pass}. The setting
 * {@code inherits} brings in other files. A subclass takes the rest, each into a field.
 */
public abstract class QueryFile {
  private static final Pattern SETTING = Pattern.compile("; ([a-z]\\w*): ?(.*)");

  protected final StringBuilder query = new StringBuilder("(ERROR) @error (MISSING) @error\n");
  private final Map<String, List<String>> settings = new HashMap<>();
  private final Set<String> traits = new TreeSet<>();

  /** Reads the .scm files of these names that lie beside the subclass. */
  protected QueryFile(String... names) {
    read(names);
  }

  private void read(String... names) {
    for (String name : names) {
      for (String line : Io.resource(getClass(), name + ".scm").lines().toList()) {
        Matcher setting = SETTING.matcher(line);
        if (!setting.matches()) {
          query.append(line).append('\n');
        } else if (setting.group(1).equals("inherits")) {
          read(setting.group(2).split(" "));
        } else if (setting.group(1).equals("traits")) {
          traits.addAll(List.of(setting.group(2).split(" ")));
        } else {
          settings
              .computeIfAbsent(setting.group(1), key -> new ArrayList<>())
              .add(setting.group(2));
        }
      }
    }
  }

  /** The values of all the lines with this key, or else the defaults. */
  protected final List<String> takeAll(String key, String... defaults) {
    return Objects.requireNonNullElse(settings.remove(key), List.of(defaults));
  }

  /** The same, joined by spaces. */
  protected final String take(String key, String... defaults) {
    return String.join(" ", takeAll(key, defaults));
  }

  /** Whether the setting {@code traits} has this word. */
  protected final boolean takeTrait(String name) {
    return traits.remove(name);
  }

  /** A misspelt key or trait would otherwise go unnoticed. */
  protected final void requireAllTaken() {
    if (!settings.isEmpty()) {
      throw new IllegalStateException("unknown settings: " + settings.keySet());
    } else if (!traits.isEmpty()) {
      throw new IllegalStateException("unknown traits: " + traits);
    }
  }
}
