package dev.edith.process;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toSet;

import dev.edith.process.ProcessTable.Row;
import dev.edith.text.Io;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** What {@code ps} tells of the processes, as on macOS. Linux tells more, and without a program. */
class ProcessTable {
  static ProcessTable ofSystem() {
    return Files.exists(Path.of("/proc/self/stat")) ? new ProcFs() : new ProcessTable();
  }

  /**
   * A living process.
   *
   * @param resident in bytes, with all the pages that it shares
   * @param cpuNanos with that of the children that it has waited for
   * @param running whether its first thread has a CPU, waits for one, or was paused by a signal
   */
  record Row(long pid, long parent, long group, long resident, long cpuNanos, boolean running) {}

  Set<Long> pids() {
    return ProcessHandle.allProcesses().map(ProcessHandle::pid).collect(toCollection(HashSet::new));
  }

  /** Leaves out those that have ended. */
  List<Row> rows(Collection<Long> pids) {
    return ps(pids, "ww", "pid=,ppid=,pgid=,rss=,time=,state=")
        .filter(words -> !words[5].startsWith("Z"))
        .map(
            words ->
                new Row(
                    Long.parseLong(words[0]),
                    Long.parseLong(words[1]),
                    Long.parseLong(words[2]),
                    Long.parseLong(words[3]) * 1024,
                    nanos(words[4]),
                    words[5].matches("[RT].*")))
        .toList();
  }

  Set<Long> marked(Collection<Long> pids, Mark mark) {
    return ps(pids, "eww", "pid=,command=")
        .filter(words -> Stream.of(words).anyMatch(word -> word.startsWith(mark.variable())))
        .map(words -> Long.valueOf(words[0]))
        .collect(toSet());
  }

  /** Its share of the memory that no file backs, in bytes. This is slow to find out. */
  long ownMemory(Row row) {
    return row.resident();
  }

  /** How many of its threads are running, in the sense of a {@link Row}. */
  int runningThreads(Row row) {
    return row.running() ? 1 : 0;
  }

  /** The bytes that these processes have written, or more. They work in {@code folder}. */
  long written(List<Row> rows, Path folder) {
    return numbered("du", "-sk", folder.toString())
        .mapToLong(words -> Long.parseLong(words[0]) * 1024)
        .sum();
  }

  /** Reads a time such as 1:02.50 or 00:01:02, which no run takes a day to reach. */
  private static long nanos(String time) {
    double seconds = 0;
    for (String part : time.split("[-:]", -1)) {
      seconds = seconds * 60 + Double.parseDouble(part.replace(',', '.'));
    }
    return (long) (seconds * 1e9);
  }

  private static Stream<String[]> ps(Collection<Long> pids, String flags, String columns) {
    String list = pids.stream().map(String::valueOf).collect(joining(","));
    return pids.isEmpty() ? Stream.empty() : numbered("/bin/ps", flags, "-o", columns, "-p", list);
  }

  /** The words of each line of a program's output that starts with a number. */
  private static Stream<String[]> numbered(String... command) {
    return Io.get("run " + command[0], () -> Subprocess.run(List.of(command)))
        .text()
        .lines()
        .map(line -> line.strip().split("\\s+", -1))
        .filter(words -> words[0].matches("[0-9]+"));
  }
}
