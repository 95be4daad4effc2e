package dev.edith.runner.junit.fork;

import static java.util.Objects.requireNonNull;

import dev.edith.runner.junit.boot.Callbacks;
import dev.edith.runner.junit.model.ForkReport;
import dev.edith.runner.junit.model.ForkReport.Ending;
import dev.edith.runner.junit.model.ForkRequest;
import dev.edith.runner.junit.model.JavaProject;
import dev.edith.runner.junit.model.Serial;
import dev.edith.runner.junit.model.Suite;
import java.io.BufferedInputStream;
import java.io.DataOutputStream;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.lang.instrument.Instrumentation;
import java.nio.file.Path;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.jspecify.annotations.Nullable;

/**
 * A JVM for tests, started as the real one was. It reads requests on file descriptor 3, and answers
 * each on 4: with an empty string and a report, or with the name of the error that has broken it.
 */
public final class ForkMain {
  /** How long stopped tests get to unwind, before the fork is given up. */
  private static final int STOP_MILLIS = 500;

  /** The child's messages, and each thread of tests as it ends. */
  private static final BlockingQueue<Object> INBOX = new LinkedBlockingQueue<>();

  private final JavaProject project;
  private final ProjectClasses classes;
  private final JvmState state = new JvmState();
  private final ModuleMirror modules = ModuleMirror.ofBootLayer();
  private volatile @Nullable TestRun running;

  /** All later requests are for suites whose JVMs were started like that of the first. */
  private ForkMain(JavaProject project, ForkRequest first) throws Exception {
    this.project = project;
    classes = new ProjectClasses(project, first);
    Instrumentation jvm = requireNonNull(Callbacks.instrumentation);
    FileAccess.install(jvm);
    jvm.addTransformer(classes);
  }

  public static void start(Path scratch) throws IOException {
    try (DataOutputStream out = new DataOutputStream(new FileOutputStream("/dev/fd/4"))) {
      try {
        new Thread(ForkMain::read).start();
        ForkRequest first = (ForkRequest) INBOX.take();
        ForkMain fork = new ForkMain(JavaProject.load(scratch), first);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> fork.reportExit(out)));
        for (Object next = first; ; next = INBOX.take()) {
          if (next instanceof ForkRequest request) {
            send(out, fork.run(request));
          }
        }
      } catch (Exception | Error e) {
        // Plain data needs no permission, whereas a test's security manager may forbid halting.
        out.writeUTF(e.getClass().getName());
      }
    } finally {
      // Unlike returning, it does not wait for the tests' threads or shutdown hooks.
      Runtime.getRuntime().halt(0);
    }
  }

  private static void send(DataOutputStream out, ForkReport report) throws IOException {
    byte[] bytes = Serial.bytes(report);
    out.writeUTF("");
    out.write(bytes);
  }

  private static void read() {
    try (InputStream in = new BufferedInputStream(new FileInputStream("/dev/fd/3"))) {
      while (true) {
        INBOX.add(Serial.read(in, Serializable.class));
      }
    } catch (IOException e) {
      // The child has gone.
    } finally {
      Runtime.getRuntime().halt(0);
    }
  }

  private ForkReport run(ForkRequest request)
      throws IOException, InterruptedException, ReflectiveOperationException {
    Suite suite = project.suites().get(request.setup().suite);
    state.restore();
    suite.properties().forEach(System::setProperty);
    classes.begin(request);
    TestRun run = new TestRun(request, suite, classes.coverage);
    // A thread of its own leaves no thread-local value behind.
    Thread thread = new Thread(() -> drive(request, run), "main");
    running = run;
    try (FreshLoader loader = new FreshLoader(classes, request.sharesLibraries())) {
      thread.setContextClassLoader(request.reloads() ? loader : FreshLoader.SYSTEM);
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
    boolean bypassed = request.reloads() && classes.wasBypassed();
    if (bypassed) {
      run.end(Ending.BYPASSED_LOADER);
    }
    return run.report(!state.cleanUp() || thread.isAlive() || bypassed || !request.reloads());
  }

  private void drive(ForkRequest request, TestRun run) {
    try {
      if (request.reloads()) {
        modules.defineIn(Thread.currentThread().getContextClassLoader());
      }
      run.runTests(project.reruns());
    } catch (ReflectiveOperationException | RuntimeException | Error e) {
      Callbacks.changeJvm();
      run.failed(e);
    } finally {
      INBOX.add(Thread.currentThread());
    }
  }

  private void reportExit(DataOutputStream out) {
    TestRun run = running;
    if (run != null) {
      run.failed(new Error("the JVM exited in the middle of the tests"));
      run.end(Ending.EXITED);
      try {
        send(out, run.report(true));
      } catch (IOException e) {
        // The child has gone.
      }
    }
  }
}
