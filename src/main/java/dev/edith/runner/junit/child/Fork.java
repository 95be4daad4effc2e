package dev.edith.runner.junit.child;

import dev.edith.runner.Unsupported;
import dev.edith.runner.junit.boot.Bootstrap;
import dev.edith.runner.junit.model.ForkReport;
import dev.edith.runner.junit.model.ForkSetup;
import dev.edith.runner.junit.model.JavaProject;
import dev.edith.runner.junit.model.JitOptions;
import dev.edith.runner.junit.model.Jvm;
import dev.edith.runner.junit.model.Serial;
import java.io.File;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OptionalDataException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A test JVM, started as the real one was. Losing it leaves the compiler warm. */
final class Fork {
  private static final String MAIN = "dev.edith.runner.junit.fork.ForkMain";

  private final Process process;
  private final ObjectOutputStream requests;
  private @Nullable ObjectInputStream reports;
  private ForkSetup setup;

  Fork(ForkSetup setup, Path scratch) throws IOException {
    Jvm jvm = setup.suite().jvm();
    Path arguments = scratch.resolve("fork-arguments");
    // A file holds a class path of any length. Each fork has read it before the next one starts.
    Files.write(arguments, arguments(jvm, scratch).stream().map(Fork::quoted).toList());
    ProcessBuilder builder =
        new ProcessBuilder(
                "/bin/sh",
                "-c",
                "exec \"$0\" \"$@\" 3<&0 4>&1 </dev/null >&2",
                Path.of(jvm.home(), "bin", "java").toString(),
                JitOptions.argument(scratch),
                "@" + arguments)
            .directory(new File(jvm.folder()))
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    // The variables by which edith finds this process's descendants must stay.
    builder.environment().keySet().removeIf(name -> !name.startsWith("EDITH_"));
    builder.environment().putAll(jvm.environment());
    process = builder.start();
    requests = Serial.writer(process.getOutputStream());
    this.setup = setup;
    send(setup);
  }

  ForkSetup setup() {
    return setup;
  }

  @SuppressWarnings("ReferenceEquality") // Comparing two setups costs as much as sending one.
  void configure(ForkSetup next) {
    if (next != setup) {
      setup = next;
      send(next);
    }
  }

  void send(Serializable message) {
    try {
      Serial.send(requests, message);
    } catch (IOException e) {
      // It has ended, and receiving says so.
    }
  }

  ForkReport receive() throws Unsupported {
    try {
      if (reports == null) {
        reports = Serial.reader(process.getInputStream());
      }
      try {
        return Serial.read(reports, ForkReport.class);
      } catch (OptionalDataException e) {
        throw new Unsupported("it breaks down in the JVM of the tests (" + reports.readUTF() + ")");
      }
    } catch (IOException e) {
      throw new Unsupported("the JVM of the tests crashed");
    }
  }

  /** Waits for a JVM that is exiting by itself. */
  int exitCode() {
    return process.onExit().join().exitValue();
  }

  void kill() {
    process.destroyForcibly().onExit().join();
  }

  /** The runner's own options come first, so that the project's override them. */
  private static List<String> arguments(Jvm jvm, Path scratch) {
    List<String> words = new ArrayList<>();
    words.add("-Xbootclasspath/a:" + JavaProject.bootJar(scratch));
    words.add("-javaagent:" + JavaProject.bootJar(scratch));
    words.addAll(Jvm.tuning(jvm.options(), jvm.environment()));
    // The real command has verified these classes, or javac has just made them.
    words.addAll(List.of("-XX:+UnlockDiagnosticVMOptions", "-XX:-BytecodeVerificationRemote"));
    words.add("-XX:MetaspaceSize=128m");
    // Mockito would otherwise start a process to attach its agent.
    words.add("-Djdk.attach.allowAttachSelf=true");
    if (jvm.assertions()) {
      words.add("-ea");
    }
    words.addAll(jvm.options());
    words.addAll(List.of("-cp", String.join(File.pathSeparator, jvm.classPath())));
    words.addAll(List.of(Bootstrap.class.getName(), MAIN, scratch.toString()));
    return words;
  }

  private static String quoted(String word) {
    return '"' + word.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + '"';
  }
}
