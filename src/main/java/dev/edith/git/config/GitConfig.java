package dev.edith.git.config;

import dev.edith.git.config.ConfigSyntax.Setting;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A repository's whole configuration, as git would see it in a given environment. */
public final class GitConfig {
  private final List<Setting> settings;
  private final Map<String, String> environment;

  GitConfig(List<Setting> settings, Map<String, String> environment) {
    this.settings = List.copyOf(settings);
    this.environment = environment;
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
    return isTrue(get(key, Boolean.toString(fallback)));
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

  public @Nullable Path home() {
    String home = environment.getOrDefault("HOME", "");
    return home.isEmpty() ? null : Path.of(home);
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
