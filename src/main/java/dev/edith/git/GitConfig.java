package dev.edith.git;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The last value of each setting. Keys are spelled as git lists them, with names in lower case. */
public final class GitConfig {
  private final GitProcess git;
  private final Map<String, String> values = new LinkedHashMap<>();

  GitConfig(GitProcess git) {
    this.git = git;
    for (String each : git.records("config -lz")) {
      String[] parts = each.split("\n", 2);
      values.put(parts[0], parts.length == 2 ? parts[1] : "true");
    }
  }

  public String get(String key, String fallback) {
    return values.getOrDefault(key, fallback);
  }

  public boolean isOn(String key, boolean fallback) {
    String value = get(key, Boolean.toString(fallback)).toLowerCase(Locale.ROOT);
    return !List.of("", "false", "no", "off", "0").contains(value);
  }

  /** The keys that have this start and this end. */
  public List<String> keys(String prefix, String suffix) {
    return values.keySet().stream()
        .filter(k -> k.startsWith(prefix) && k.endsWith(suffix))
        .toList();
  }

  /** The file or folder that a setting names. */
  public Optional<Path> path(String key) {
    return get(key, "").isEmpty()
        ? Optional.empty()
        : Optional.of(git.folder().resolve(git.ask("config", "--type=path", "--get", key)));
  }
}
