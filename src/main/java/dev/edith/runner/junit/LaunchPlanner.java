package dev.edith.runner.junit;

import static java.util.stream.Collectors.toSet;

import dev.edith.runner.Unsupported;
import dev.edith.runner.child.Recording;
import dev.edith.runner.junit.boot.Bootstrap;
import dev.edith.runner.junit.child.ChildMain;
import dev.edith.runner.junit.model.Compilation;
import dev.edith.runner.junit.model.JavaProject;
import dev.edith.runner.junit.model.Jvm;
import dev.edith.runner.junit.model.JvmLog;
import dev.edith.runner.junit.model.JvmLog.BuildStep;
import dev.edith.runner.junit.model.PackedJvm;
import dev.edith.runner.junit.model.Suite;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Decides from the probe's logs how far the child can stand in for the build and the command. */
final class LaunchPlanner {
  private static final String PACKED =
      "run against a jar whose classes are not those that the compiler made";

  private final Recording recording;
  private final BuildOutputs outputs;
  private final List<JvmLog> logs;
  private final List<JvmLog> ofCommand;
  private final List<JvmLog> ofBuild;
  private final List<Compilation> seen;
  private final List<String> classFolders;
  private final Set<String> packagers;

  LaunchPlanner(Recording recording) throws IOException {
    this.recording = recording;
    outputs = new BuildOutputs(recording.root().toRealPath(), recording.scratch());
    logs = JvmLog.readAll(recording.scratch());
    for (String gap : all(logs, String.class)) {
      throw new Unsupported(gap);
    }
    List<JvmLog> testJvms = logs.stream().filter(JvmLog::ranTests).toList();
    if (testJvms.isEmpty()) {
      throw new Unsupported("the command ran no JUnit test");
    } else if (!all(testJvms, BuildStep.class).isEmpty()) {
      throw new Unsupported("the tests run in Maven's own JVM (forkCount is 0)");
    } else if (testJvms.stream().map(JvmLog::job).distinct().count() > 1) {
      throw new Unsupported("the build runs tests too");
    }
    ofCommand = logs.stream().filter(log -> log.job().equals(testJvms.get(0).job())).toList();
    ofBuild = logs.stream().filter(log -> !log.job().equals(testJvms.get(0).job())).toList();
    seen = compilations(logs);
    classFolders = seen.stream().map(Compilation::output).filter(outputs::contains).toList();
    packagers = BuildOutputs.packagers(all(logs, BuildStep.class), classFolders);
  }

  JavaProject plan() throws IOException {
    List<BuildStep> steps = all(ofCommand, BuildStep.class);
    if (BuildTools.ignoresFailures(recording.setup().command(), steps)) {
      throw new Unsupported("the command ignores tests that fail");
    }
    List<Suite> suites =
        new ArrayList<>(ofCommand.stream().filter(JvmLog::ranTests).map(JvmLog::suite).toList());
    List<String> entries =
        Stream.concat(seen.stream().flatMap(Compilation::searchPath), searchPath(suites))
            .filter(outputs::contains)
            .distinct()
            .toList();
    BuiltJars jars = new BuiltJars(entries, classFolders, recording.scratch());
    seen.forEach(each -> jars.replaceIn(each.options(), each.classPath()));
    Predicate<String> isForeign = entry -> outputs.isBuiltJar(entry) && !jars.canStandIn(entry);
    String otherTests = "";
    if (suites.removeIf(suite -> suite.jvm().searchPath().anyMatch(isForeign))) {
      otherTests = "some tests " + PACKED;
    } else if (ofCommand.stream().anyMatch(JvmLog::ranOtherTests)) {
      otherTests = "the command also runs tests without JUnit";
    }
    if (suites.isEmpty()) {
      throw new Unsupported("the tests " + PACKED);
    }
    List<PackedJvm> packed = suites.stream().map(suite -> jars.replaceIn(suite.jvm())).toList();
    String whyRealBuild = whyRealBuild();
    List<Compilation> compilations = whyRealBuild.isEmpty() ? seen : List.of();
    List<String> folders =
        outputs.snapshot(
            Stream.concat(compilations.stream().map(Compilation::output), searchPath(suites)));
    List<JvmLog.Fact> facts = all(logs, JvmLog.Fact.class);
    return new JavaProject(
        outputs.root().toString(),
        compilations,
        suites,
        packed,
        folders,
        seen.stream().flatMap(each -> each.sources().stream()).collect(toSet()),
        facts.contains(JvmLog.Fact.RUNS_PROCESSOR),
        folders.stream().allMatch(folder -> outputs.isAllNew(folder, compilations))
            && !facts.contains(JvmLog.Fact.GENERATES_FILE)
            && compilations.stream()
                .flatMap(Compilation::searchPath)
                .noneMatch(outputs::isBuiltJar),
        recording.setup().build() == null ? compilations.size() : compilations(ofBuild).size(),
        steps.stream().mapToInt(BuildStep::reruns).max().orElse(0),
        // Unlike Gradle, it fails if a test JVM exits early, whatever the exit code.
        BuildTools.has(steps, "maven-(surefire|failsafe)-plugin:.*"),
        packages(entries),
        !otherTests.isEmpty(),
        childCommand(),
        whyRealBuild,
        otherTests.isEmpty()
            ? otherWork("the command ", recording.setup().command(), ofCommand)
            : otherTests);
  }

  private boolean packages(List<String> entries) {
    Stream<String> beside =
        classFolders.stream().flatMap(BuildOutputs::archives).map(File::getPath);
    return Stream.concat(entries.stream(), beside).anyMatch(outputs::isBuiltJar)
        || BuildTools.has(all(logs, BuildStep.class), ".*Jar");
  }

  private String otherWork(String subject, String text, List<JvmLog> from) {
    List<BuildStep> steps = all(from, BuildStep.class);
    return BuildTools.otherWork(text, steps, packagers).map(subject::concat).orElse("");
  }

  /** Why the child cannot compile as the build does, which must then run for each mutant. */
  private String whyRealBuild() {
    String build = recording.setup().build();
    String obstacle;
    if (seen.isEmpty()) {
      obstacle = "it saw no compiler at work";
    } else if (classFolders.size() < seen.size()) {
      obstacle = "a compiler has no output folder in the working copy";
    } else {
      obstacle = build == null ? "" : otherWork("the build ", build, ofBuild);
    }
    if (!obstacle.isEmpty() && (build == null || compilations(ofBuild).size() < seen.size())) {
      throw new Unsupported(
          obstacle + ", so it needs a build: that compiles the code and the tests");
    }
    return obstacle;
  }

  /** A compilation that a later call repeats counts once, in its first place. */
  private List<Compilation> compilations(List<JvmLog> from) {
    Map<List<?>, Compilation> distinct = new LinkedHashMap<>();
    // A compiler that tests call is no part of the build.
    for (Compilation each :
        all(from.stream().filter(log -> !log.ranTests()).toList(), Compilation.class)) {
      if (each.sources().stream().anyMatch(outputs::contains)) {
        distinct.putIfAbsent(List.of(each.output(), each.sources()), each);
      }
    }
    return List.copyOf(distinct.values());
  }

  private List<String> childCommand() throws IOException {
    // Only javac needs the very JDK that the build gave it.
    JvmLog like =
        firstThatRan(each -> !each.isKotlin())
            .or(() -> firstThatRan(Compilation::isKotlin))
            .orElseGet(() -> logs.stream().filter(JvmLog::ranTests).findFirst().orElseThrow());
    // Plug-ins of javac need these, and the encoding is its default for sources.
    List<String> options = new ArrayList<>(like.options());
    options.removeIf(option -> !option.matches("--add-(exports|opens)=.*|-Dfile\\.encoding=.*"));
    List<String> tuning =
        List.of(
            "--add-exports=jdk.compiler/com.sun.tools.javac.api=ALL-UNNAMED",
            "--add-exports=jdk.compiler/com.sun.tools.javac.util=ALL-UNNAMED",
            // javac recurses deeply on long expressions, and the quick JIT's frames are large.
            "-Xss64m");
    List<String> classPath = List.of(recording.scratch().resolve(Bootstrap.JAR).toString());
    return new Jvm(like.home(), options, classPath, "", recording.environment())
        .command(ChildMain.class, tuning, recording.scratch());
  }

  private Optional<JvmLog> firstThatRan(Predicate<Compilation> kind) {
    return logs.stream()
        .filter(log -> compilations(List.of(log)).stream().anyMatch(kind))
        .findFirst();
  }

  private static Stream<String> searchPath(List<Suite> suites) {
    return suites.stream().flatMap(suite -> suite.jvm().searchPath());
  }

  private static <T> List<T> all(List<JvmLog> logs, Class<T> kind) {
    return logs.stream().flatMap(log -> log.all(kind).stream()).toList();
  }
}
