package dev.edith.process;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.commons.io.IOUtils;

/**
 * Named pipes for the output of commands.
 *
 * <p>Java closes its own pipes when a process exits, which would kill a background server at its
 * next line of log. Plain files would be truncated by {@code > /dev/stderr}. A named pipe is kept
 * empty for as long as any child holds it, and only then serves another command.
 */
final class Pipes implements AutoCloseable {
  private static final int MADE_AT_ONCE = 8;

  /** A pipe whose reading end stays open. */
  record Pipe(File file, FileInputStream reader) {
    /** Moves what has arrived to the output without blocking, and says whether there was any. */
    boolean pump(Output output, byte[] buffer) throws IOException {
      int available = reader.available();
      for (int left = available, read; left > 0; left -= read) {
        read = reader.read(buffer, 0, Math.min(left, buffer.length));
        if (read < 0) {
          break;
        }
        output.append(buffer, read);
      }
      return available > 0;
    }
  }

  private final Path folder;
  private final ProcessGroups groups;
  private final Queue<Pipe> free = new ConcurrentLinkedQueue<>();
  private final List<Pipe> all = new ArrayList<>();
  private final ExecutorService drains = Executors.newCachedThreadPool(Threads::daemon);

  Pipes(Path folder, ProcessGroups groups) {
    this.folder = folder;
    this.groups = groups;
  }

  Pipe take() throws IOException {
    Pipe pipe;
    // A command may have deleted a pipe, as by emptying the folders around its own.
    while ((pipe = free.poll()) == null || !pipe.file().exists()) {
      if (pipe == null) {
        make();
      }
    }
    return pipe;
  }

  /** Discards whatever is still written to the pipe, and frees it once nothing holds it. */
  void release(Pipe pipe) {
    drains.execute(
        () -> {
          try {
            IOUtils.consume(pipe.reader());
            free.add(pipe);
          } catch (IOException e) {
            // The pipes were closed meanwhile, so this one is needed no more.
          }
        });
  }

  @Override
  public void close() throws IOException {
    drains.shutdown();
    for (Pipe pipe : all) {
      pipe.reader().close();
    }
  }

  @SuppressWarnings("try")
  private void make() throws IOException {
    Files.createDirectories(folder);
    List<String> files = new ArrayList<>();
    for (int i = 0; i < MADE_AT_ONCE; i++) {
      files.add(folder.resolve("pipe" + (all.size() + i)).toString());
    }
    if (!groups.makePipes(files)) {
      throw new IOException("mkfifo cannot make a named pipe in " + folder);
    }
    for (String name : files) {
      // Opening the reading end blocks unless there is a writer.
      try (RandomAccessFile writer = new RandomAccessFile(name, "rw")) {
        Pipe pipe = new Pipe(new File(name), new FileInputStream(name));
        all.add(pipe);
        free.add(pipe);
      }
    }
  }
}
