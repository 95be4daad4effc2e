package dev.edith.git.config;

import dev.edith.git.config.ConfigSyntax.Setting;
import dev.edith.process.Environments;
import dev.edith.text.Problem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A repository's whole configuration, as git would see it in a given environment. */
public final class GitConfig {
  private final List<Setting> settings;
  private final Map<String, String> environment;
  private final @Nullable String unevaluated;

  GitConfig(List<Setting> settings, Map<String, String> environment, @Nullable String unevaluated) {
    this.unevaluated = unevaluated;
    this.settings = List.copyOf(settings);
    this.environment = environment;
  }

  /** The configuration that {@code git config --list -z} printed. */
  public static GitConfig ofListing(String listing, Map<String, String> environment) {
    List<Setting> settings = new ArrayList<>();
    for (String each : listing.split("\0", -1)) {
      String[] parts = each.split("\n", 2);
      if (!each.isEmpty() && !ConfigFiles.isInclude(each)) {
        settings.add(new Setting(parts[0], parts.length == 2 ? parts[1] : null));
      }
    }
    return new GitConfig(settings, environment, null);
  }

  /** An include that only git can evaluate, and that was therefore left out. */
  public @Nullable String unevaluatedInclude() {
    return unevaluated;
  }

  /** The keys that start with a prefix, with section and name in lower case. */
  public Set<String> keys(String prefix) {
    Set<String> keys = new LinkedHashSet<>();
    for (Setting setting : settings) {
      if (setting.key().startsWith(prefix)) {
        keys.add(setting.key());
      }
    }
    return keys;
  }

  /** Of several names for one setting, the one that was set last; else the first. */
  public String lastSet(String... synonyms) {
    String last = synonyms[0];
    for (Setting setting : settings) {
      for (String key : synonyms) {
        last = setting.key().equalsIgnoreCase(key) ? key : last;
      }
    }
    return last;
  }

  /** Every value of a key, in order. */
  public List<String> all(String key) {
    String wanted = ConfigSyntax.canonical(key);
    List<String> values = new ArrayList<>();
    for (Setting setting : settings) {
      if (setting.key().equals(wanted)) {
        values.add(setting.value() == null ? "true" : setting.value());
      }
    }
    return values;
  }

  public String get(String key, String fallback) {
    List<String> values = all(key);
    return values.isEmpty() ? fallback : values.get(values.size() - 1);
  }

  public boolean isOn(String key, boolean fallback) {
    return booleanOr(key, Boolean.toString(fallback)).equals("true");
  }

  /** One of the words, or else "true" or "false". Like git, it refuses any other value. */
  public String booleanOr(String key, String fallback, String... words) {
    String value = get(key, fallback).toLowerCase(Locale.ROOT);
    if (List.of(words).contains(value)) {
      return value;
    }
    if (!isTrue(value) || List.of("true", "yes", "on").contains(value)) {
      return Boolean.toString(isTrue(value));
    }
    if (!value.matches("[+-]?\\d+[kmg]?")) {
      throw unknownValue(key);
    }
    return Boolean.toString(value.matches(".*[1-9].*"));
  }

  public Problem unknownValue(String key) {
    return new Problem(
            Problem.Kind.BLOCKED, key + " is '" + get(key, "") + "', which edith does not know")
        .hint("Change it with 'git config'; 'git help config' lists its values.");
  }

  public static boolean isTrue(String value) {
    return !List.of("", "false", "no", "off", "0").contains(value.toLowerCase(Locale.ROOT));
  }

  public List<String> remoteNames() {
    return urlSettings().stream()
        .map(url -> url.key().substring(url.key().indexOf('.') + 1, url.key().lastIndexOf('.')))
        .toList();
  }

  public List<String> remoteUrls() {
    return urlSettings().stream().map(url -> String.valueOf(url.value())).toList();
  }

  /** A system-wide file. A git under a prefix of its own, as from Homebrew, keeps it there. */
  public Path systemFile(String name) {
    Optional<Path> git = Environments.find("git", environment);
    Path prefixed = git.isPresent() ? git.get().resolveSibling("../etc/" + name) : null;
    return prefixed != null && Files.exists(prefixed) ? prefixed : Path.of("/etc", name);
  }

  public @Nullable Path home() {
    String home = environment.getOrDefault("HOME", "");
    return home.isEmpty() ? null : Path.of(home);
  }

  /** Whether a path has a prefix that only git can expand: ~user, %(prefix), :(optional). */
  public static boolean hasPrefix(String path) {
    return path.startsWith(":(")
        || path.startsWith("%(")
        || (path.startsWith("~") && !path.startsWith("~/") && !path.equals("~"));
  }

  /** A path as the configuration writes it; null if it needs a home folder and there is none. */
  public @Nullable Path expand(String path, Path base) {
    if (!path.startsWith("~/") && !path.equals("~")) {
      return base.resolve(path);
    }
    Path home = home();
    return home == null ? null : Path.of(home.toString(), path.substring(1));
  }

  /** A file in the user's folder for Git, usually {@code ~/.config/git}. */
  public @Nullable Path userFile(String name) {
    String folder = environment.getOrDefault("XDG_CONFIG_HOME", "");
    return expand((folder.isEmpty() ? "~/.config" : folder) + "/git/" + name, Path.of(""));
  }

  /** As one file, with the defaults that depend on the environment spelled out. */
  public String toText() {
    StringBuilder text = new StringBuilder();
    Path ignore = userFile("ignore");
    Path attributes = userFile("attributes");
    if (ignore != null && attributes != null) {
      append(text, new Setting("core.excludesFile", ignore.toString()));
      append(text, new Setting("core.attributesFile", attributes.toString()));
    }
    for (Setting setting : settings) {
      append(text, setting);
    }
    return text.toString();
  }

  private List<Setting> urlSettings() {
    return settings.stream().filter(setting -> setting.key().matches("remote\\..+\\.url")).toList();
  }

  private static void append(StringBuilder text, Setting setting) {
    String key = setting.key();
    int first = key.indexOf('.');
    int last = key.lastIndexOf('.');
    if (first <= 0 || key.indexOf('\n') >= 0) {
      return;
    }
    text.append('[').append(key, 0, first);
    text.append(first < last ? " " + quoted(key.substring(first + 1, last)) : "").append("]\n");
    text.append(key, last + 1, key.length());
    text.append(setting.value() == null ? "" : " = " + quoted(setting.value())).append('\n');
  }

  private static String quoted(String text) {
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + '"';
  }
}
