package dev.edith.apply;

import dev.edith.process.Cancellation;
import dev.edith.text.Problem;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.apache.commons.io.filefilter.NameFileFilter;
import org.apache.commons.io.monitor.FileAlterationListenerAdaptor;
import org.apache.commons.io.monitor.FileAlterationObserver;

/**
 * Waits for a file to be saved. It polls the name in its folder, which also sees an editor that
 * saves by renaming, and works on network and container mounts that send no events.
 */
public final class SaveMonitor extends FileAlterationListenerAdaptor {
  private static final Duration POLL = Duration.ofMillis(100);

  private final FileAlterationObserver observer;
  private final Cancellation cancellation;
  private boolean changed;

  /** The file's folder must exist. Only what happens from now on counts. */
  public SaveMonitor(Path file, Cancellation cancellation) {
    this.cancellation = cancellation;
    try {
      observer =
          FileAlterationObserver.builder()
              .setPath(file.resolveSibling(""))
              .setFileFilter(new NameFileFilter(String.valueOf(file.getFileName())))
              .get();
      observer.checkAndNotify();
    } catch (IOException e) {
      throw Problem.io("watch " + file, e);
    }
    observer.addListener(this);
  }

  /** Returns once the file has changed since this last returned, and then been quiet that long. */
  public void awaitSave(Duration quiet) {
    while (!changed) {
      poll();
    }
    do {
      changed = false;
    } while (!staysQuiet(quiet));
  }

  /** Whether no change comes within this time. One that does is left for {@link #awaitSave}. */
  public boolean staysQuiet(Duration time) {
    observer.checkAndNotify();
    for (long polls = time.dividedBy(POLL); polls > 0 && !changed; polls--) {
      poll();
    }
    return !changed;
  }

  @Override
  public void onFileCreate(File file) {
    changed = true;
  }

  @Override
  public void onFileChange(File file) {
    changed = true;
  }

  @Override
  public void onFileDelete(File file) {
    changed = true;
  }

  private void poll() {
    LockSupport.parkNanos(POLL.toNanos());
    cancellation.check();
    observer.checkAndNotify();
  }
}
