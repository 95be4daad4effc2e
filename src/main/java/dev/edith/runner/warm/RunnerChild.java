package dev.edith.runner.warm;

import dev.edith.change.FileChange;
import dev.edith.change.TreePath;
import dev.edith.process.Coprocess;
import dev.edith.workspace.WorkingCopy;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** edith's side of docs/runner-protocol.md. It starts a new child whenever the last has gone. */
final class RunnerChild implements AutoCloseable {
  private static final int VERSION = 1;

  private final WorkingCopy copy;
  private final Launch launch;
  private @Nullable Coprocess process;
  private int surveyed;

  RunnerChild(WorkingCopy copy, Launch launch) {
    this.copy = copy;
    this.launch = launch;
  }

  /** Runs the unchanged suite, which must pass, and measures its coverage of these files. */
  Survey survey(Collection<TreePath> files, Duration limit) throws Unsupported {
    Map<String, Object> request = request("survey", limit);
    request.put("files", files.stream().map(TreePath::toString).distinct().toList());
    Survey survey = new Survey();
    try {
      Message done = exchange(request, survey, limit);
      surveyed = survey.tests().size();
      Answer answer = Answer.of(done, Integer.MAX_VALUE);
      if (!answer.passed()) {
        boolean known = answer.test() >= 0 && answer.test() < surveyed;
        String name = known ? survey.tests().get(answer.test()).name() : answer.name();
        throw new Unsupported(
            (name.isEmpty() ? "the suite" : name)
                + " fails in it with no change"
                + detail(answer.output().strip().lines().findFirst().orElse("")));
      }
      survey.finish(done);
      return survey;
    } catch (IOException e) {
      throw lost(e);
    }
  }

  /**
   * Runs tests on what is on disk, until the first fails.
   *
   * @param tests none for the whole suite in its own order
   * @param repeat whether to run a failing test once more
   * @return nothing if the child wants the request again, in a clean working copy
   */
  Optional<Answer> run(
      List<FileChange> changes, List<Integer> tests, boolean repeat, Duration limit)
      throws Unsupported {
    Map<String, Object> request = request("run", limit);
    request.put("changed", changes.stream().map(change -> change.path().toString()).toList());
    if (!tests.isEmpty()) {
      request.put("tests", tests);
    }
    request.put("repeat", repeat);
    try {
      Message done = exchange(request, new Survey(), limit);
      return done.text("status").equals("retry")
          ? Optional.empty()
          : Optional.of(Answer.of(done, surveyed));
    } catch (IOException e) {
      throw lost(e);
    }
  }

  @Override
  public void close() {
    Coprocess last = process;
    process = null;
    if (last != null) {
      last.close();
    }
  }

  private static Map<String, Object> request(String operation, Duration limit) {
    Map<String, Object> request = new LinkedHashMap<>();
    request.put("op", operation);
    request.put("version", VERSION);
    request.put("limitMillis", limit.toMillis());
    return request;
  }

  /** Returns the {@code done} event, and hands {@code test} events to the survey. */
  private Message exchange(Map<String, Object> request, Survey survey, Duration limit)
      throws IOException {
    if (process == null) {
      process = copy.start(launch.command(), launch.folder(), launch.environment());
    }
    Coprocess child = process;
    try {
      child.send(Message.format(request));
    } catch (IOException e) {
      // It has ended, and receiving says how.
    }
    Message event;
    do {
      event = Message.parse(child.receive(limit));
      if (event.text("event").equals("test")) {
        survey.add(event);
      }
    } while (!event.text("event").equals("done"));
    if (event.flag("restart")) {
      close();
    } else {
      child.endOrphans();
    }
    return event;
  }

  private Unsupported lost(IOException failure) {
    String log = process == null ? "" : process.log();
    close();
    // During a mutant's run, the log is the tests' own and would make every warning differ.
    String last = surveyed > 0 ? "" : log.strip().lines().reduce("", (a, b) -> b);
    String what = String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
    return new Unsupported("its process " + what + detail(last));
  }

  private static String detail(String line) {
    return line.isBlank() ? "" : " (" + line.strip() + ")";
  }
}
