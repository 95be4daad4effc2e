package dev.edith.process;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.IOUtils;

/**
 * Named pipes for the output of commands.
 *
 * <p>Java closes its own pipes when a process exits, which would kill a background server at its
 * next line of log. Plain files would be truncated by {@code > /dev/stderr}. A named pipe serves
 * one command, and is kept empty for as long as any child holds it.
 */
final class Pipes {
  private static final int MADE_AT_ONCE = 32;
  private static final Executor DRAINS = Executors.newCachedThreadPool(Threads::daemon);

  /** A pipe whose reading end is open. */
  record Pipe(File file, FileInputStream reader) implements AutoCloseable {
    /** Moves what has arrived to the output without blocking, and says whether there was any. */
    boolean pump(Output output) throws IOException {
      byte[] arrived = new byte[reader.available()];
      output.append(arrived, IOUtils.read(reader, arrived));
      return arrived.length > 0;
    }

    /** Whatever is still written to it is discarded. */
    @Override
    public void close() {
      FileUtils.deleteQuietly(file);
      DRAINS.execute(this::drain);
    }

    private void drain() {
      try (reader) {
        IOUtils.consume(reader);
      } catch (IOException e) {
        // Nobody wanted the rest.
      }
    }
  }

  private final Path folder;
  private final ProcessGroups groups;
  private final Queue<File> unused = new ArrayDeque<>();
  private int made;

  Pipes(Path folder, ProcessGroups groups) {
    this.folder = folder;
    this.groups = groups;
  }

  @SuppressWarnings("try")
  Pipe take() throws IOException {
    // A command may have deleted a pipe, as by emptying the folders around its own.
    while (unused.isEmpty() || !unused.element().exists()) {
      unused.clear();
      Files.createDirectories(folder);
      while (unused.size() < MADE_AT_ONCE) {
        unused.add(folder.resolve("pipe" + made++).toFile());
      }
      if (!groups.makePipes(unused.stream().map(File::getPath).toList())) {
        throw new IOException("mkfifo cannot make a named pipe in " + folder);
      }
    }
    File file = unused.remove();
    // Opening the reading end blocks unless there is a writer.
    try (RandomAccessFile writer = new RandomAccessFile(file, "rw")) {
      return new Pipe(file, new FileInputStream(file));
    }
  }
}
