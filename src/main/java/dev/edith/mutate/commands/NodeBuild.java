package dev.edith.mutate.commands;

import dev.edith.mutate.commands.PackageScripts.Command;
import dev.edith.process.Shell;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/** The commands for a package.json: what its test script runs, without the linters. */
final class NodeBuild {
  private static final Pattern RUNNER =
      Pattern.compile(
          "(?:cross-env )?((?:\\w+=(?:\"[^\"]*\"|'[^']*'|\\S*) )*)(?:npx )?(vitest|jest)( .*)?");
  private static final Pattern COVERAGE_TOOL =
      Pattern.compile(
          "^(?:c8|nyc)(?: --(?:100|all|check-coverage|[\\w-]+=\\S+|[a-z]+ \\d+|reporter \\S+))* (?!-)");
  private static final String NOT_FOR_MUTANTS =
      " --(?:coverage[\\w.]*(?:=\\S+)?|collect-?[cC]overage|typecheck|watch(?:All)?|run|ui)(?= |$)";

  private NodeBuild() {}

  static boolean hasTests(BuildFile file) {
    String test = PackageScripts.of(file.text()).scripts().get("test");
    return test != null && !test.contains("no test specified");
  }

  static BuildCommands propose(BuildFile file) {
    PackageScripts scripts = PackageScripts.of(file.text());
    List<Command> all = scripts.commands("test");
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
    if (test.isEmpty() && !all.isEmpty()) {
      warnings.add(Linters.warning("npm test", all.get(0).text()));
    }
    test.replaceAll(text -> direct(text, file).orElse(text));
    boolean direct = test.size() == 1 && RUNNER.matcher(test.get(0)).matches();
    if (direct && NodeModules.of(file.folder(), file.root()).isEmpty()) {
      warnings.add("there is no node_modules; install the dependencies first, as with 'npm ci'");
    }
    boolean buildsPackage =
        build.isEmpty() && scripts.has("build") && (!direct || needsBuild(file));
    String command;
    if (direct) {
      command = test.get(0);
    } else if (test.isEmpty() || String.join(" && ", test).equals(scripts.scripts().get("test"))) {
      command =
          scripts.has("pretest") || scripts.has("posttest")
              ? "npm test --ignore-scripts"
              : "npm test";
    } else {
      command = asScript(test);
    }
    return new BuildCommands(
        file.folder(), buildsPackage ? "npm run build" : asScript(build), command, warnings);
  }

  private static boolean isCompound(String text) {
    return BuildFile.has(text.replaceAll("'[^']*'|\"[^\"]*\"", ""), "[;|&\\n]");
  }

  /** Goes by the names of the script, of its program and of the file that an interpreter runs. */
  private static boolean isCheck(Command command) {
    String program =
        command
            .text()
            .replaceFirst("^(?:cross-env |\\w+=\\S* |npx |node |sh |bash )*(\\S*).*", "$1");
    return Linters.in(command.script()).isPresent()
        || Linters.in(program).isPresent()
        || BuildFile.has(command.text(), "tsc\\b.* --noEmit|^(c8|nyc) (report|check-coverage)");
  }

  private static boolean isBuild(Command command) {
    return BuildFile.has(command.script(), "^(pre)?(build|compile|clean)\\b|^pre")
        || BuildFile.has(command.text(), "^(tsc|babel|rollup|tsup|webpack)( |$)");
  }

  /** Vitest or Jest, called so that it runs once, and so that no coverage threshold can fail it. */
  private static Optional<String> direct(String text, BuildFile file) {
    Matcher call = RUNNER.matcher(text);
    if (!call.matches() || isCompound(text)) {
      return Optional.empty();
    }
    String arguments =
        Objects.requireNonNullElse(call.group(3), "").replaceAll(NOT_FOR_MUTANTS, "");
    String settings = settings(file);
    String runner =
        call.group(2).equals("jest")
            ? "jest"
                + arguments
                + (BuildFile.has(settings, "collectCoverage\\b") ? " --coverage=false" : "")
            : "vitest run"
                + arguments.replaceFirst("^ (run|watch|dev)(?= |$)", "")
                + (settings.contains("thresholds") ? " --coverage.enabled=false" : "");
    return Optional.of(call.group(1) + "npx " + runner);
  }

  /** Vitest and Jest compile for themselves, so the build matters in two cases only. */
  private static boolean needsBuild(BuildFile file) {
    // ts-jest fails on a type error, which without a build would count as a kill.
    if (BuildFile.has(settings(file), "(preset|transform)[^;]{0,200}?ts-jest")) {
      return true;
    }
    return Stream.of("test", "tests", "__tests__")
        .map(file.folder()::resolve)
        .filter(Files::isDirectory)
        .flatMap(
            folder ->
                FileUtils.listFiles(folder.toFile(), new String[] {"js", "mjs", "cjs", "ts"}, true)
                    .stream())
        .anyMatch(
            test ->
                BuildFile.has(
                    BuildFile.read(test.toPath()),
                    "(from |require\\()['\"](\\.\\./)+(dist|build)\\b"));
  }

  private static String settings(BuildFile file) {
    return file.text()
        + file.textOf(
            Stream.of("jest", "vitest", "vite")
                .flatMap(
                    tool ->
                        Stream.of("js", "cjs", "mjs", "ts", "mts", "json")
                            .map(end -> tool + ".config." + end))
                .toArray(String[]::new));
  }

  /** Runs commands as npm runs a script, with the programs of node_modules on the PATH. */
  private static String asScript(List<String> commands) {
    return commands.isEmpty() ? "" : "npm exec -c " + Shell.quote(String.join(" && ", commands));
  }
}
