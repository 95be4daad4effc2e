package dev.edith.process;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static java.util.stream.Collectors.toMap;

import dev.edith.process.ProcessTable.Row;
import dev.edith.text.Limits;
import dev.edith.text.Sizes;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * Measures one run of a process tree, and holds it against its bounds. Whoever waits for the run
 * calls {@link #check} often, and only a few of those calls look at the system.
 */
final class Meter {
  private static final long SAMPLE_NANOS = MILLISECONDS.toNanos(100);

  /** A longer gap between two checks means that edith was paused, or the machine slept. */
  private static final long LONGEST_GAP_NANOS = SECONDS.toNanos(2);

  /** However busy the machine is, a limit stretches to at most this many times its length. */
  private static final int MOST_STRETCH = 20;

  private static final int CORES = Runtime.getRuntime().availableProcessors();
  private static final ProcessTable TABLE = ProcessTable.ofSystem();

  private final ProcessTree tree;
  private final Bounds bounds;
  private final Path folder;
  private final long heldBefore;
  private long checked = System.nanoTime();
  private long wall;
  private long excused;
  private long sampled;
  private long cpu = -1;
  private long[] freeBefore = {};
  private long writtenBefore = -1;
  private long memory;
  private long disk;
  private int processes;

  /** The memory that the tree {@code heldBefore} this run does not count. */
  Meter(ProcessTree tree, Bounds bounds, Path folder, long heldBefore) {
    this.tree = tree;
    this.bounds = bounds;
    this.folder = folder;
    this.heldBefore = heldBefore;
  }

  /**
   * The bound that the run has passed, as a clause such as "its memory passed the limit of 2 GiB".
   * Empty if there is none.
   *
   * @param printed the bytes on its fuller stream
   */
  String check(long printed) {
    long now = System.nanoTime();
    wall += Math.min(now - checked, LONGEST_GAP_NANOS);
    if (now - checked > LONGEST_GAP_NANOS) {
      excused += LONGEST_GAP_NANOS;
      sampled += LONGEST_GAP_NANOS;
    }
    checked = now;
    if (printed > Limits.OUTPUT_BYTES) {
      return passed("its output", Limits.OUTPUT_BYTES) + " on one stream";
    }
    return wall - sampled < SAMPLE_NANOS ? "" : sample();
  }

  Usage usage() {
    return new Usage(
        Duration.ofNanos(wall), Duration.ofNanos(wall - excused), memory, disk, processes);
  }

  static long resident(List<Row> rows) {
    return rows.stream().mapToLong(Row::resident).sum();
  }

  private String sample() {
    List<Row> rows = tree.rows();
    excuseWaiting(rows, wall - sampled);
    sampled = wall;
    processes = Math.max(processes, rows.size());
    long taken = resident(rows) - heldBefore;
    memory = Math.max(memory, taken);
    if (rows.size() > bounds.processes()) {
      return "its processes passed the limit of " + bounds.processes();
    }
    // The quick figure counts mapped files, and a page once for each fork that shares it.
    if (taken > bounds.memory() && ownMemory(rows) - heldBefore > bounds.memory()) {
      return passed("its memory", bounds.memory()) + " (--memory)";
    }
    return bounds.equals(Bounds.NONE) ? "" : diskExcess(rows);
  }

  /** The share of a fork that ends passes to those read after it, so each is read twice. */
  private static long ownMemory(List<Row> rows) {
    Map<Row, Long> first = rows.stream().collect(toMap(row -> row, TABLE::ownMemory));
    return rows.stream().mapToLong(row -> first.merge(row, TABLE.ownMemory(row), Math::min)).sum();
  }

  /**
   * An interval at whose end threads want a CPU counts only as long as an idle machine would have
   * needed for the CPU time that they got. Unlike the scheduler's own counts of waiting, this
   * covers processes that come and go between two samples.
   */
  private void excuseWaiting(List<Row> rows, long interval) {
    long before = cpu;
    cpu = rows.stream().mapToLong(Row::cpuNanos).sum();
    int running = rows.stream().mapToInt(TABLE::runningThreads).sum();
    if (running > 0 && before >= 0) {
      long needed = Math.max((cpu - before) / Math.min(running, CORES), interval / MOST_STRETCH);
      excused += Math.max(0, interval - needed);
    }
  }

  /** Free space also falls when others write, so the run must have written most of it itself. */
  private String diskExcess(List<Row> rows) {
    long[] free =
        List.of(folder.toFile(), new File("/tmp"), new File("/dev/shm")).stream()
            .mapToLong(File::getUsableSpace)
            .toArray();
    freeBefore = freeBefore.length == 0 ? free : freeBefore;
    for (int i = 0; i < free.length; i++) {
      disk = Math.max(disk, freeBefore[i] - free[i]);
    }
    if (writtenBefore < 0 && disk > bounds.disk() / 4) {
      writtenBefore = TABLE.written(rows, folder);
    }
    return disk > bounds.disk() && TABLE.written(rows, folder) - writtenBefore > bounds.disk() / 2
        ? passed("what it wrote to disk", bounds.disk())
        : "";
  }

  private static String passed(String subject, long bytes) {
    return subject + " passed the limit of " + Sizes.format(bytes);
  }
}
