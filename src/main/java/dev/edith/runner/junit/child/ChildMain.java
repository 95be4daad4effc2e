package dev.edith.runner.junit.child;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.edith.runner.Unsupported;
import dev.edith.runner.child.Message;
import dev.edith.runner.junit.model.JavaProject;
import dev.edith.runner.junit.model.JitOptions;
import dev.edith.runner.junit.model.Serial;
import dev.edith.runner.junit.model.Suite;
import java.io.BufferedReader;
import java.io.FileOutputStream;
import java.io.FileReader;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** The child's side of docs/runner-protocol.md. */
public final class ChildMain {
  private static final int OUTPUT_CHARACTERS = 3_000;

  /** After this much work, the run is likely to last long enough for {@link JitOptions}. */
  private static final Duration LONG_RUN = Duration.ofSeconds(15);

  private final IdleForks forks;
  private final Path surveyFile;
  private final Events events;
  private final JavaProject project;
  private final ClassFolders folders;
  private final Recompiler recompiler;
  private final List<SuiteRunner> suites = new ArrayList<>();

  private Surveyed surveyed = new Surveyed(List.of(), List.of(), Map.of());

  private ChildMain(Path scratch, OutputStream out) throws IOException {
    forks = new IdleForks(scratch);
    surveyFile = scratch.resolve("survey");
    events = new Events(out);
    project = Serial.load(JavaProject.file(scratch), JavaProject.class);
    folders = new ClassFolders(project, scratch);
    recompiler = new Recompiler(project, folders);
    if (Files.exists(surveyFile)) {
      surveyed = Serial.load(surveyFile, Surveyed.class);
      surveyed.setups().forEach(setup -> suites.add(new SuiteRunner(project, forks, setup)));
    }
  }

  /** The forks end with it, since their pipes close. */
  public static void start(Path scratch) throws IOException, InterruptedException {
    try (BufferedReader in = new BufferedReader(new FileReader("/dev/fd/3", UTF_8));
        OutputStream out = new FileOutputStream("/dev/fd/4")) {
      ChildMain child = new ChildMain(scratch, out);
      long busyNanos = 0;
      for (String line; (line = in.readLine()) != null; ) {
        long start = System.nanoTime();
        Map<String, Object> done = new HashMap<>(child.answer(Message.parse(line)));
        done.put("event", "done");
        busyNanos += System.nanoTime() - start;
        if (busyNanos > LONG_RUN.toNanos() && JitOptions.optimize(scratch)) {
          done.put("restart", true);
        }
        child.events.send(done);
      }
    }
  }

  private Map<String, Object> answer(Message request) throws IOException, InterruptedException {
    try {
      return request.text("op").equals("survey")
          ? survey(request.list("files", String.class))
          : run(request);
    } catch (Unsupported e) {
      return Map.of("status", "unsupported", "reason", e.reason());
    } catch (Javac.CompileError e) {
      String output = String.valueOf(e.getMessage()).replace(project.root() + "/", "");
      output = output.substring(0, Math.min(output.length(), OUTPUT_CHARACTERS));
      return Map.of("status", "unviable", "output", output);
    } finally {
      folders.undo();
    }
  }

  private Map<String, Object> survey(List<String> files)
      throws IOException, InterruptedException, Unsupported {
    if (compiles()) {
      folders.restore();
    }
    FutureTask<Map<String, List<String>>> compiled =
        new FutureTask<>(() -> recompiler.reproduce(absolute(files)));
    new Thread(compiled).start();
    suites.clear();
    for (Suite suite : project.suites()) {
      suites.add(new SuiteRunner(project, forks, SuiteRunner.forSurvey(project, suite, files)));
    }
    Surveyor surveyor = new Surveyor(events);
    Map<String, Object> done = surveyor.survey(suites);
    try {
      surveyed =
          new Surveyed(
              suites.stream().map(SuiteRunner::setup).toList(), surveyor.tests(), compiled.get());
    } catch (ExecutionException e) {
      throw e.getCause() instanceof Unsupported reason
          ? reason
          : new Unsupported("it cannot compile the unchanged code (" + e.getCause() + ")");
    }
    Serial.save(surveyFile, surveyed);
    return done;
  }

  private Map<String, Object> run(Message request)
      throws IOException, Javac.CompileError, Unsupported {
    List<Path> changed = absolute(request.list("changed", String.class));
    Set<Path> classes =
        compiles() ? recompiler.build(changed, surveyed.classFiles()) : builtAlready(changed);
    List<Integer> chosen =
        request.list("tests", Number.class).stream().map(Number::intValue).toList();
    boolean used = !forks.isEmpty();
    Map<String, Object> done =
        new MutantRun(suites, surveyed.tests(), folders.classNames(classes))
            .answer(chosen, request.flag("repeat"));
    if (!used || !"failed".equals(done.get("status"))) {
      return done;
    }
    // An earlier run may have left something in the JDK or in a test framework, unnoticed.
    if (!changed.isEmpty() && done.get("test") instanceof Integer test && passesWithout(test)) {
      done.put("passesWithout", true);
      return done;
    }
    forks.killAll();
    return Map.of("status", "retry");
  }

  private boolean passesWithout(int test) throws IOException, Unsupported {
    if (compiles()) {
      folders.undo();
    } else {
      folders.restore();
    }
    return new MutantRun(suites, surveyed.tests(), Set.of()).passes(test);
  }

  /** The real build has run. Any other change than of a source may alter how the tests start. */
  private Set<Path> builtAlready(List<Path> changed) throws IOException, Unsupported {
    for (Path file : changed) {
      if (!file.toString().matches(".*\\.(java|kt|scala|groovy)")) {
        throw new Unsupported(file + " is not a source that the build compiles");
      }
    }
    return folders.differing();
  }

  private boolean compiles() {
    return !project.compilations().isEmpty();
  }

  private List<Path> absolute(List<String> files) {
    return files.stream().map(Path.of(project.root())::resolve).toList();
  }
}
