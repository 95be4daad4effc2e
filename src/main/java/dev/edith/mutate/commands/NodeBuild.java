package dev.edith.mutate.commands;

import dev.edith.mutate.commands.PackageScripts.Command;
import dev.edith.process.Shell;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The commands for one package.json: what its test script runs, without the linters. */
record NodeBuild(ProjectFolder project, Path folder, PackageScripts scripts) {
  private static final Pattern RUNNER =
      Pattern.compile(
          "(?:cross-env )?((?:\\w+=(?:\"[^\"]*\"|'[^']*'|\\S*) )*)(?:npx )?_?(vitest|jest|mocha)( .*)?");
  private static final Pattern COVERAGE_TOOL =
      Pattern.compile(
          "(?<=^| )(?:c8|nyc)(?: --(?:100|all|check-coverage|[\\w-]+=\\S+|[a-z]+ \\d+|reporter \\S+))* (?!-)");

  private static final Pattern IMPORT_FROM_ABOVE =
      Pattern.compile(
          "(?:from |require\\()['\"](?:\\.\\./)*\\.\\.(?:/(dist|build|lib)\\b|/?['\"])");

  /** An option goes with its value, which would otherwise be taken for the name of a test file. */
  private static final String NOT_FOR_MUTANTS =
      " --(?:(?:coverage|coverage\\.(?:enabled|all|clean)|collect-?[cC]overage|typecheck|watch(?:All)?|run|ui)"
          + "(?:[= ](?:true|false))?|(?:coverage|collect-?[cC]overage)[\\w.-]+"
          + "(?:[= ](?!-)(?:'[^']*'|\"[^\"]*\"|\\S)+)?)(?= |$)";

  /** A file of the project's own may be a test, although it is named as a linter is. */
  boolean hasTests() {
    return own().stream()
        .filter(it -> !it.has("^(echo|exit)\\b"))
        .anyMatch(it -> !it.isCheck() || it.isCompound() || it.has("^(node|sh|bash) "));
  }

  /** What its test script runs, besides the tests of other packages. */
  private List<Command> own() {
    return scripts.commands("test").stream()
        .filter(each -> !PackageScripts.OF_PACKAGES.matcher(each.text()).matches())
        .toList();
  }

  /** Each call of a test framework is a suite of its own, so that it can stay warm. */
  List<BuildCommands> commands() {
    if (!hasTests()) {
      return List.of(new BuildCommands(folder, "", "true"));
    }

    List<String> build = new ArrayList<>();
    List<String> test = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    scripts.commands("pretest").stream()
        .filter(each -> !each.isCheck())
        .forEach(each -> build.add(each.text()));
    for (Command command : own()) {
      if (command.isCompound()) {
        Linters.in(command.text())
            .ifPresent(name -> warnings.add(Linters.warning("npm test", name)));
        test.add(command.text());
      } else if (!command.isCheck()) {
        String text = COVERAGE_TOOL.matcher(command.text()).replaceFirst("");
        if (test.isEmpty() && command.isBuild()) {
          build.add(text);
        } else {
          test.add(direct(text));
        }
      }
    }
    if (test.isEmpty()) {
      warnings.add(Linters.warning("npm test", own().get(0).text()));
    }

    boolean direct = !test.isEmpty() && test.stream().allMatch(RUNNER.asMatchPredicate());
    if (direct && project.nodeModulesFor(folder).isEmpty()) {
      warnings.add("there is no node_modules; install the dependencies first, as with 'npm ci'");
    }
    boolean buildsPackage = build.isEmpty() && scripts.has("build") && (!direct || needsBuild());
    String first = buildsPackage ? "npm run build" : asScript(build);
    String types = typeCheck();
    return (direct ? test.stream() : Stream.of(throughNpm(test)))
        .map(it -> new BuildCommands(folder, first, it, types, Map.of(), List.of(), warnings))
        .toList();
  }

  private String throughNpm(List<String> test) {
    if (test.isEmpty() || String.join(" && ", test).equals(scripts.scripts().get("test"))) {
      boolean hooks = scripts.has("pretest") || scripts.has("posttest");
      return hooks ? "npm test --ignore-scripts" : "npm test";
    }
    return asScript(test);
  }

  /** The project's own call of the compiler, or else a plain one. */
  private String typeCheck() {
    if (!project.has(folder, "tsconfig.json")) {
      return "";
    }
    return Stream.of("typecheck", "type-check", "check-types", "test:types", "test", "lint")
        .flatMap(name -> scripts.commands(name).stream())
        .filter(it -> it.has("^(vue-tsc|tsc|tsgo) .*--noEmit") && !it.isCompound())
        .findFirst()
        .map(it -> "npx --no -- " + it.text())
        .orElse("npx --no -- tsc --noEmit");
  }

  /** Calls a test framework so that it runs once, and so that no coverage threshold can fail it. */
  private String direct(String text) {
    Matcher call = RUNNER.matcher(text);
    if (!call.matches()) {
      return text;
    }
    String arguments =
        Objects.requireNonNullElse(call.group(3), "").replaceAll(NOT_FOR_MUTANTS, "");
    String runner = call.group(2);
    if (runner.equals("vitest")) {
      arguments = " run" + arguments.replaceFirst("^ (run|watch|dev)(?= |$)", "");
      arguments += isConfigured("thresholds") ? " --coverage.enabled=false" : "";
    } else if (runner.equals("jest") && isConfigured("collectCoverage\\b")) {
      arguments += " --coverage=false";
    }
    return call.group(1) + "npx " + runner + arguments;
  }

  /** These frameworks run the sources, so the build matters only if the tests import from it. */
  private boolean needsBuild() {
    return Stream.of("test", "tests", "__tests__")
        .flatMap(name -> project.filesBelow(folder.resolve(name)))
        .filter(BuildTool.NPM::suits)
        .flatMap(file -> IMPORT_FROM_ABOVE.matcher(ProjectFolder.read(file)).results())
        .anyMatch(found -> isBuilt(found.group(1)));
  }

  /** Whether a test imports from a folder, or else from the package, what is no source of it. */
  private boolean isBuilt(@Nullable String inner) {
    return inner == null
        ? !project.has(folder, "index.js index.ts")
        : !inner.equals("lib") || !project.hasFilesBelow(folder.resolve("lib"));
  }

  /** Searches its manifest, and the configuration files beside it and above. */
  private boolean isConfigured(String pattern) {
    StringBuilder all = new StringBuilder(ProjectFolder.read(folder.resolve("package.json")));
    for (Path each : project.upwards(folder).toList()) {
      for (String name : List.of("jest.config.", "vitest.config.", "vite.config.", ".mocharc.")) {
        Stream.of("js", "cjs", "mjs", "ts", "mts", "json", "yml")
            .forEach(end -> all.append(ProjectFolder.read(each.resolve(name + end))).append('\n'));
      }
    }
    return Pattern.compile(pattern).matcher(all).find();
  }

  /** Runs commands as npm runs a script, with the programs of node_modules on the PATH. */
  private static String asScript(List<String> commands) {
    // An npx among them, or in what they start, would take that variable for an option of its own.
    String script = "unset npm_config_call; " + String.join(" && ", commands);
    return commands.isEmpty() ? "" : "npm exec -c " + Shell.quote(script);
  }
}
