package dev.edith.runner.junit.fork;

import static java.util.Objects.requireNonNull;

import dev.edith.runner.junit.boot.Callbacks;
import dev.edith.runner.junit.model.ForkReport;
import dev.edith.runner.junit.model.ForkReport.Ending;
import dev.edith.runner.junit.model.ForkRequest;
import dev.edith.runner.junit.model.ForkSetup;
import dev.edith.runner.junit.model.ForkSetup.Isolation;
import dev.edith.runner.junit.model.ForkSetup.Purpose;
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
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.jspecify.annotations.Nullable;

/**
 * Reads setups and requests on file descriptor 3, and answers each request on 4: with a report, or
 * with the name of the error by which it has broken down.
 */
public final class ForkMain {
  /** Each launch of JUnit takes this many times as many tests as the last, from one. */
  private static final int BATCH_GROWTH = 6;

  /** How long stopped tests get to unwind, before the fork is given up. */
  private static final int STOP_MILLIS = 500;

  /** The child's messages, and each thread of tests as it ends. */
  private static final BlockingQueue<Object> INBOX = new LinkedBlockingQueue<>();

  private final ObjectOutputStream reports;
  private final ForkSetup setup;
  private final LineCoverage coverage;
  private final ProjectClasses classes;
  private final URL[] searchPath;
  private final ModuleMirror modules = ModuleMirror.ofBootLayer();
  private volatile @Nullable TestRun running;

  private ForkMain(ForkSetup setup, ObjectOutputStream reports) throws IOException {
    this.setup = setup;
    this.reports = reports;
    coverage = new LineCoverage(setup);
    classes = new ProjectClasses(setup.folders(), new Instrumenter(coverage, setup.purpose()));
    List<URL> urls = new ArrayList<>();
    for (String entry : setup.suite().searchPath().toList()) {
      urls.add(Path.of(entry).toUri().toURL());
    }
    searchPath = urls.toArray(URL[]::new);
  }

  @SuppressWarnings("unused") // Bootstrap passes the scratch folder to every part.
  public static void start(Path scratch) throws IOException {
    try (ObjectOutputStream out = Serial.writer(new FileOutputStream("/dev/fd/4"))) {
      try {
        new Thread(ForkMain::read).start();
        JvmState state = new JvmState();
        for (ForkSetup setup = (ForkSetup) INBOX.take(); ; ) {
          setup = new ForkMain(setup, out).serve(state);
        }
      } catch (InterruptedException | IllegalAccessException | RuntimeException | Error e) {
        // Plain data needs no permission, whereas a test's security manager may forbid halting.
        out.writeUTF(e.getClass().getName());
        out.flush();
      }
    } finally {
      // Unlike returning, it does not wait for the tests' threads or shutdown hooks.
      Runtime.getRuntime().halt(0);
    }
  }

  private static void read() {
    try (ObjectInputStream in = Serial.reader(new FileInputStream("/dev/fd/3"))) {
      while (true) {
        INBOX.add(Serial.read(in, Serializable.class));
      }
    } catch (IOException e) {
      // The child has gone.
    } finally {
      Runtime.getRuntime().halt(0);
    }
  }

  /** Answers requests until another setup comes, and returns that. */
  private ForkSetup serve(JvmState state)
      throws IOException, InterruptedException, IllegalAccessException {
    Thread exitHook = new Thread(this::reportExit);
    Runtime.getRuntime().addShutdownHook(exitHook);
    requireNonNull(Callbacks.instrumentation).addTransformer(classes);
    Object next = INBOX.take();
    for (; !(next instanceof ForkSetup); next = INBOX.take()) {
      if (next instanceof ForkRequest request) {
        Serial.send(reports, run(request, state));
      }
    }
    requireNonNull(Callbacks.instrumentation).removeTransformer(classes);
    Runtime.getRuntime().removeShutdownHook(exitHook);
    return (ForkSetup) next;
  }

  private ForkReport run(ForkRequest request, JvmState state)
      throws IOException, InterruptedException, IllegalAccessException {
    state.restore();
    setup.suite().jvm().properties().forEach(System::setProperty);
    classes.setChanged(request.changed());
    CoverageRecorder recorder =
        setup.purpose() == Purpose.COVERAGE ? new CoverageRecorder(setup.suite(), coverage) : null;
    // What an earlier run has left in a library must never let a mutant survive.
    boolean shares = setup.isolation() == Isolation.PROJECT && !request.tests().isEmpty();
    // A library that stays loaded does not read its files again.
    boolean traces = setup.purpose() == Purpose.TRACE && !shares;
    Tracer tracer = traces ? new Tracer(coverage, classes) : null;
    TestRun run = new TestRun(setup, request.keepGoing(), recorder, tracer);
    // A thread of its own leaves no thread-local value behind.
    Thread thread = new Thread(() -> drive(request, run), "main");
    running = run;
    try (FreshLoader loader = new FreshLoader(searchPath, classes, shares)) {
      thread.setContextClassLoader(setup.reloads() ? loader : ClassLoader.getSystemClassLoader());
      thread.start();
      Object next = INBOX.take();
      while (!next.equals(thread) && !next.equals(ForkRequest.STOP)) {
        next = INBOX.take();
      }
      if (!next.equals(thread)) {
        run.end(Ending.STOPPED);
        thread.interrupt();
      }
      thread.join(STOP_MILLIS);
    }
    running = null;
    boolean bypassed = setup.reloads() && classes.wasBypassed();
    if (bypassed) {
      run.end(Ending.BYPASSED_LOADER);
    }
    return run.report(!state.cleanUp() || thread.isAlive() || bypassed || !setup.reloads());
  }

  private void drive(ForkRequest request, TestRun run) {
    try {
      if (setup.reloads()) {
        modules.defineIn(Thread.currentThread().getContextClassLoader());
      }
      Driver driver =
          setup.suite().isJUnit4()
              ? new JUnit4Driver(setup.suite(), run)
              : new PlatformDriver(setup.suite(), run);
      List<ForkRequest.Pick> tests = request.tests();
      if (tests.isEmpty()) {
        driver.runWholeSuite();
      }
      int size = request.inOrder() ? tests.size() : 1;
      for (int from = 0; from < tests.size() && !run.isOver(); size *= BATCH_GROWTH) {
        driver.run(tests.subList(from, Math.min(from + size, tests.size())));
        from += size;
      }
      run.rerunFailures(driver);
      if (setup.suite().usesSpring()) {
        SpringContexts.close();
      }
    } catch (ReflectiveOperationException | RuntimeException | Error e) {
      Callbacks.changeJvm();
      run.failed(e);
    } finally {
      INBOX.add(Thread.currentThread());
    }
  }

  private void reportExit() {
    TestRun run = running;
    if (run != null) {
      run.failed(new Error("the JVM exited in the middle of the tests"));
      run.end(Ending.EXITED);
      try {
        Serial.send(reports, run.report(true));
      } catch (IOException e) {
        // The child has gone.
      }
    }
  }
}
