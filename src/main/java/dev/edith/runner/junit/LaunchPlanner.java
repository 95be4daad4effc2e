package dev.edith.runner.junit;

import dev.edith.runner.Unsupported;
import dev.edith.runner.child.Recording;
import dev.edith.runner.junit.boot.Bootstrap;
import dev.edith.runner.junit.child.ChildMain;
import dev.edith.runner.junit.model.Compilation;
import dev.edith.runner.junit.model.JavaProject;
import dev.edith.runner.junit.model.Jvm;
import dev.edith.runner.junit.model.ProbeEvent;
import dev.edith.runner.junit.model.Suite;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Decides from the probe's logs how far the child can stand in for the build and the command. */
final class LaunchPlanner {
  private final Recording recording;
  private final BuildOutputs outputs;
  private final List<JvmLog> logs;
  private final List<JvmLog> ofCommand;
  private final List<JvmLog> ofBuild;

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
  }

  JavaProject plan() throws IOException, Unsupported {
    List<Suite> all =
        ofCommand.stream()
            .filter(JvmLog::ranTests)
            .map(log -> log.suite(recording.environment()))
            .toList();
    List<Suite> suites = all.stream().filter(suite -> !outputs.usesBuiltJar(suite)).toList();
    if (suites.isEmpty()) {
      throw new Unsupported("the tests run against a jar that the build makes");
    }
    String buildObstacle = buildObstacle();
    boolean builds = buildObstacle.isEmpty();
    List<Compilation> compilations = builds ? compilations(logs) : List.of();
    List<String> folders = outputs.snapshot(suites, compilations);
    return new JavaProject(
        outputs.root().toString(),
        compilations,
        suites,
        folders,
        outputs.areAllNew(folders, compilations),
        recording.setup().build() == null ? compilations.size() : compilations(ofBuild).size(),
        BuildTools.usesSurefire(ofCommand),
        command(builds ? compilerJvm() : suites.get(0).jvm()),
        buildObstacle,
        suites.size() < all.size()
            ? "the command also tests a jar that the build makes"
            : BuildTools.otherWork(recording.setup().command(), ofCommand)
                .map("the command "::concat)
                .orElse(""));
  }

  /** Why the child cannot compile as the build does, which must then run for each mutant. */
  private String buildObstacle() throws Unsupported {
    String build = recording.setup().build();
    Optional<String> otherWork =
        build == null ? Optional.empty() : BuildTools.otherWork(build, ofBuild);
    List<ProbeEvent.Processor> processors = all(logs, ProbeEvent.Processor.class);
    String obstacle;
    if (!processors.isEmpty()) {
      obstacle = "the annotation processor " + processors.get(0).name() + " runs";
    } else if (compilations(logs).isEmpty()) {
      obstacle = "it saw javac compile nothing";
    } else if (compilations(logs).stream().anyMatch(each -> !outputs.contains(each.output()))) {
      obstacle = "javac has no output folder in the working copy";
    } else if (otherWork.isPresent()) {
      obstacle = "the build " + otherWork.get();
    } else {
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

  private Jvm compilerJvm() {
    return logs.stream()
        .filter(log -> !compilations(List.of(log)).isEmpty())
        .findFirst()
        .orElseThrow()
        .jvm();
  }

  private List<String> command(Jvm compiler) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(compiler.home(), "bin", "java").toString());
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
