package dev.edith.runner.junit.fork;

import static java.util.Objects.requireNonNull;

import dev.edith.runner.junit.boot.Callbacks;
import dev.edith.runner.junit.model.ForkReport;
import dev.edith.runner.junit.model.ForkReport.Cause;
import dev.edith.runner.junit.model.ForkRequest;
import dev.edith.runner.junit.model.ForkSetup;
import dev.edith.runner.junit.model.Serial;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.net.URL;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads setups and requests on file descriptor 3, and answers each request on 4: with a report, or
 * with the name of the error by which it has broken down.
 */
public final class ForkMain {
  /** Each launch of JUnit takes this many times as many tests as the last, from one. */
  private static final int BATCH_GROWTH = 6;

  private final ObjectOutputStream reports;
  private final ForkSetup setup;
  private final LineCoverage coverage;
  private final ProjectClasses classes;
  private final URL[] libraries;
  private volatile @Nullable TestRun running;

  private ForkMain(ForkSetup setup, ObjectOutputStream reports) throws IOException {
    this.setup = setup;
    this.reports = reports;
    coverage = new LineCoverage(setup.measured());
    classes = new ProjectClasses(setup.folders(), new Instrumenter(coverage));
    List<URL> urls = new ArrayList<>();
    for (String entry : setup.suite().jvm().classPath()) {
      if (!setup.folders().contains(entry)) {
        urls.add(Path.of(entry).toUri().toURL());
      }
    }
    libraries = urls.toArray(URL[]::new);
  }

  @SuppressWarnings("unused") // Bootstrap passes the scratch folder to every part.
  public static void start(Path scratch) throws IOException {
    try (ObjectInputStream in = Serial.reader(new FileInputStream("/dev/fd/3"));
        ObjectOutputStream out = Serial.writer(new FileOutputStream("/dev/fd/4"))) {
      try {
        JvmState state = new JvmState();
        for (ForkSetup setup = Serial.read(in, ForkSetup.class); ; ) {
          setup = new ForkMain(setup, out).serve(in, state);
        }
      } catch (InterruptedException | RuntimeException | Error e) {
        // Plain data needs no permission, whereas a test's security manager may forbid halting.
        out.writeUTF(e.getClass().getName());
        out.flush();
      }
    } finally {
      // Unlike returning, it does not wait for the tests' threads or shutdown hooks.
      Runtime.getRuntime().halt(0);
    }
  }

  /** Answers requests until another setup comes, and returns that. */
  private ForkSetup serve(ObjectInputStream in, JvmState state)
      throws IOException, InterruptedException {
    Thread exitHook = new Thread(this::reportExit);
    Runtime.getRuntime().addShutdownHook(exitHook);
    requireNonNull(Callbacks.instrumentation).addTransformer(classes);
    Serializable next = Serial.read(in, Serializable.class);
    while (next instanceof ForkRequest request) {
      Serial.send(reports, run(request, state));
      next = Serial.read(in, Serializable.class);
    }
    requireNonNull(Callbacks.instrumentation).removeTransformer(classes);
    Runtime.getRuntime().removeShutdownHook(exitHook);
    return (ForkSetup) next;
  }

  private ForkReport run(ForkRequest request, JvmState state)
      throws IOException, InterruptedException {
    state.restore();
    setup.suite().jvm().properties().forEach(System::setProperty);
    classes.setChanged(request.changed());
    TestRun run = new TestRun(setup, coverage);
    // A thread of its own leaves no thread-local value behind.
    Thread thread = new Thread(() -> drive(request, run), "main");
    thread.setUncaughtExceptionHandler(
        (unused, thrown) -> {
          Callbacks.changeJvm();
          run.fail(Cause.ERROR, thrown);
        });
    run.begin();
    running = run;
    try (FreshLoader loader = new FreshLoader(libraries, classes)) {
      thread.setContextClassLoader(setup.reloads() ? loader : ClassLoader.getSystemClassLoader());
      thread.start();
      thread.join();
    }
    running = null;
    ForkReport.Failure failure = run.failure();
    boolean bypassed = setup.reloads() && classes.wasBypassed();
    return new ForkReport(
        failure,
        setup.isSurvey() ? run.findings(state.startedProcess()) : null,
        Set.copyOf(Callbacks.STATIC_STATE),
        bypassed,
        !state.cleanUp() || bypassed || !setup.reloads());
  }

  private void drive(ForkRequest request, TestRun run) {
    Driver driver =
        setup.suite().isJUnit4()
            ? new JUnit4Driver(setup.suite(), run)
            : new PlatformDriver(setup.suite(), run);
    for (ForkRequest.Pick test : request.prelude()) {
      driver.run(List.of(test));
      run.begin();
    }
    List<ForkRequest.Pick> tests = request.tests();
    if (tests.isEmpty()) {
      driver.runWholeSuite();
    }
    for (int from = 0, size = 1; from < tests.size() && run.failure() == null; ) {
      driver.run(tests.subList(from, Math.min(from + size, tests.size())));
      from += size;
      size *= BATCH_GROWTH;
    }
  }

  private void reportExit() {
    TestRun run = running;
    if (run != null) {
      run.fail(Cause.EXIT, new Error("the JVM exited in the middle of the tests"));
      try {
        Serial.send(
            reports,
            new ForkReport(run.failure(), null, Set.copyOf(Callbacks.STATIC_STATE), false, true));
      } catch (IOException e) {
        // The child has gone.
      }
    }
  }
}
