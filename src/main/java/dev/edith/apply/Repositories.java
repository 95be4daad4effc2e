package dev.edith.apply;

import dev.edith.text.Problem;
import dev.edith.text.Source;
import dev.edith.text.Spelling;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A {@code --repos} file, which gives the folder for each name that a patch may say. */
public final class Repositories {
  private static final String DEFAULT = "default";
  private static final String SHAPE = "Write 'name path', 'name = path' or 'default = name'.";

  private final String file;
  private final Map<String, Path> folders = new LinkedHashMap<>();
  private @Nullable String fallback;

  private Repositories(String file) {
    this.file = file;
  }

  /** Relative paths start at {@code base}, and {@code ~/} at the home folder. */
  public static Repositories parse(Source source, Path base, Map<String, String> environment) {
    Repositories all = new Repositories(source.name());
    int defaultLine = 0;
    for (int i = 0; i < source.size(); i++) {
      String line = source.line(i).replace('\u00A0', ' ').replaceFirst("(^|\\s)#.*", "").strip();
      if (line.isEmpty()) {
        continue;
      }
      String name = line.split("[\\s=]", 2)[0];
      String value = line.substring(name.length()).strip().replaceFirst("^=", "").strip();
      if (name.isEmpty() || value.isEmpty()) {
        throw Problem.syntax(source.at(i, 0), "this line needs a name and a path", SHAPE);
      }
      if (name.equals(DEFAULT) ? all.fallback != null : all.folders.containsKey(name)) {
        throw Problem.syntax(source.at(i, 0), name + " is set twice", "Keep one of the lines.");
      }
      if (name.equals(DEFAULT)) {
        all.fallback = value;
        defaultLine = i;
      } else {
        try {
          all.folders.put(name, base.resolve(expand(value, environment)));
        } catch (InvalidPathException e) {
          throw Problem.syntax(source.at(i, 0), "this is no path", SHAPE);
        }
      }
    }
    if (all.fallback != null && !all.folders.containsKey(all.fallback)) {
      throw all.unknown(all.fallback).at(source.at(defaultLine, 0));
    }
    return all;
  }

  /** The folder for a name or, without one, the default's. */
  Optional<Path> folderFor(@Nullable String given) {
    String name = given != null ? given : fallback;
    if (name != null && !folders.containsKey(name)) {
      throw unknown(name);
    }
    return Optional.ofNullable(folders.get(name));
  }

  private Problem unknown(String name) {
    String known = "It names: " + String.join(", ", folders.keySet()) + ".";
    return new Problem(Problem.Kind.USAGE, file + " has no repository named '" + name + "'")
        .hint(
            Spelling.nearest(name, folders.keySet())
                .map(near -> "Did you mean " + near + "?")
                .orElse(folders.isEmpty() ? SHAPE : known));
  }

  private static String expand(String value, Map<String, String> environment) {
    String path = value.replaceFirst("^\"(.*)\"$", "$1");
    return path.startsWith("~/") ? environment.getOrDefault("HOME", "~") + path.substring(1) : path;
  }
}
