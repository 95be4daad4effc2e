package dev.edith.process;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Set;

/** What the system tells of its processes. */
interface ProcessTable {
  static ProcessTable ofSystem() {
    return Files.exists(Path.of("/proc/self/stat")) ? new ProcFs() : new Ps();
  }

  /**
   * A living process.
   *
   * @param resident in bytes, with all the pages that it shares
   * @param cpuNanos with that of the children that it has waited for
   * @param running whether its first thread has a CPU, waits for one, or was paused by a signal
   */
  record Row(long pid, long parent, long group, long resident, long cpuNanos, boolean running) {}

  Set<Long> pids();

  /** Leaves out those that have ended. */
  List<Row> rows(Collection<Long> pids);

  Set<Long> marked(Collection<Long> pids, Mark mark);

  /** Its share of the memory that no file backs, in bytes. This is slow to find out. */
  default long ownMemory(Row row) {
    return row.resident();
  }

  /** How many of its threads are running in that sense. */
  default int runningThreads(Row row) {
    return row.running() ? 1 : 0;
  }

  /** The bytes that these processes have written, or more. They work in {@code folder}. */
  long written(List<Row> rows, Path folder);
}
