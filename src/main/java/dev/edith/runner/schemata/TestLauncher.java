package dev.edith.runner.schemata;

import static java.util.stream.Collectors.joining;

import dev.edith.process.Shell;
import dev.edith.runner.Unsupported;
import dev.edith.runner.child.Message;
import dev.edith.runner.child.SimpleCommand;
import dev.edith.scenario.Setup;
import dev.edith.text.Utf8;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The tool that the command calls, and how to learn from it which programs it runs. */
enum TestLauncher {
  GO,
  CARGO,
  CTEST,
  MAKE,
  /** Any other command is itself the one test. */
  OTHER;

  /**
   * One process of the real command, which runs tests.
   *
   * @param command shell text that runs it as the real command did, and takes more arguments
   */
  record Program(String name, String command, Harness harness) {
    /** Runs these of its tests, or all if there are none. */
    String only(String... tests) {
      return command + harness.arguments(List.of(tests), false);
    }
  }

  /** A program that a build tool has called, with the tool's variables as {@code NAME=value}. */
  private record RecordedCall(
      Path folder, List<String> words, List<String> variables, boolean failed) {
    static List<RecordedCall> all(SwitchedCopy copy) throws IOException {
      Map<String, String> inherited = copy.bench.copy().environment();
      List<RecordedCall> calls = new ArrayList<>();
      for (int number = 1; Files.exists(copy.file("calls/" + number)); number++) {
        Path call = copy.file("calls/" + number);
        List<String> words = strings(call.resolve("words"));
        Path folder = Path.of(words.remove(0));
        Path called = folder.resolve(words.get(0));
        Path program = Files.exists(called) ? called : call.resolve("bin/" + called.getFileName());
        List<String> variables = strings(call.resolve("environment"));
        variables.removeIf(
            each -> {
              String[] pair = each.split("=", 2);
              // Each command has a mark of its own, by which its processes are ended.
              return !pair[0].matches("(?!EDITH_JOB_|_$|PWD$|SHLVL$)[A-Za-z_]\\w*")
                  || pair[1].equals(inherited.get(pair[0]));
            });
        variables.replaceAll(each -> each.replace("=" + called, "=" + program));
        words.set(0, program.toString());
        calls.add(new RecordedCall(folder, words, variables, Files.exists(call.resolve("failed"))));
      }
      return calls;
    }

    String programName() {
      return SimpleCommand.program(words);
    }

    List<String> arguments() {
      return words.subList(1, words.size());
    }

    /** Shell text that makes the call again, after a word such as {@code exec}. */
    String command(String prefix) {
      return "cd "
          + Shell.quote(folder.toString())
          + variables.stream().map(each -> " && export " + Shell.quote(each)).collect(joining())
          + words.stream().map(Shell::quote).collect(joining(" ", " && " + prefix + " ", ""));
    }

    private static List<String> strings(Path file) throws IOException {
      return new ArrayList<>(List.of(Utf8.decode(Files.readAllBytes(file)).split("\0")));
    }
  }

  private static final Pattern DOCTEST =
      Pattern.compile("(?m)^test (.*\\(line \\d+\\))(?: - should panic)? \\.\\.\\. ok$");

  /** The lines of a recipe that build, print or call make again. */
  private static final Pattern NO_TEST =
      Pattern.compile(
          "(.*-)?(g?cc|[cg]\\+\\+|clang(\\+\\+)?|ar|ranlib|ld)(-\\d+)?|g?make|echo|printf");

  /** In make's listing of its rules. */
  private static final Pattern IGNORES_FAILURE =
      Pattern.compile("(?m)^\\.IGNORE|^\\t[@+\\s]*-(?!@?\\s*(rm|mkdir|rmdir|\\$.RM.)\\s)");

  static TestLauncher of(Setup setup) {
    List<String> words = SimpleCommand.words(setup.command()).orElse(List.of());
    if (words.isEmpty() || !setup.stdin().isEmpty()) {
      return OTHER;
    }
    return switch (SimpleCommand.program(words)) {
      case "go" -> words.contains("test") && !words.toString().contains("-exec") ? GO : OTHER;
      case "cargo" -> words.contains("test") ? CARGO : OTHER;
      case "ctest" -> CTEST;
      case "make", "gmake" -> MAKE;
      default -> OTHER;
    };
  }

  /** The command, altered so that it records the programs that it runs. */
  String recording(SwitchedCopy copy) {
    String command = copy.setup.command().strip();
    String recorder = copy.file("record").toString();
    String calls = Shell.quote(copy.file("calls").toString());
    String recorded =
        switch (this) {
          case GO -> afterTest(command, "-exec " + Shell.quote('"' + recorder + '"'));
          // With one thread, libtest runs the tests in order, and names each before it starts.
          case CARGO ->
              "export RUST_TEST_THREADS=1\n"
                  // A panic's backtrace takes longer than most tests. Code that asks for one still
                  // gets it.
                  + "export RUST_LIB_BACKTRACE=\"${RUST_LIB_BACKTRACE-${RUST_BACKTRACE-0}}\" RUST_BACKTRACE=0\n"
                  + afterTest(
                      command,
                      "--config " + Shell.quote("target.'cfg(all())'.runner=['" + recorder + "']"));
          case MAKE -> command + " " + Shell.quote("SHELL=" + recorder + " /bin/sh");
          case CTEST, OTHER -> command;
        };
    return "rm -rf " + calls + "; mkdir " + calls + "\n" + recorded;
  }

  /** The programs that {@link #recording} ran, given its output. The keys are distinct names. */
  Map<String, Program> programs(SwitchedCopy copy, String output) {
    try {
      List<Program> found =
          switch (this) {
            case GO -> ofGo(copy);
            case CARGO -> ofCargo(copy, output);
            case CTEST -> ofCtest(copy);
            case MAKE -> ofMake(copy);
            case OTHER -> List.of(new Program("the command", copy.setup.command(), Harness.NONE));
          };
      if (found.isEmpty()) {
        throw new Unsupported("it has not seen the command start a test");
      }
      Map<String, Program> programs = new LinkedHashMap<>();
      for (Program each : found) {
        String name = each.name();
        for (int use = 2; programs.putIfAbsent(name, each) != null; use++) {
          name = each.name() + " (" + use + ")";
        }
      }
      return programs;
    } catch (IOException e) {
      throw new Unsupported("it cannot tell how the tests are called (" + e.getMessage() + ")");
    }
  }

  private static String afterTest(String command, String option) {
    return command.replaceFirst(
        "\\b(go|cargo)\\s+(\\S+\\s+)*?test(?=\\s|$)", "$0 " + Matcher.quoteReplacement(option));
  }

  private static List<Program> ofGo(SwitchedCopy copy) throws IOException {
    List<Program> programs = new ArrayList<>();
    for (RecordedCall call : RecordedCall.all(copy)) {
      String folder = copy.bench.copy().root().relativize(call.folder()).toString();
      // Naming tests would undo a choice of subtests, and -v would change what these tests do.
      boolean isDivisible =
          call.arguments().stream().noneMatch(word -> word.matches("-test\\.run=.*/.*|[^-].*"))
              && !asksIfVerbose(call.folder());
      programs.add(
          new Program(
              folder.isEmpty() ? call.programName().replaceFirst("\\.test$", "") : folder,
              call.command("exec"),
              isDivisible ? Harness.GO : Harness.NONE));
    }
    programs.sort(Comparator.comparing(Program::name));
    return programs;
  }

  private static boolean asksIfVerbose(Path folder) throws IOException {
    try (DirectoryStream<Path> tests = Files.newDirectoryStream(folder, "*_test.go")) {
      for (Path test : tests) {
        if (Utf8.decode(Files.readAllBytes(test)).contains("testing.Verbose")) {
          return true;
        }
      }
    }
    return false;
  }

  private static List<Program> ofCargo(SwitchedCopy copy, String output) throws IOException {
    List<RecordedCall> calls = RecordedCall.all(copy);
    List<String> doctests = DOCTEST.matcher(output).results().map(each -> each.group(1)).toList();
    List<RecordedCall> ofDoctests =
        calls.stream().filter(call -> call.programName().equals("rust_out")).toList();
    List<Program> programs = new ArrayList<>();
    for (RecordedCall call : calls) {
      int doctest = ofDoctests.indexOf(call);
      if (doctest >= 0) {
        String name = doctests.size() == ofDoctests.size() ? doctests.get(doctest) : "doctests";
        programs.add(new Program(name, call.command(call.failed() ? "!" : "exec"), Harness.NONE));
      } else {
        call.arguments().remove("--quiet");
        boolean isDivisible =
            String.join(" ", call.arguments())
                .matches("( ?--((include-)?ignored|test-threads.1))*");
        programs.add(
            new Program(
                call.programName().replaceFirst("-\\p{XDigit}{16}$", ""),
                call.command("exec"),
                isDivisible ? Harness.LIBTEST : Harness.NONE));
      }
    }
    if (ofDoctests.isEmpty() && !doctests.isEmpty()) {
      // Before Cargo 1.89, only rustdoc can run them.
      programs.add(new Program("doctests", afterTest(copy.setup.command(), "--doc"), Harness.NONE));
    }
    return programs;
  }

  private static List<Program> ofCtest(SwitchedCopy copy) throws IOException {
    String ctest = copy.setup.command().strip();
    String listing = copy.ask(ctest + " --show-only=json-v1");
    List<Program> programs = new ArrayList<>();
    for (Message test :
        Message.parse(listing.substring(Math.max(0, listing.indexOf('{'))))
            .list("tests", Message.class)) {
      Path folder = copy.bench.copy().root();
      List<String> variables = List.of();
      boolean isPlain = true;
      for (Message property : test.list("properties", Message.class)) {
        switch (property.text("name")) {
          case "WORKING_DIRECTORY" -> folder = Path.of(property.text("value"));
          case "ENVIRONMENT" -> variables = property.list("value", String.class);
          case "LABELS", "COST", "PROCESSORS", "RUN_SERIAL", "RESOURCE_LOCK" -> {}
          case "DEPENDS" -> throw new Unsupported("its tests depend on each other");
          default -> isPlain = false;
        }
      }
      String name = test.text("name");
      String command =
          isPlain
              ? new RecordedCall(folder, test.list("command", String.class), variables, false)
                  .command("exec")
              : ctest + " -R " + Shell.quote("^" + name.replaceAll("[^\\w ]", "\\\\$0") + "$");
      programs.add(new Program(name, command, Harness.NONE));
    }
    return programs;
  }

  private static List<Program> ofMake(SwitchedCopy copy) throws IOException {
    List<Program> programs = new ArrayList<>();
    List<Path> outputs = new ArrayList<>();
    for (RecordedCall call : RecordedCall.all(copy)) {
      String line = call.words().get(call.words().size() - 1);
      List<String> words = SimpleCommand.words(line).orElse(List.of());
      if (words.isEmpty() || !NO_TEST.matcher(SimpleCommand.program(words)).matches()) {
        programs.add(new Program(line.strip(), call.command("exec"), Harness.NONE));
      } else if (!words.contains("-fsyntax-only")
          && words.get(0).matches(".*(cc|\\+\\+|clang).*")) {
        int option = words.indexOf("-o") + 1;
        outputs.add(call.folder().resolve(option > 0 ? words.get(option) : "a.out"));
      }
    }
    if (outputs.stream().distinct().count() < outputs.size()
        || programs.stream().anyMatch(line -> line.name().matches("(?s).*\\bg?make\\s.*"))
        || IGNORES_FAILURE.matcher(copy.ask(copy.setup.command().strip() + " -rpn")).find()) {
      throw new Unsupported("only make can run its recipes");
    }
    return programs;
  }
}
