package dev.edith.runner.junit.child;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.jr.ob.JSON;
import dev.edith.runner.Unsupported;
import dev.edith.runner.child.Message;
import dev.edith.runner.junit.child.SourceCompiler.CompileError;
import dev.edith.runner.junit.model.ForkRequest.ForkSetup;
import dev.edith.runner.junit.model.JavaProject;
import dev.edith.runner.junit.model.Serial;
import java.io.BufferedReader;
import java.io.FileOutputStream;
import java.io.FileReader;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;

/** The child's side of docs/runner-protocol.md. */
public final class ChildMain {
  private static final int OUTPUT_CHARACTERS = 3_000;

  /** What the coverage run fills in, and the children after this one need too. */
  private record Learnt(
      List<ForkSetup> setups, List<SuiteRunner.Test> tests, Map<String, List<String>> classFiles)
      implements Serializable {}

  private final Path learntFile;
  private final Learnt learnt;
  private final JavaProject project;
  private final Forks forks;
  private final ClassFolders folders;
  private final Recompiler recompiler;
  private final SuiteRunner suites;
  private final SuiteRunner.Events events;

  private ChildMain(Path scratch, OutputStream out) throws IOException {
    learntFile = scratch.resolve("learnt");
    learnt =
        Files.exists(learntFile)
            ? Serial.load(learntFile, Learnt.class)
            : new Learnt(new ArrayList<>(), new ArrayList<>(), new HashMap<>());
    events = event -> out.write((JSON.std.asString(event) + "\n").getBytes(UTF_8));
    project = JavaProject.load(scratch);
    forks = new Forks(project, scratch);
    folders = new ClassFolders(project, scratch);
    recompiler = new Recompiler(project, folders, learnt.classFiles(), scratch);
    suites = new SuiteRunner(project, forks, folders, events, learnt.setups(), learnt.tests());
  }

  /** The forks end with it, since their pipes close. */
  public static void start(Path scratch) throws IOException, InterruptedException {
    try (OutputStream out = new FileOutputStream("/dev/fd/4")) {
      ChildMain child = new ChildMain(scratch, out);
      BlockingQueue<Message> requests = new LinkedBlockingQueue<>();
      Thread reader = new Thread(() -> child.read(requests));
      reader.setDaemon(true);
      reader.start();
      while (true) {
        Map<String, Object> done = new HashMap<>(child.answer(requests.take()));
        if (done.get("output") instanceof String output) {
          done.put("output", output.substring(0, Math.min(output.length(), OUTPUT_CHARACTERS)));
        }
        done.put("event", "done");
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
          ? measure(paths(request, "files"))
          : suites.run(request, folders.classNames(recompiler.build(paths(request, "changed"))));
    } catch (Unsupported e) {
      return Map.of("status", "unsupported", "reason", e.reason());
    } catch (CompileError e) {
      return Map.of("status", "unviable", "output", e.messages.replace(project.root() + "/", ""));
    } finally {
      folders.undo();
    }
  }

  private Map<String, Object> measure(Set<String> files) throws IOException, InterruptedException {
    events.send(Map.of("event", "started"));
    if (!project.compilations().isEmpty()) {
      folders.restore();
    }
    FutureTask<Map<String, List<String>>> compiled =
        new FutureTask<>(() -> recompiler.reproduce(files));
    new Thread(compiled).start();
    Map<String, Object> done = suites.measure(files);
    try {
      learnt.classFiles().putAll(compiled.get());
    } catch (ExecutionException e) {
      String cause = e.getCause() instanceof CompileError error ? error.messages : e.getMessage();
      String first = String.valueOf(cause).lines().findFirst().orElse("");
      throw e.getCause() instanceof Unsupported reason
          ? reason
          : new Unsupported("it cannot compile the unchanged code (" + first + ")");
    }
    Serial.save(learntFile, learnt);
    return done;
  }

  private Set<String> paths(Message request, String field) throws IOException {
    return request.list(field, String.class).stream()
        .map(path -> project.root() + "/" + path)
        .collect(toSet());
  }
}
