package dev.edith.runner.junit;

import dev.edith.runner.Unsupported;
import dev.edith.runner.child.Recording;
import dev.edith.runner.junit.boot.Bootstrap;
import dev.edith.runner.junit.child.ChildMain;
import dev.edith.runner.junit.model.Compilation;
import dev.edith.runner.junit.model.JavaProject;
import dev.edith.runner.junit.model.JitOptions;
import dev.edith.runner.junit.model.Jvm;
import dev.edith.runner.junit.model.ProbeEvent;
import dev.edith.runner.junit.model.ProbeEvent.BuildStep;
import dev.edith.runner.junit.model.Suite;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Decides from the probe's logs how far the child can stand in for the build and the command. */
final class LaunchPlanner {
  private final Recording recording;
  private final BuildOutputs outputs;
  private final List<JvmLog> logs;
  private final List<JvmLog> ofCommand;
  private final List<JvmLog> ofBuild;
  private final List<String> classFolders;
  private final Set<String> packagers;

  LaunchPlanner(Recording recording) throws IOException, Unsupported {
    this.recording = recording;
    outputs = new BuildOutputs(recording.root().toRealPath(), recording.scratch());
    logs = JvmLog.readAll(recording.scratch());
    for (ProbeEvent.Unreadable gap : all(logs, ProbeEvent.Unreadable.class)) {
      throw new Unsupported(gap.reason());
    }
    List<JvmLog> testJvms = logs.stream().filter(JvmLog::ranTests).toList();
    if (testJvms.isEmpty()) {
      throw new Unsupported("the command ran no JUnit test");
    } else if (!all(testJvms, ProbeEvent.BuildStep.class).isEmpty()) {
      throw new Unsupported("the tests run in Maven's own JVM (forkCount is 0)");
    } else if (testJvms.stream().map(JvmLog::job).distinct().count() > 1) {
      throw new Unsupported("the build runs tests too");
    }
    ofCommand = logs.stream().filter(log -> log.job().equals(testJvms.get(0).job())).toList();
    ofBuild = logs.stream().filter(log -> !log.job().equals(testJvms.get(0).job())).toList();
    if (BuildTools.ignoresFailures(recording.setup().command(), steps(ofCommand))) {
      throw new Unsupported("the command ignores tests that fail");
    }
    classFolders =
        compilations(logs).stream().map(Compilation::output).filter(outputs::contains).toList();
    packagers = BuildOutputs.packagers(steps(logs), classFolders);
  }

  JavaProject plan() throws IOException, Unsupported {
    int reruns = steps(ofCommand).stream().mapToInt(BuildStep::reruns).max().orElse(0);
    List<Suite> all =
        ofCommand.stream()
            .filter(JvmLog::ranTests)
            .map(log -> log.suite(recording.environment(), reruns))
            .toList();
    List<Compilation> seen = compilations(logs);
    List<String> entries =
        Stream.concat(searched(seen), all.stream().flatMap(Suite::searchPath)).toList();
    BuiltJars jars = new BuiltJars(outputs, entries, seen);
    List<Suite> suites =
        all.stream()
            .map(jars::replacedIn)
            .filter(suite -> suite.searchPath().noneMatch(outputs::isBuiltJar))
            .toList();
    String packed = "run against a jar whose classes are not those that the compiler made";
    if (suites.isEmpty()) {
      throw new Unsupported("the tests " + packed);
    }
    String otherTests =
        suites.size() < all.size()
            ? "some tests " + packed
            : ofCommand.stream().anyMatch(JvmLog::ranOtherTests)
                ? "the command also runs tests without JUnit"
                : "";
    String whyRealBuild = whyRealBuild();
    List<Compilation> compilations =
        whyRealBuild.isEmpty() ? seen.stream().map(jars::replacedIn).toList() : List.of();
    List<String> folders = outputs.snapshot(suites, compilations);
    List<ProbeEvent.Processor> processors = all(logs, ProbeEvent.Processor.class);
    return new JavaProject(
        outputs.root().toString(),
        compilations,
        suites,
        folders,
        seen.stream().flatMap(each -> each.sources().stream()).toList(),
        !processors.isEmpty(),
        outputs.areAllNew(folders, compilations)
            && processors.stream().noneMatch(ProbeEvent.Processor::generates)
            && searched(compilations).noneMatch(outputs::isBuiltJar),
        recording.setup().build() == null ? compilations.size() : compilations(ofBuild).size(),
        // Unlike Gradle, it fails if a test JVM exits early, whatever the exit code.
        BuildTools.has(steps(ofCommand), "maven-(surefire|failsafe)-plugin:.*"),
        entries.stream().anyMatch(outputs::isBuiltJar)
            || BuildTools.has(steps(logs), ".*Jar")
            || BuildOutputs.archives(classFolders).anyMatch(it -> outputs.isBuiltJar(it.getPath())),
        !otherTests.isEmpty(),
        command(whyRealBuild.isEmpty() ? compilerJvm() : suites.get(0).jvm()),
        whyRealBuild,
        otherTests.isEmpty()
            ? otherWork("the command ", recording.setup().command(), ofCommand)
            : otherTests);
  }

  private String otherWork(String subject, String text, List<JvmLog> from) {
    return BuildTools.otherWork(text, steps(from), packagers).map(subject::concat).orElse("");
  }

  /** Why the child cannot compile as the build does, which must then run for each mutant. */
  private String whyRealBuild() throws Unsupported {
    String build = recording.setup().build();
    List<Compilation> seen = compilations(logs);
    String obstacle;
    if (seen.isEmpty()) {
      obstacle = "it saw no compiler at work";
    } else if (classFolders.size() < seen.size()) {
      obstacle = "a compiler has no output folder in the working copy";
    } else {
      obstacle = build == null ? "" : otherWork("the build ", build, ofBuild);
    }
    if (obstacle.isEmpty()) {
      return "";
    }
    if (build == null || compilations(ofBuild).size() < compilations(logs).size()) {
      throw new Unsupported(
          obstacle + ", so it needs a build: that compiles the code and the tests");
    }
    return obstacle;
  }

  /** A compilation that a later call repeats counts once, in its first place. */
  private List<Compilation> compilations(List<JvmLog> from) {
    Map<String, Compilation> byOutput = new LinkedHashMap<>();
    for (Compilation each : all(from, Compilation.class)) {
      if (each.sources().stream().anyMatch(outputs::contains)) {
        String key = each.output() + each.sources().stream().sorted().toList();
        byOutput.putIfAbsent(key, each);
      }
    }
    return List.copyOf(byOutput.values());
  }

  /** Only javac needs the very JDK that the build gave it. */
  private Jvm compilerJvm() {
    return logs.stream()
        .filter(log -> !compilations(List.of(log)).isEmpty())
        .min(
            Comparator.comparing(
                log -> log.all(Compilation.class).stream().allMatch(Compilation::isKotlin)))
        .orElseThrow()
        .jvm();
  }

  /** The entries of their class paths, and of any other paths among their options. */
  private static Stream<String> searched(List<Compilation> compilations) {
    return compilations.stream()
        .flatMap(each -> Stream.concat(each.classPath().stream(), each.options().stream()))
        .flatMap(paths -> Stream.of(paths.split("[:=,]", 0)));
  }

  private static List<BuildStep> steps(List<JvmLog> logs) {
    return all(logs, BuildStep.class);
  }

  private List<String> command(Jvm compiler) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(compiler.home(), "bin", "java").toString());
    command.add(JitOptions.argument(recording.scratch()));
    command.addAll(Jvm.tuning(List.of(), recording.environment()));
    for (String internal : List.of("api", "util")) {
      command.add("--add-exports=jdk.compiler/com.sun.tools.javac." + internal + "=ALL-UNNAMED");
    }
    // javac recurses deeply on long expressions, and the quick JIT compiler's frames are large.
    command.add("-Xss64m");
    // Plug-ins of javac need these, and the encoding is its default for sources.
    compiler.options().stream()
        .filter(option -> option.matches("--add-(exports|opens)=.*|-Dfile\\.encoding=.*"))
        .forEach(command::add);
    command.addAll(
        List.of(
            "-cp",
            JavaProject.bootJar(recording.scratch()).toString(),
            Bootstrap.class.getName(),
            ChildMain.class.getName(),
            recording.scratch().toString()));
    return command;
  }

  private static <T extends ProbeEvent> List<T> all(List<JvmLog> logs, Class<T> kind) {
    return logs.stream().flatMap(log -> log.all(kind).stream()).toList();
  }
}
