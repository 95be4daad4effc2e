package dev.edith.git;

import dev.edith.process.Subprocess;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.eclipse.jgit.errors.ConfigInvalidException;
import org.eclipse.jgit.storage.file.FileBasedConfig;
import org.eclipse.jgit.util.FS;
import org.jspecify.annotations.Nullable;

/** The last value of each setting. Keys are spelled as git lists them, with names in lower case. */
public final class GitConfig {
  private final GitProcess git;
  private final Map<String, String> values = new LinkedHashMap<>();

  GitConfig(RepoPaths layout, GitProcess git) {
    // Listing runs no program, so this need not wait for safe.directory, which GIT_DIR skips.
    this.git = git.with(Map.of("GIT_DIR", layout.gitDir().toString()));
    Subprocess.Exit listed = git.isInstalled() ? this.git.run("", "config", "-lz") : null;
    if (listed != null && listed.code() == 0) {
      for (String each : Utf8.decode(listed.out()).split("\0", -1)) {
        String[] parts = each.split("\n", 2);
        values.put(parts[0], parts.length == 2 ? parts[1] : "true");
      }
    } else {
      List.of(userFile("config"), expanded("~/.gitconfig"), layout.commonDir().resolve("config"))
          .forEach(this::readWithoutGit);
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
    String value = get(key, "");
    if (!value.isEmpty() && git.isInstalled()) {
      value = git.run("", "config", "--type=path", "--get", key).text();
    }
    return value.isEmpty() ? fallback : expanded(value);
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
    return expanded((folder.isEmpty() ? "~/.config" : folder) + "/git/" + name);
  }

  static boolean isTrue(@Nullable String value) {
    return value != null
        && !List.of("", "false", "no", "off", "0").contains(value.toLowerCase(Locale.ROOT));
  }

  private Path expanded(String path) {
    String home = git.environment().getOrDefault("HOME", "");
    return git.folder().resolve(path.startsWith("~/") ? home + path.substring(1) : path);
  }

  /** Enough for a working copy: JGit knows no conditional include, and subsections are left out. */
  private void readWithoutGit(Path file) {
    JGitSetup.ensure();
    FileBasedConfig config = new FileBasedConfig(file.toFile(), FS.DETECTED);
    try {
      config.load();
    } catch (IOException | ConfigInvalidException e) {
      throw new Problem(Problem.Kind.BLOCKED, "cannot read " + file + ": " + e.getMessage());
    }
    for (String section : config.getSections()) {
      for (String name : config.getNames(section)) {
        String key = (section + "." + name).toLowerCase(Locale.ROOT);
        values.put(key, String.valueOf(config.getString(section, null, name)));
      }
    }
  }
}
