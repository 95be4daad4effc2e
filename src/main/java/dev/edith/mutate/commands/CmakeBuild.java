package dev.edith.mutate.commands;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;

/** A CMake project, as one module. */
record CmakeBuild(ProjectFolder project, Path top) {
  private static final String FOLDER = "cmake-build-edith";
  private static final Pattern TOP = Pattern.compile("(?im)^\\s*cmake_minimum_required");
  private static final Pattern TEST_OPTION =
      Pattern.compile(
          "(?im)^(?!\\w*(?:DISABLE|SKIP|(?<![^\\W_])NO_))((?:\\w+_)?TEST(?:S|ING)?):BOOL=");

  List<BuildModule> modules() throws IOException {
    // The lists of subfolders cannot be built by themselves.
    if (!TOP.matcher(ProjectFolder.read(top.resolve("CMakeLists.txt"))).find()) {
      return List.of();
    }
    // Many projects build their tests only under an option. Longer names are of special tests.
    String option =
        TEST_OPTION
            .matcher(project.ask(top, configure("") + " -L"))
            .results()
            .map(match -> match.group(1))
            .filter(name -> !name.equals("BUILD_TESTING"))
            .min(Comparator.comparingInt(String::length))
            .map(name -> " -D" + name + "=ON")
            .orElse("");
    String tests = project.ask(top, configure(option) + " && ctest -N --test-dir " + FOLDER);
    return List.of(BuildModule.whole(commands(option), tests.contains(" #1: ")));
  }

  BuildCommands commands(String option) {
    return new BuildCommands(
        top,
        configure(option) + " && cmake --build " + FOLDER,
        "ctest --test-dir " + FOLDER + " --no-tests=error --stop-on-failure --output-on-failure");
  }

  /** With -w there is no warning that -Werror could deny. */
  private static String configure(String option) {
    return "CFLAGS=\"$CFLAGS -w\" CXXFLAGS=\"$CXXFLAGS -w\" cmake -S . -B " + FOLDER + option;
  }
}
