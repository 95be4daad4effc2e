package dev.edith.process;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toSet;

import dev.edith.process.ProcessTable.Row;
import dev.edith.text.Io;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The table of processes where there is no /proc, as on macOS. */
final class Ps implements ProcessTable {
  @Override
  public Set<Long> pids() {
    return ProcessHandle.allProcesses().map(ProcessHandle::pid).collect(toCollection(HashSet::new));
  }

  @Override
  public List<Row> rows(Collection<Long> pids) {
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

  @Override
  public Set<Long> marked(Collection<Long> pids, Mark mark) {
    return ps(pids, "eww", "pid=,command=")
        .filter(words -> Stream.of(words).anyMatch(word -> word.startsWith(mark.variable())))
        .map(words -> Long.valueOf(words[0]))
        .collect(toSet());
  }

  @Override
  public long written(List<Row> rows, Path folder) {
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
