package dev.edith.runner.child;

import com.fasterxml.jackson.jr.ob.JSON;
import dev.edith.process.Coprocess;
import dev.edith.process.TimeLimit;
import dev.edith.runner.TimeBudget;
import dev.edith.runner.Times;
import dev.edith.runner.Unsupported;
import dev.edith.workspace.WorkingCopy;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.apache.commons.io.function.IOConsumer;
import org.jspecify.annotations.Nullable;

/** The process that runs the tests, and the clock on it. It is replaced when it has gone. */
final class Child implements AutoCloseable {
  private static final TimeLimit TO_STOP = TimeLimit.unloaded(Duration.ofSeconds(2));

  /**
   * How a request ended. For a child that had to be killed, {@code done} stands in for its event,
   * and has as {@code excess} a phrase for the bound that it passed, if any.
   */
  record Answer(Message done, Times times) {}

  private final WorkingCopy copy;
  private final Launch launch;
  private @Nullable Coprocess process;

  Child(WorkingCopy copy, Launch launch) {
    this.copy = copy;
    this.launch = launch;
  }

  Launch launch() {
    return launch;
  }

  /** Asks for a coverage run of these files. */
  Answer cover(Set<String> files, TimeBudget budget, IOConsumer<Message> tests) {
    return ask(Map.of("op", "coverage", "files", files), budget, Duration.ZERO, tests);
  }

  /**
   * Sends a request, and stops it once its tests have used their budget.
   *
   * @param coldStart what the tests may take besides, in a process that is not warm yet
   */
  Answer ask(
      Map<String, Object> fields,
      TimeBudget budget,
      Duration coldStart,
      IOConsumer<Message> tests) {
    boolean isNew = process == null;
    Duration built = null;
    long start = System.nanoTime();
    try {
      Coprocess child = send(fields);
      TimeLimit limit = TimeLimit.unloaded(budget.build().plus(coldStart));
      try {
        Message event = Message.parse(child.receive(limit));
        for (; !event.text("event").equals("done"); event = Message.parse(child.receive(limit))) {
          if (event.text("event").equals("test")) {
            tests.accept(event);
          } else if (event.text("event").equals("started") && built == null) {
            built = child.usage().wall();
            Duration extra = isNew || event.flag("cold") ? coldStart : Duration.ZERO;
            limit =
                budget.exact()
                    ? TimeLimit.wall(built.plus(budget.tests()))
                    : TimeLimit.unloaded(child.usage().unloaded().plus(budget.tests()).plus(extra));
          }
        }
        return answer(event, times(start, built));
      } catch (Coprocess.TimedOut e) {
        if (built == null) {
          throw e;
        }
        return answer(stop(), times(start, built));
      } catch (Coprocess.Flooded e) {
        close();
        Map<?, ?> done = Map.of("status", "failed", "excess", String.valueOf(e.getMessage()));
        return new Answer(new Message(done), times(start, built));
      }
    } catch (IOException e) {
      throw lost(e, fields.containsKey("files"));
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

  private Coprocess send(Map<String, Object> fields) throws IOException {
    if (process == null) {
      Map<String, String> environment = new HashMap<>(launch.environment());
      environment.computeIfPresent(
          "EDITH_WORKER", (name, recorded) -> copy.environment().get(name));
      process = copy.start(launch.command(), launch.folder(), environment);
    }
    Coprocess child = process;
    try {
      child.send(JSON.std.asString(fields));
    } catch (IOException e) {
      // It has ended, and receiving says how.
    }
    return child;
  }

  /** An answer that crosses the request counts for nothing, since the limit has passed. */
  private Message stop() throws IOException {
    Coprocess child = send(Map.of("op", "stop"));
    try {
      Message event;
      do {
        event = Message.parse(child.receive(TO_STOP));
      } while (!event.text("event").equals("done"));
      if (event.text("status").equals("stopped")) {
        return event;
      }
    } catch (IOException e) {
      // It cannot stop its tests, and is ended with them.
    }
    close();
    return new Message(Map.of("status", "stopped"));
  }

  private Answer answer(Message done, Times times) throws IOException {
    if (process != null) {
      process.endOrphans();
      if (done.flag("restart") || process.isBloated()) {
        close();
      }
    }
    if (done.text("status").equals("unsupported")) {
      throw new Unsupported(done.text("reason"));
    }
    return new Answer(done, times);
  }

  private static Times times(long start, @Nullable Duration built) {
    Duration all = Duration.ofNanos(System.nanoTime() - start);
    return built == null ? new Times(Duration.ZERO, all) : new Times(built, all.minus(built));
  }

  /** During a mutant's run, the log is the tests' own and would make every warning differ. */
  private Unsupported lost(IOException failure, boolean withLog) {
    String log = process == null || !withLog ? "" : process.log();
    close();
    String last = log.strip().lines().reduce("", (a, b) -> b).strip();
    String what = String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
    return new Unsupported("its process " + what + (last.isEmpty() ? "" : " (" + last + ")"));
  }
}
