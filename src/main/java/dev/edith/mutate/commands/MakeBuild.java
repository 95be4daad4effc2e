package dev.edith.mutate.commands;

import dev.edith.process.Shell;
import dev.edith.runner.child.SimpleCommand;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A Makefile with a test target, as one module. It is read from make's database and dry runs. */
record MakeBuild(ProjectFolder project, Path top) {
  private static final String OUTPUTS_AND_OBJECTS =
      " -o *\\S+| [^-\\s]\\S*\\.(o|a|so)(?= |$)| -M\\w*( \\S+\\.d)?";
  private static final Pattern COMPILER =
      Pattern.compile("(\\S*[/-])?(g?cc|[cg]\\+\\+|clang(\\+\\+)?)(-[\\d.]+)? .*");

  List<BuildModule> modules() throws IOException {
    // With a goal that does not exist, it prints its database and runs nothing.
    String database = project.ask(top, "command -v make && { LC_ALL=C make -pq edith-none || :; }");
    // The target "test" may be a program, which "check" runs or which nothing does.
    boolean hasTest = line(database, "test:").isPresent();
    boolean isProgram = hasTest && onlyCompiles(dryRun("make -n test"));
    boolean hasCheck = line(database, "check:").isPresent();
    String target = hasTest && !(isProgram && hasCheck) ? "test" : "check";
    Optional<String> needs = line(database, target + ":");
    if (needs.isEmpty()) {
      return List.of();
    }
    StringBuilder options = new StringBuilder();
    Stream.of(needs.get().split(" +"))
        .filter(name -> Linters.in(name).isPresent())
        .forEach(linter -> options.append(" -o ").append(linter));
    List<String> steps = dryRun("make -n " + target + options);
    if (steps.stream().anyMatch(step -> step.contains("-Werror"))) {
      for (String name : List.of("CC", "CXX")) {
        line(database, name + " :?= ")
            .filter(value -> !value.contains(name + ")"))
            .ifPresent(
                value -> options.append(" ").append(name + "=" + Shell.quote(value + " -w")));
      }
      steps = dryRun("make -n " + target + options);
    }
    String test = "make " + target + options;
    if (isProgram && !hasCheck) {
      return List.of(BuildModule.whole(new BuildCommands(top, test, "./test"), true));
    }
    List<String> warnings =
        steps.stream()
            .flatMap(step -> Linters.in(step.replaceFirst(" .*", "")).stream())
            .map(linter -> Linters.warning(test, linter))
            .distinct()
            .toList();
    String build = build("make" + options, steps);
    var commands = new BuildCommands(top, build, test, "", Map.of(), List.of(), warnings);
    return List.of(BuildModule.whole(commands, true));
  }

  /**
   * A mutant that does not compile must fail here, and one that fails a test must not. So it is the
   * default goal, unless that runs the tests, and a syntax check for what only the tests compile.
   */
  private String build(String make, List<String> ofTests) throws IOException {
    List<String> ofAll = dryRun(make + " -n || :");
    boolean tests =
        ofAll.containsAll(ofTests)
            || ofTests.stream()
                .anyMatch(step -> step.matches("(.*[ ;])?\\./\\S*test.*") && ofAll.contains(step));
    Stream<String> checks =
        ofTests.stream()
            .filter(step -> tests || !ofAll.contains(step))
            .flatMap(step -> Stream.of(step.split(" *(&&|;) *")))
            .filter(it -> COMPILER.matcher(it).matches() && SimpleCommand.words(it).isPresent())
            .map(step -> step.replaceAll(OUTPUTS_AND_OBJECTS, ""))
            .filter(step -> Stream.of(step.split(" ")).anyMatch(this::isSource))
            .map(step -> step.replaceAll(" +", " ").strip() + " -fsyntax-only")
            .distinct();
    Stream<String> first = tests || ofAll.isEmpty() ? Stream.of() : Stream.of(make);
    return Stream.concat(first, checks).collect(Collectors.joining(" && "));
  }

  private static boolean onlyCompiles(List<String> steps) {
    return !steps.isEmpty()
        && steps.get(steps.size() - 1).matches(".* -o *test( [^;&|]*)?")
        && COMPILER.matcher(steps.get(steps.size() - 1)).matches();
  }

  private boolean isSource(String word) {
    Path file = top.resolve(word).normalize();
    return BuildTool.MAKE.suits(file) && project.files().contains(file);
  }

  private List<String> dryRun(String command) throws IOException {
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
