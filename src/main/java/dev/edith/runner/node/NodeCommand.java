package dev.edith.runner.node;

import dev.edith.runner.child.Message;
import dev.edith.runner.child.SimpleCommand;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Recognises a command that does nothing but start the test framework: directly, by {@code npx}, or
 * by a script in package.json.
 *
 * @param environment that the framework got, in which a package manager names its script
 */
record NodeCommand(String framework, Map<String, String> environment) {
  private static final Set<String> PACKAGE_MANAGERS = Set.of("npm", "pnpm", "yarn");
  private static final Set<String> LAUNCHERS = Set.of("npx", "node", "cross-env");
  private static final Set<String> VERBS = Set.of("run", "run-script", "exec");
  private static final Set<String> SELECTORS =
      Set.of(
          "-w", "--workspace", "workspace", "-F", "--filter", "-C", "--dir", "--prefix", "--cwd");

  /** Others, such as {@code --workspaces}, may run more than one script. */
  private static final Set<String> QUIET = Set.of("-s", "--silent", "-q", "--quiet");

  boolean onlyTests(String command) throws IOException {
    List<String> words = SimpleCommand.words(command).orElse(List.of());
    if (words.isEmpty() || !PACKAGE_MANAGERS.contains(SimpleCommand.program(words))) {
      return startsFramework(words);
    }
    List<String> rest =
        withoutOwnPackage(words).stream()
            .skip(1)
            .takeWhile(word -> !word.equals("--"))
            .filter(word -> !QUIET.contains(word))
            .dropWhile(VERBS::contains)
            .toList();
    if (rest.isEmpty()) {
      return false;
    }
    String script = rest.get(0).equals("t") ? "test" : rest.get(0);
    if (!script.equals(environment.get("npm_lifecycle_event"))) {
      return startsFramework(rest);
    }
    // Unlike the others, npm keeps the options before "--" for itself.
    return (rest.size() == 1 || !SimpleCommand.program(words).equals("npm")) && isPlain(script);
  }

  /** Drops the words that choose the one package of a workspace in which the framework ran. */
  private List<String> withoutOwnPackage(List<String> words) {
    List<String> rest = new ArrayList<>();
    words.forEach(word -> rest.addAll(List.of(word.split("(?<=^--[a-z]{1,9})=", 2))));
    for (int i = 1; i < rest.size() - 1; i++) {
      String value = rest.get(i + 1);
      Path manifest = Path.of(value, "package.json").normalize();
      if (SELECTORS.contains(rest.get(i))
          && (value.equals(environment.get("npm_package_name"))
              || Path.of(environment.getOrDefault("npm_package_json", "")).endsWith(manifest))) {
        rest.subList(i, i + 2).clear();
        return rest;
      }
    }
    return words;
  }

  private boolean isPlain(String script) throws IOException {
    String manifest = environment.get("npm_package_json");
    if (manifest == null) {
      return false;
    }
    // npm allows a byte order mark.
    String json = Files.readString(Path.of(manifest)).replace("\uFEFF", "");
    Message scripts = Message.parse(json).object("scripts");
    return scripts.text("pre" + script).isEmpty()
        && scripts.text("post" + script).isEmpty()
        && startsFramework(SimpleCommand.words(scripts.text(script)).orElse(List.of()));
  }

  private boolean startsFramework(List<String> words) {
    List<String> names = List.of(framework, framework + ".js", framework + ".mjs");
    for (String word : words) {
      String program = SimpleCommand.program(List.of(word));
      if (!LAUNCHERS.contains(program) && !word.startsWith("-") && !word.contains("=")) {
        return names.contains(program) && (!word.contains("/") || word.contains("node_modules/"));
      }
    }
    return false;
  }
}
