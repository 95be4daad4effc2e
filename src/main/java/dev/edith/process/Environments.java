package dev.edith.process;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Reads and derives the environments of processes. */
public final class Environments {
  /** Set by the launcher when it forces a UTF-8 locale: the user's LC_ALL, or empty for none. */
  private static final String SAVED_LOCALE = "EDITH_USER_LC_ALL";

  /** The environment as the user had it, before the launcher changed the locale for the JVM. */
  public static Map<String, String> ofUser(Map<String, String> inherited) {
    Map<String, String> environment = new HashMap<>(inherited);
    String locale = environment.remove(SAVED_LOCALE);
    if (locale != null && locale.isEmpty()) {
      environment.remove("LC_ALL");
    } else if (locale != null) {
      environment.put("LC_ALL", locale);
    }
    return Map.copyOf(environment);
  }

  /** Gives a child exactly this environment. Variables that stay keep their bytes. */
  public static void set(ProcessBuilder builder, Map<String, String> environment) {
    Map<String, String> target = builder.environment();
    target.keySet().retainAll(environment.keySet());
    Map<String, String> inherited = new HashMap<>(target);
    environment.forEach(
        (name, value) -> {
          if (!value.equals(inherited.get(name))) {
            target.put(name, value);
          }
        });
  }

  /** The program of that name on the environment's PATH. */
  public static Optional<Path> find(String program, Map<String, String> environment) {
    for (String folder : environment.getOrDefault("PATH", "").split(":", -1)) {
      try {
        Path candidate = Path.of(folder, program);
        if (candidate.isAbsolute()
            && Files.isRegularFile(candidate)
            && Files.isExecutable(candidate)) {
          return Optional.of(candidate);
        }
      } catch (InvalidPathException e) {
        // A folder that this locale cannot spell holds nothing that Java could start.
      }
    }
    return Optional.empty();
  }
}
