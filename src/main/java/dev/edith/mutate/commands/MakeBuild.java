package dev.edith.mutate.commands;

import dev.edith.mutate.commands.ProjectFolder.NoAnswer;
import dev.edith.process.Shell;
import dev.edith.runner.child.SimpleCommand;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A Makefile with a test target, as one module. It is read from make's database and dry runs. */
final class MakeBuild {
  private static final Pattern COMPILER =
      Pattern.compile("(\\S*[/-])?(g?cc|[cg]\\+\\+|clang(\\+\\+)?)(-[\\d.]+)? .*");

  private MakeBuild() {}

  static List<BuildModule> modules(ProjectFolder project, Path top) throws NoAnswer {
    // With a goal that does not exist, it prints its database and runs nothing.
    String database = project.ask(top, "command -v make && { LC_ALL=C make -pq edith-none || :; }");
    String target = line(database, "test:").isPresent() ? "test" : "check";
    Optional<String> needs = line(database, target + ":");
    if (needs.isEmpty()) {
      return List.of();
    }
    StringBuilder options = new StringBuilder();
    Stream.of(needs.get().split(" +"))
        .filter(name -> Linters.in(name).isPresent())
        .forEach(linter -> options.append(" -o ").append(linter));
    List<String> steps = dryRun(project, top, "make -n " + target + options);
    if (steps.stream().anyMatch(step -> step.contains("-Werror"))) {
      for (String name : List.of("CC", "CXX")) {
        line(database, name + " :?= ")
            .filter(value -> !value.contains(name + ")"))
            .ifPresent(
                value -> options.append(" ").append(name + "=" + Shell.quote(value + " -w")));
      }
      steps = dryRun(project, top, "make -n " + target + options);
    }
    String test = "make " + target + options;
    List<String> warnings =
        steps.stream()
            .flatMap(step -> Linters.in(step.replaceFirst(" .*", "")).stream())
            .map(linter -> Linters.warning(test, linter))
            .distinct()
            .toList();
    String build = build(project, top, "make" + options, steps);
    return List.of(
        BuildModule.whole(new BuildCommands(top, build, test).withWarnings(warnings), true));
  }

  /**
   * A mutant that does not compile must fail here, and one that fails a test must not. So it is the
   * default goal, unless that runs the tests, and a syntax check for what only the tests compile.
   */
  private static String build(ProjectFolder project, Path top, String make, List<String> ofTests)
      throws NoAnswer {
    List<String> ofAll = dryRun(project, top, make + " -n || :");
    boolean tests =
        ofAll.containsAll(ofTests)
            || ofTests.stream()
                .anyMatch(step -> step.matches("(.*[ ;])?\\./\\S*test.*") && ofAll.contains(step));
    List<String> parts = new ArrayList<>(tests || ofAll.isEmpty() ? List.of() : List.of(make));
    List<String> checks =
        ofTests.stream()
            .filter(step -> tests || !ofAll.contains(step))
            .flatMap(step -> Stream.of(step.split(" *(&&|;) *")))
            .filter(
                step -> COMPILER.matcher(step).matches() && SimpleCommand.words(step).isPresent())
            .map(
                step ->
                    step.replaceAll(
                        " -o *\\S+| [^-\\s]\\S*\\.(o|a|so)(?= |$)| -M\\w*( \\S+\\.d)?", ""))
            .filter(step -> Stream.of(step.split(" ")).anyMatch(it -> isSource(project, top, it)))
            .map(step -> step.replaceAll(" +", " ").strip() + " -fsyntax-only")
            .distinct()
            .toList();
    parts.addAll(checks);
    return parts.stream().collect(Collectors.joining(" && "));
  }

  private static boolean isSource(ProjectFolder project, Path top, String word) {
    Path file = top.resolve(word).normalize();
    return BuildTool.MAKE.suits(file) && project.files().contains(file);
  }

  private static List<String> dryRun(ProjectFolder project, Path top, String command)
      throws NoAnswer {
    return project.ask(top, command).replace("\\\n", " ").lines().map(String::strip).toList();
  }

  /** The rest of the first line that starts so. */
  private static Optional<String> line(String database, String start) {
    return Pattern.compile("(?m)^(?<!# Not a target:\n)" + start + "(?!.*=)(.*)")
        .matcher(database)
        .results()
        .map(match -> match.group(1).strip())
        .findFirst();
  }
}
