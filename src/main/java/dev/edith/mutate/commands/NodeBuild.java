package dev.edith.mutate.commands;

import dev.edith.mutate.commands.PackageScripts.Command;
import dev.edith.process.Shell;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The commands for one package.json: what its test script runs, without the linters. */
record NodeBuild(ProjectFolder project, Path folder, PackageScripts scripts) {
  private static final Pattern RUNNER =
      Pattern.compile(
          "(?:cross-env )?((?:\\w+=(?:\"[^\"]*\"|'[^']*'|\\S*) )*)(?:npx )?_?(vitest|jest|mocha)( .*)?");
  private static final Pattern COVERAGE_TOOL =
      Pattern.compile(
          "(?<=^| )(?:c8|nyc)(?: --(?:100|all|check-coverage|[\\w-]+=\\S+|[a-z]+ \\d+|reporter \\S+))* (?!-)");

  /** An option goes with its value, which would otherwise be taken for the name of a test file. */
  private static final String NOT_FOR_MUTANTS =
      " --(?:(?:coverage|coverage\\.(?:enabled|all|clean)|collect-?[cC]overage|typecheck|watch(?:All)?|run|ui)"
          + "(?:[= ](?:true|false))?|(?:coverage|collect-?[cC]overage)[\\w.-]+"
          + "(?:[= ](?!-)(?:'[^']*'|\"[^\"]*\"|\\S)+)?)(?= |$)";

  /** A file of the project's own may be a test, although it is named as a linter is. */
  boolean hasTests() {
    return own().stream()
        .filter(it -> !has(it.text(), "^(echo|exit)\\b"))
        .anyMatch(
            it -> !isCheck(it) || isCompound(it.text()) || has(it.text(), "^(node|sh|bash) "));
  }

  /** What its test script runs, besides the tests of other packages. */
  private List<Command> own() {
    return scripts.commands("test").stream()
        .filter(each -> !PackageScripts.OF_PACKAGES.matcher(each.text()).matches())
        .toList();
  }

  BuildCommands commands() {
    if (!hasTests()) {
      return new BuildCommands(folder, "", "true");
    }
    List<Command> all = own();
    List<String> build = new ArrayList<>();
    List<String> test = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    scripts.commands("pretest").stream()
        .filter(each -> !isCheck(each))
        .forEach(each -> build.add(each.text()));
    for (Command command : all) {
      if (isCompound(command.text())) {
        Linters.in(command.text())
            .ifPresent(name -> warnings.add(Linters.warning("npm test", name)));
        test.add(command.text());
      } else if (!isCheck(command)) {
        boolean builds = test.isEmpty() && isBuild(command);
        (builds ? build : test).add(COVERAGE_TOOL.matcher(command.text()).replaceFirst(""));
      }
    }
    if (test.isEmpty()) {
      warnings.add(Linters.warning("npm test", all.get(0).text()));
    }
    test.replaceAll(text -> direct(text).orElse(text));
    boolean direct = test.size() == 1 && RUNNER.matcher(test.get(0)).matches();
    if (direct && project.nodeModulesFor(folder).isEmpty()) {
      warnings.add("there is no node_modules; install the dependencies first, as with 'npm ci'");
    }
    boolean buildsPackage = build.isEmpty() && scripts.has("build") && (!direct || needsBuild());
    String command;
    if (direct) {
      command = test.get(0);
    } else if (test.isEmpty() || String.join(" && ", test).equals(scripts.scripts().get("test"))) {
      boolean hooks = scripts.has("pretest") || scripts.has("posttest");
      command = hooks ? "npm test --ignore-scripts" : "npm test";
    } else {
      command = asScript(test);
    }
    String first = buildsPackage ? "npm run build" : asScript(build);
    return new BuildCommands(folder, first, command, typeCheck(), Map.of(), List.of(), warnings);
  }

  /** The project's own call of the compiler, or else a plain one. */
  private String typeCheck() {
    if (!project.has(folder, "tsconfig.json")) {
      return "";
    }
    return Stream.of("typecheck", "type-check", "check-types", "test:types", "test", "lint")
        .flatMap(name -> scripts.commands(name).stream().map(Command::text))
        .filter(text -> has(text, "^(vue-tsc|tsc|tsgo) .*--noEmit") && !isCompound(text))
        .findFirst()
        .map(text -> "npx --no -- " + text)
        .orElse("npx --no -- tsc --noEmit");
  }

  private static boolean has(String text, String pattern) {
    return Pattern.compile(pattern).matcher(text).find();
  }

  private static boolean isCompound(String text) {
    return has(text.replaceAll("'[^']*'|\"[^\"]*\"", ""), "[;|&\\n]");
  }

  /** Goes by the names of the script, of its program and of the file that an interpreter runs. */
  private static boolean isCheck(Command command) {
    String program =
        command
            .text()
            .replaceFirst("^(?:cross-env |\\w+=\\S* |npx |node |sh |bash )*(\\S*).*", "$1");
    return Linters.in(command.script()).isPresent()
        || Linters.in(program).isPresent()
        || has(command.text(), "tsc\\b.* --noEmit|^(c8|nyc) (report|check-coverage)");
  }

  private static boolean isBuild(Command command) {
    return has(command.script(), "^(pre)?(build|compile|clean)\\b|^pre")
        || has(command.text(), "^(tsc|babel|rollup|tsup|webpack)( |$)");
  }

  /**
   * A test framework, called so that it runs once, and so that no coverage threshold can fail it.
   */
  private Optional<String> direct(String text) {
    Matcher call = RUNNER.matcher(text);
    if (!call.matches() || isCompound(text)) {
      return Optional.empty();
    }
    String arguments =
        Objects.requireNonNullElse(call.group(3), "").replaceAll(NOT_FOR_MUTANTS, "");
    String settings = settings();
    String runner =
        switch (call.group(2)) {
          case "jest" ->
              "jest" + arguments + (has(settings, "collectCoverage\\b") ? " --coverage=false" : "");
          case "vitest" ->
              "vitest run"
                  + arguments.replaceFirst("^ (run|watch|dev)(?= |$)", "")
                  + (settings.contains("thresholds") ? " --coverage.enabled=false" : "");
          default -> "mocha" + arguments;
        };
    return Optional.of(call.group(1) + "npx " + runner);
  }

  /** These frameworks run the sources, so the build matters in two cases only. */
  private boolean needsBuild() {
    // ts-jest and ts-node fail on a type error, which without a build would count as a kill.
    return has(settings(), "(preset|transform)[^;]{0,200}?ts-jest|ts-node/(register|esm)")
        || Stream.of("test", "tests", "__tests__")
            .flatMap(name -> project.filesBelow(folder.resolve(name)))
            .filter(BuildTool.NPM::suits)
            .map(ProjectFolder::read)
            .anyMatch(this::importsBuild);
  }

  /** Whether a test imports from a folder or a package that has no such source. */
  private boolean importsBuild(String test) {
    return Pattern.compile(
            "(?:from |require\\()['\"](?:\\.\\./)*\\.\\.(?:/(dist|build|lib)\\b|/?['\"])")
        .matcher(test)
        .results()
        .anyMatch(
            it ->
                it.group(1) == null
                    ? !project.has(folder, "index.js index.ts")
                    : !it.group(1).equals("lib") || !project.hasFilesBelow(folder.resolve("lib")));
  }

  /** Its manifest, and the configuration files beside it and above. */
  private String settings() {
    StringBuilder all = new StringBuilder(ProjectFolder.read(folder.resolve("package.json")));
    for (Path each : project.upwards(folder).toList()) {
      for (String name : List.of("jest.config.", "vitest.config.", "vite.config.", ".mocharc.")) {
        Stream.of("js", "cjs", "mjs", "ts", "mts", "json", "yml")
            .forEach(end -> all.append(ProjectFolder.read(each.resolve(name + end))).append('\n'));
      }
    }
    return all.toString();
  }

  /** Runs commands as npm runs a script, with the programs of node_modules on the PATH. */
  private static String asScript(List<String> commands) {
    return commands.isEmpty() ? "" : "npm exec -c " + Shell.quote(String.join(" && ", commands));
  }
}
