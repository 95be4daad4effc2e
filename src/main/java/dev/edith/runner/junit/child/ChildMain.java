package dev.edith.runner.junit.child;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.edith.runner.Unsupported;
import dev.edith.runner.child.Message;
import dev.edith.runner.junit.model.ForkReport;
import dev.edith.runner.junit.model.JavaProject;
import dev.edith.runner.junit.model.JitOptions;
import dev.edith.runner.junit.model.Serial;
import java.io.BufferedReader;
import java.io.FileOutputStream;
import java.io.FileReader;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The child's side of docs/runner-protocol.md. */
public final class ChildMain {
  private static final int OUTPUT_CHARACTERS = 3_000;

  /** After this much work, the run is likely to last long enough for {@link JitOptions}. */
  private static final Duration LONG_RUN = Duration.ofSeconds(30);

  /**
   * What a child keeps of its coverage run, also for the children after it.
   *
   * @param classFiles for each source that the child can compile as the build does
   */
  private record Learnt(Suites suites, Map<String, List<String>> classFiles)
      implements Serializable {}

  private final Path learntFile;
  private final Events events;
  private final JavaProject project;
  private final Forks forks;
  private final ClassFolders folders;
  private final Recompiler recompiler;
  private Learnt learnt = new Learnt(new Suites(), Map.of());

  private ChildMain(Path scratch, OutputStream out) throws IOException {
    learntFile = scratch.resolve("learnt");
    events = new Events(out);
    project = Serial.load(JavaProject.file(scratch), JavaProject.class);
    forks = new Forks(project, scratch);
    folders = new ClassFolders(project, scratch);
    recompiler = new Recompiler(project, folders, scratch);
    if (Files.exists(learntFile)) {
      learnt = Serial.load(learntFile, Learnt.class);
    }
  }

  /** The forks end with it, since their pipes close. */
  public static void start(Path scratch) throws IOException, InterruptedException {
    try (OutputStream out = new FileOutputStream("/dev/fd/4")) {
      ChildMain child = new ChildMain(scratch, out);
      BlockingQueue<Message> requests = new LinkedBlockingQueue<>();
      Thread reader = new Thread(() -> child.read(requests));
      reader.setDaemon(true);
      reader.start();
      for (long busyNanos = 0; ; ) {
        Message request = requests.take();
        long start = System.nanoTime();
        Map<String, Object> done = new HashMap<>(child.answer(request));
        busyNanos += System.nanoTime() - start;
        done.put("event", "done");
        done.put("restart", busyNanos > LONG_RUN.toNanos() && JitOptions.optimize(scratch));
        child.events.send(done);
      }
    }
  }

  private void read(BlockingQueue<Message> requests) {
    try (BufferedReader in = new BufferedReader(new FileReader("/dev/fd/3", UTF_8))) {
      for (String line; (line = in.readLine()) != null; ) {
        Message request = Message.parse(line);
        boolean stop = request.text("op").equals("stop");
        forks.setStopped(stop);
        if (!stop) {
          requests.add(request);
        }
      }
    } catch (IOException e) {
      // edith has gone.
    } finally {
      Runtime.getRuntime().halt(0);
    }
  }

  private Map<String, Object> answer(Message request) throws IOException, InterruptedException {
    try {
      return request.text("op").equals("coverage")
          ? measure(request.list("files", String.class))
          : run(request);
    } catch (Unsupported e) {
      return Map.of("status", "unsupported", "reason", e.reason());
    } catch (SourceCompiler.CompileError e) {
      String output = String.valueOf(e.getMessage()).replace(project.root() + "/", "");
      output = output.substring(0, Math.min(output.length(), OUTPUT_CHARACTERS));
      return Map.of("status", "unviable", "output", output);
    } finally {
      folders.undo();
    }
  }

  private Map<String, Object> measure(List<String> files)
      throws IOException, InterruptedException, Unsupported {
    events.send(Map.of("event", "started"));
    if (compiles()) {
      folders.restore();
    }
    FutureTask<Map<String, List<String>>> compiled =
        new FutureTask<>(() -> recompiler.reproduce(absolute(files)));
    new Thread(compiled).start();
    Suites suites = new Suites();
    Map<String, Object> done =
        suites.measure(
            project,
            absolute(files).stream().map(Path::toString).collect(Collectors.toSet()),
            forks,
            events);
    try {
      learnt = new Learnt(suites, compiled.get());
    } catch (ExecutionException e) {
      throw e.getCause() instanceof Unsupported reason
          ? reason
          : new Unsupported("it cannot compile the unchanged code (" + e.getCause() + ")");
    }
    Serial.save(learntFile, learnt);
    return done;
  }

  private Map<String, Object> run(Message request)
      throws IOException, SourceCompiler.CompileError, Unsupported {
    List<Path> changed = absolute(request.list("changed", String.class));
    Set<Path> classes =
        compiles() ? recompiler.build(changed, learnt.classFiles()) : builtAlready(changed);
    List<Integer> chosen = request.list("tests", Integer.class);
    // Kotlin copies whole functions into their callers, so a trace would miss them.
    boolean trace =
        request.flag("trace") && project.sources().stream().allMatch(it -> it.endsWith(".java"));
    List<ForkReport.@Nullable Trace> traces = trace ? new ArrayList<>() : null;
    Map<String, Object> done =
        learnt
            .suites()
            .run(
                chosen,
                request.flag("keepGoing"),
                folders.classNames(classes),
                traces,
                forks,
                events);
    if (traces != null && !traces.contains(null)) {
      addFootprint(traces, done);
    }
    return done;
  }

  private void addFootprint(List<ForkReport.Trace> traces, Map<String, Object> done)
      throws IOException {
    Map<String, BitSet> ran = new HashMap<>();
    Set<String> read = new HashSet<>();
    Path root = Path.of(project.root());
    for (ForkReport.Trace trace : traces) {
      Suites.merge(trace.ran(), ran);
      for (String each : trace.read()) {
        Path origin = folders.originOf(Path.of(each).normalize());
        if (!origin.isAbsolute()) {
          return;
        } else if (origin.startsWith(root)) {
          read.add(origin.equals(root) ? "." : root.relativize(origin).toString());
        }
      }
    }
    done.putAll(Map.of("ran", project.relative(ran), "read", read));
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
