package dev.edith.git.config;

import dev.edith.text.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Parses Git's configuration syntax into settings in the order written. JGit's parser loses that
 * order, on which conditional includes depend.
 */
final class ConfigSyntax {
  /**
   * One assignment.
   *
   * @param key {@code section.name} or {@code section.subsection.name}
   * @param value null for a bare name, which means true
   */
  record Setting(String key, @Nullable String value) {
    Setting {
      key = canonical(key);
    }
  }

  private final String file;
  private final String text;
  private int at;

  private ConfigSyntax(String file, String text) {
    this.file = file;
    this.text = text.replace("\r\n", "\n") + "\n";
    this.at = text.startsWith("\uFEFF") ? 1 : 0;
  }

  static List<Setting> parse(String file, String text) {
    return new ConfigSyntax(file, text).settings();
  }

  /** Parses GIT_CONFIG_PARAMETERS, in which {@code git -c} hands settings to its children. */
  static List<Setting> parameters(String text) {
    List<Setting> settings = new ArrayList<>();
    StringBuilder word = new StringBuilder();
    boolean quoted = false;
    int equals = -1;
    for (int i = 0; i <= text.length(); i++) {
      char c = i < text.length() ? text.charAt(i) : ' ';
      if (c == '\'') {
        quoted = !quoted;
      } else if (quoted) {
        word.append(c);
      } else if (c == '\\' && i + 1 < text.length()) {
        word.append(text.charAt(++i));
      } else if (c == '=') {
        equals = word.length();
        word.append(c);
      } else if (!word.isEmpty()) {
        equals = equals < 0 ? word.indexOf("=") : equals;
        boolean bare = equals < 0 || text.charAt(i - 1) == '=';
        String key = equals < 0 ? word.toString() : word.substring(0, equals);
        settings.add(new Setting(key, bare ? null : word.substring(equals + 1)));
        word.setLength(0);
        equals = -1;
      }
    }
    return settings;
  }

  /** Only the subsection of a key is sensitive to case. */
  static String canonical(String key) {
    int first = Math.max(0, key.indexOf('.'));
    int last = Math.max(0, key.lastIndexOf('.'));
    return key.substring(0, first).toLowerCase(Locale.ROOT)
        + key.substring(first, last)
        + key.substring(last).toLowerCase(Locale.ROOT);
  }

  private List<Setting> settings() {
    List<Setting> settings = new ArrayList<>();
    String section = "";
    while (at < text.length()) {
      char c = text.charAt(at);
      if (c == '#' || c == ';') {
        at = text.indexOf('\n', at);
      } else if (c <= ' ') {
        at++;
      } else if (c == '[') {
        section = section();
      } else {
        String key = section + "." + name();
        settings.add(new Setting(key, take('\n') ? null : value()));
      }
    }
    return settings;
  }

  private String section() {
    at++;
    StringBuilder section = new StringBuilder(name().toLowerCase(Locale.ROOT));
    if (take('"')) {
      section.append('.');
      while (!take('"')) {
        take('\\');
        require(text.charAt(at) != '\n');
        section.append(text.charAt(at++));
      }
    }
    require(take(']'));
    return section.toString();
  }

  private String name() {
    int start = at;
    while (Character.isLetterOrDigit(text.charAt(at)) || "-.".indexOf(text.charAt(at)) >= 0) {
      at++;
    }
    require(at > start);
    String name = text.substring(start, at);
    while (text.charAt(at) == ' ' || text.charAt(at) == '\t') {
      at++;
    }
    return name;
  }

  private String value() {
    require(take('='));
    StringBuilder value = new StringBuilder();
    boolean quoted = false;
    int kept = 0;
    while (at < text.length() && text.charAt(at) != '\n') {
      char c = text.charAt(at++);
      if (!quoted && (c == '#' || c == ';')) {
        at = text.indexOf('\n', at);
      } else if (!quoted && c <= ' ') {
        value.append(value.isEmpty() ? "" : c);
      } else {
        if (c == '"') {
          quoted = !quoted;
        } else if (c != '\\') {
          value.append(c);
        } else if (!take('\n')) {
          int escape = "ntb\\\"".indexOf(text.charAt(at++));
          require(escape >= 0);
          value.append("\n\t\b\\\"".charAt(escape));
        }
        kept = value.length();
      }
    }
    require(!quoted);
    return value.substring(0, kept);
  }

  private boolean take(char c) {
    boolean found = text.charAt(at) == c;
    at += found ? 1 : 0;
    return found;
  }

  private void require(boolean condition) {
    if (!condition) {
      long line = 1 + text.substring(0, at).chars().filter(c -> c == '\n').count();
      throw new Problem(Problem.Kind.BLOCKED, "line " + line + " of " + file + " is not valid")
          .hint("Mend this Git configuration file.");
    }
  }
}
