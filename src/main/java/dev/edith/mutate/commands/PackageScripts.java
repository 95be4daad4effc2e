package dev.edith.mutate.commands;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The scripts of a package.json, and the commands that one of them comes down to. */
record PackageScripts(Map<String, String> scripts) {
  private static final int DEEPEST = 8;
  private static final Pattern CALL =
      Pattern.compile(
          "(?:npm|pnpm|yarn|bun)(?: run(?:-script)?)?(?: -s| --silent)? (\\S+)(?: --)?( .*)?");
  private static final Pattern SEVERAL = Pattern.compile("(?:npm-run-all|run-s|run-p) (.*)");

  private static final Pattern SHELL_SYNTAX = Pattern.compile("['\"();|&`\\n]|^\\s*(cd|export) ");

  /** These call the scripts of a workspace's packages. */
  static final Pattern OF_PACKAGES =
      Pattern.compile(
          "(npx )?(turbo|lerna|nx|wsrun) .*|yarn workspaces? .*"
              + "|(npm|pnpm|bun) (.* )?(--workspaces?|-ws?|-r|--recursive|--filter|-F)([ =].*)?");

  /** One command, and the script that holds it. */
  record Command(String script, String text) {
    boolean has(String pattern) {
      return Pattern.compile(pattern).matcher(text).find();
    }

    boolean isCompound() {
      return unquoted(text).matches("(?s).*[;|&\\n].*");
    }

    /** Goes by the names of the script, of its program and of the file that an interpreter runs. */
    boolean isCheck() {
      String program =
          text.replaceFirst("^(?:cross-env |\\w+=\\S* |npx |node |sh |bash )*(\\S*).*", "$1");
      return Linters.in(script + " " + program).isPresent()
          || has("tsc\\b.* --noEmit|^(c8|nyc) (report|check-coverage)");
    }

    boolean isBuild() {
      return script.matches("pre.*|(build|compile|clean)\\b.*")
          || has("^(tsc|babel|rollup|tsup|webpack)( |$)");
    }
  }

  boolean has(String name) {
    return scripts.containsKey(name);
  }

  /** What a script runs, its pre and post scripts apart, with the scripts it calls spelled out. */
  List<Command> commands(String name) {
    return commands(name, 0).toList();
  }

  private Stream<Command> commands(String name, int depth) {
    return parts(scripts.getOrDefault(name, "")).flatMap(part -> expand(name, part, depth));
  }

  private Stream<Command> expand(String script, String text, int depth) {
    Matcher call = CALL.matcher(text);
    Matcher several = SEVERAL.matcher(text);
    if (depth >= DEEPEST || OF_PACKAGES.matcher(text).matches()) {
      return Stream.of(new Command(script, text));
    } else if (call.matches() && has(call.group(1))) {
      String name = call.group(1);
      String arguments = Objects.requireNonNullElse(call.group(2), "");
      return Stream.concat(
          commands("pre" + name, depth + 1),
          parts(scripts.get(name) + arguments).flatMap(part -> expand(name, part, depth + 1)));
    } else if (several.matches()) {
      return Stream.of(several.group(1).replaceAll("['\"]", "").split(" +"))
          .map(word -> Pattern.quote(word).replace("*", "\\E.*\\Q"))
          .flatMap(pattern -> scripts.keySet().stream().filter(name -> name.matches(pattern)))
          .filter(name -> !name.equals(script))
          .flatMap(name -> commands(name, depth + 1));
    }
    return Stream.of(new Command(script, text));
  }

  /** The commands that {@code &&} joins. A script with more shell syntax than that stays whole. */
  private static Stream<String> parts(String script) {
    List<String> parts = List.of(script.split("&&", -1));
    boolean simple = parts.stream().noneMatch(part -> SHELL_SYNTAX.matcher(unquoted(part)).find());
    return (simple ? parts : List.of(script))
        .stream().map(String::strip).filter(it -> !it.isEmpty());
  }

  private static String unquoted(String text) {
    return text.replaceAll("'[^']*'|\"[^\"]*\"", "");
  }
}
