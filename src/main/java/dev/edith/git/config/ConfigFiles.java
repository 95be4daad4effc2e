package dev.edith.git.config;

import dev.edith.git.config.ConfigSyntax.Setting;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.eclipse.jgit.ignore.FastIgnoreRule;
import org.jspecify.annotations.Nullable;

/** Collects the settings of every scope in git's order, following includes. */
public final class ConfigFiles {
  private static final int DEEPEST_INCLUDE = 10;
  private static final String INCLUDE_IF = "includeif.";
  private static final String HAS_URL = "hasconfig:remote.*.url:";

  private final RepoPaths layout;
  private final Map<String, String> environment;
  private final List<Setting> settings = new ArrayList<>();
  private final List<String> urls;
  private boolean askedForUrls;
  private @Nullable String unevaluated;

  private ConfigFiles(RepoPaths layout, Map<String, String> environment, List<String> urls) {
    this.layout = layout;
    this.environment = environment;
    this.urls = urls;
  }

  public static GitConfig read(RepoPaths layout, Map<String, String> environment)
      throws IOException {
    ConfigFiles first = new ConfigFiles(layout, environment, List.of());
    GitConfig config = first.all();
    return first.askedForUrls
        ? new ConfigFiles(layout, environment, config.remoteUrls()).all()
        : config;
  }

  /** The settings that the repository itself has no say in. */
  public static GitConfig outside(RepoPaths layout, Map<String, String> environment)
      throws IOException {
    ConfigFiles files = new ConfigFiles(layout, environment, List.of());
    files.addSystemAndGlobal();
    files.addEnvironment();
    return files.soFar();
  }

  private GitConfig all() throws IOException {
    addSystemAndGlobal();
    add(layout.commonDir().resolve("config"), 0);
    if (soFar().isOn("extensions.worktreeConfig", false)) {
      add(layout.gitDir().resolve("config.worktree"), 0);
    }
    addEnvironment();
    return soFar();
  }

  private GitConfig soFar() {
    return new GitConfig(settings, environment, unevaluated);
  }

  private void addSystemAndGlobal() throws IOException {
    if (!GitConfig.isTrue(environment.getOrDefault("GIT_CONFIG_NOSYSTEM", ""))) {
      String system = environment.get("GIT_CONFIG_SYSTEM");
      add(system == null ? soFar().systemFile("gitconfig") : layout.root().resolve(system), 0);
    }
    String global = environment.get("GIT_CONFIG_GLOBAL");
    if (global != null) {
      add(layout.root().resolve(global), 0);
    } else {
      add(soFar().userFile("config"), 0);
      add(soFar().expand("~/.gitconfig", layout.root()), 0);
    }
  }

  private void addEnvironment() throws IOException {
    List<Setting> given = new ArrayList<>();
    String count = environment.getOrDefault("GIT_CONFIG_COUNT", "");
    for (int i = 0; !count.isEmpty() && !count.equals(Integer.toString(i)); i++) {
      String key = environment.get("GIT_CONFIG_KEY_" + i);
      String value = environment.get("GIT_CONFIG_VALUE_" + i);
      if (key == null || value == null) {
        throw new Problem(Problem.Kind.BLOCKED, "GIT_CONFIG_COUNT is '" + count + "'")
            .hint(
                "Set GIT_CONFIG_KEY_" + i + " and GIT_CONFIG_VALUE_" + i + ", or mend the count.");
      }
      given.add(new Setting(key, value));
    }
    given.addAll(ConfigSyntax.parameters(environment.getOrDefault("GIT_CONFIG_PARAMETERS", "")));
    addAll(given, layout.root(), 0);
  }

  private void add(@Nullable Path file, int depth) throws IOException {
    if (file == null || !Files.isRegularFile(file) || !Files.isReadable(file)) {
      return;
    }
    if (depth > DEEPEST_INCLUDE) {
      throw new Problem(Problem.Kind.BLOCKED, file + " is included in a circle")
          .hint("Mend the includes of your Git configuration.");
    }
    String text = Utf8.decode(Files.readAllBytes(file));
    addAll(ConfigSyntax.parse(file.toString(), text), file.resolveSibling(""), depth);
  }

  private void addAll(List<Setting> found, Path folder, int depth) throws IOException {
    for (Setting setting : found) {
      String key = setting.key();
      if (!isInclude(key)) {
        settings.add(setting);
      } else if (setting.value() != null && key.endsWith(".path") && holds(key, folder)) {
        if (GitConfig.hasPrefix(setting.value())) {
          unevaluated = key + " = " + setting.value();
        } else {
          add(soFar().expand(setting.value(), folder), depth + 1);
        }
      }
    }
  }

  static boolean isInclude(String key) {
    return key.startsWith("include.") || key.startsWith(INCLUDE_IF);
  }

  /** A condition that only git can evaluate is noted, and counts as false. */
  private boolean holds(String key, Path folder) throws IOException {
    int end = key.lastIndexOf('.');
    if (end < INCLUDE_IF.length()) {
      return key.equals("include.path");
    }
    String condition = key.substring(INCLUDE_IF.length(), end);
    String pattern = condition.substring(condition.indexOf(':') + 1);
    pattern += pattern.endsWith("/") ? "**" : "";
    if ((condition.startsWith("gitdir:") || condition.startsWith("gitdir/i:"))
        && !GitConfig.hasPrefix(pattern)) {
      return matchesGitDir(pattern, folder, condition.startsWith("gitdir/i:"));
    }
    if (condition.startsWith("onbranch:") && isHeadAFile()) {
      String head = RepoPaths.firstLine(layout.gitDir().resolve("HEAD"));
      return matches("ref: refs/heads/" + pattern, head);
    }
    if (condition.startsWith(HAS_URL)) {
      askedForUrls = true;
      return urls.stream().anyMatch(url -> matches(condition.substring(HAS_URL.length()), url));
    }
    unevaluated = "includeIf \"" + condition + "\"";
    return false;
  }

  /** With a reftable, or with refs that are kept elsewhere, the file HEAD is only a stub. */
  private boolean isHeadAFile() throws IOException {
    Path head = layout.gitDir().resolve("HEAD");
    return !environment.containsKey("GIT_REFERENCE_BACKEND")
        && !Files.isSymbolicLink(head)
        && !RepoPaths.firstLine(head).endsWith("/.invalid");
  }

  private boolean matchesGitDir(String written, Path folder, boolean anyCase) throws IOException {
    String pattern = written.startsWith("/") ? written : "**/" + written;
    if (written.startsWith("./") || written.startsWith("~/")) {
      Path base = written.startsWith("./") ? folder : soFar().home();
      if (base == null || !Files.exists(base)) {
        return false;
      }
      pattern = base.toRealPath() + written.substring(1);
    }
    List<String> spellings = new ArrayList<>(List.of(layout.gitDir().toString()));
    // The user may have come to the repository through a symbolic link.
    Path logical = Path.of(environment.getOrDefault("PWD", "/"), ".git");
    if (Files.exists(logical) && Files.isSameFile(logical, layout.gitDir())) {
      spellings.add(logical.toString());
    }
    for (String gitDir : spellings) {
      if (anyCase
          ? matches(pattern.toLowerCase(Locale.ROOT), gitDir.toLowerCase(Locale.ROOT))
          : matches(pattern, gitDir)) {
        return true;
      }
    }
    return false;
  }

  private static boolean matches(String pattern, String text) {
    return new FastIgnoreRule("/" + segments(pattern)).isMatch(segments(text), false, true);
  }

  /** JGit's matcher has no empty segments, which absolute paths and URLs hold. */
  private static String segments(String text) {
    return (text.startsWith("/") ? text.substring(1) : text).replace("//", "/");
  }
}
