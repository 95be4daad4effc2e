package dev.edith.git;

import dev.edith.text.Utf8;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The last value of each setting. Keys are spelled as git lists them, with names in lower case. */
public final class GitConfig {
  private final GitProcess git;
  private final Map<String, String> values = new LinkedHashMap<>();

  GitConfig(GitProcess git) {
    this.git = git;
    for (String each :
        Utf8.decode(git.pipe(GitProcess.NO_INPUT, "config", "-lz")).split("\0", -1)) {
      String[] parts = each.split("\n", 2);
      values.put(parts[0], parts.length == 2 ? parts[1] : "true");
    }
  }

  public String get(String key, String fallback) {
    return values.getOrDefault(key, fallback);
  }

  public boolean isOn(String key, boolean fallback) {
    return values.containsKey(key) ? isTrue(values.get(key)) : fallback;
  }

  /** The keys that have this start and this end. */
  public List<String> keys(String prefix, String suffix) {
    return values.keySet().stream()
        .filter(k -> k.startsWith(prefix) && k.endsWith(suffix))
        .toList();
  }

  /** The file or folder that a setting names. */
  public Path path(String key, Path fallback) {
    return get(key, "").isEmpty()
        ? fallback
        : git.folder().resolve(git.ask("config", "--type=path", "--get", key));
  }

  public Path attributesFile() {
    return path("core.attributesfile", userFile("attributes"));
  }

  public Path excludesFile() {
    return path("core.excludesfile", userFile("ignore"));
  }

  /** A file in the user's folder for Git, usually {@code ~/.config/git}. */
  private Path userFile(String name) {
    String folder = git.environment().getOrDefault("XDG_CONFIG_HOME", "");
    String usual = git.environment().getOrDefault("HOME", "") + "/.config";
    return git.folder().resolve(folder.isEmpty() ? usual : folder).resolve("git/" + name);
  }

  static boolean isTrue(@Nullable String value) {
    return value != null
        && !List.of("", "false", "no", "off", "0").contains(value.toLowerCase(Locale.ROOT));
  }
}
