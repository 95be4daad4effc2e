package dev.edith.git.convert;

import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.git.GitProcess;
import dev.edith.git.Repo;
import dev.edith.git.config.GitConfig;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.eclipse.jgit.attributes.Attribute;
import org.eclipse.jgit.attributes.AttributesRule;
import org.eclipse.jgit.util.QuotedString;
import org.jspecify.annotations.Nullable;

/**
 * The Git attributes of paths. The {@code .gitattributes} files come from a tree, so that a patch
 * which brings its own is judged by them before it is written.
 */
public final class Attributes {
  public static final String FILE = ".gitattributes";
  static final String SET = "\0set";
  static final String UNSET = "\0unset";

  private static final String MACRO = "[attr]";
  private static final int DEEPEST_MACRO = 8;

  private final Tree tree;
  private final GitProcess programs;
  private final boolean ignoresCase;

  /** The setting that takes the attributes from elsewhere than the files, if there is one. */
  private final @Nullable String needsGit;

  private final Map<String, Map<String, String>> answers = new HashMap<>();
  private final Map<String, List<Attribute>> macros = new HashMap<>();
  private final Map<String, List<AttributesRule>> byFolder = new HashMap<>();
  private final List<AttributesRule> weakest = new ArrayList<>();
  private final List<AttributesRule> strongest;

  Attributes(Repo repo, Tree tree, GitProcess programs) {
    this.tree = tree;
    this.programs = programs;
    GitConfig config = repo.config();
    this.ignoresCase = config.isOn("core.ignoreCase", false);
    this.needsGit =
        repo.environment().containsKey("GIT_ATTR_SOURCE")
            ? "GIT_ATTR_SOURCE"
            : config.all("attr.tree").isEmpty() ? null : "attr.tree";
    if (!GitConfig.isTrue(repo.environment().getOrDefault("GIT_ATTR_NOSYSTEM", ""))) {
      weakest.addAll(read(config.systemFile("gitattributes")));
    }
    weakest.addAll(read(repo.path("core.attributesFile", config.userFile("attributes"))));
    byFolder.put("", inTree(""));
    strongest = read(repo.layout().commonDir().resolve("info/attributes"));
  }

  /** The specified attributes, each with its value, {@link #SET} or {@link #UNSET}. */
  synchronized Map<String, String> of(TreePath file) {
    String path = file.toString();
    if (needsGit != null) {
      String setting = needsGit;
      return answers.computeIfAbsent(path, asked -> askGit(setting, asked));
    }
    Map<String, String> found = new HashMap<>();
    apply(weakest, path, found);
    int start = 0;
    do {
      String folder = path.substring(0, start);
      List<AttributesRule> rules = byFolder.get(folder);
      if (rules == null) {
        rules = inTree(folder);
        byFolder.put(folder, rules);
      }
      apply(rules, path.substring(start), found);
      start = path.indexOf('/', start) + 1;
    } while (start > 0);
    apply(strongest, path, found);
    return found;
  }

  private Map<String, String> askGit(String setting, String path) {
    byte[] out =
        programs
            .git(setting, Utf8.encode(path + "\0"), "check-attr", "--all", "--stdin", "-z")
            .orThrow(Problem.Kind.BLOCKED, "git check-attr failed on " + setting)
            .out();
    String[] words = Utf8.decode(out).split("\0", -1);
    Map<String, String> found = new HashMap<>();
    for (int i = 0; i + 2 < words.length; i += 3) {
      String value = words[i + 2];
      found.put(words[i + 1], value.equals("set") ? SET : value.equals("unset") ? UNSET : value);
    }
    return found;
  }

  private String folded(String text) {
    return ignoresCase ? text.toLowerCase(Locale.ROOT) : text;
  }

  private void apply(List<AttributesRule> rules, String path, Map<String, String> found) {
    for (AttributesRule rule : rules) {
      if (rule.isMatch(folded(path), false)) {
        assign(rule.getAttributes(), found, 0);
      }
    }
  }

  private void assign(List<Attribute> attributes, Map<String, String> found, int depth) {
    for (Attribute attribute : attributes) {
      String name = attribute.getKey();
      switch (attribute.getState()) {
        case UNSPECIFIED -> found.remove(name);
        case UNSET -> found.put(name, UNSET);
        case CUSTOM -> found.put(name, attribute.getValue());
        case SET -> {
          found.put(name, SET);
          if (name.equals("binary")) {
            found.put("text", UNSET);
          }
          if (depth < DEEPEST_MACRO) {
            assign(macros.getOrDefault(name, List.of()), found, depth + 1);
          }
        }
      }
    }
  }

  private List<AttributesRule> inTree(String folder) {
    TreePath file = TreePath.of(folder + FILE);
    return tree.type(file) == Tree.Type.FILE
        ? parse(tree.read(file).bytes(), folder.isEmpty())
        : List.of();
  }

  private List<AttributesRule> read(@Nullable Path file) {
    try {
      boolean there = file != null && Files.isRegularFile(file) && Files.isReadable(file);
      return there ? parse(Files.readAllBytes(file), true) : List.of();
    } catch (IOException e) {
      throw Problem.io("read " + file, e);
    }
  }

  private List<AttributesRule> parse(byte[] bytes, boolean mayDefineMacros) {
    List<AttributesRule> rules = new ArrayList<>();
    for (String raw : Utf8.decode(bytes).replace("\uFEFF", "").split("\n", -1)) {
      String line = raw.strip().replace('\t', ' ');
      boolean quoted = line.startsWith("\"") && line.indexOf("\" ", 1) > 0;
      int end = quoted ? line.indexOf("\" ", 1) + 1 : line.indexOf(' ');
      if (end < 0 || line.startsWith("#") || line.startsWith("!")) {
        continue;
      }
      String pattern = line.substring(0, end);
      pattern = quoted ? QuotedString.GIT_PATH.dequote(pattern) : pattern;
      if (pattern.startsWith(MACRO) && mayDefineMacros) {
        List<Attribute> meaning = new AttributesRule("*", line.substring(end)).getAttributes();
        macros.put(pattern.substring(MACRO.length()), meaning);
      } else if (!pattern.startsWith(MACRO) && !pattern.isEmpty()) {
        rules.add(new AttributesRule(folded(pattern), line.substring(end)));
      }
    }
    return rules;
  }
}
