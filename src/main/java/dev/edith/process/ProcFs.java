package dev.edith.process;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.toSet;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Linux's table of processes, as proc(5) describes it. */
final class ProcFs extends ProcessTable {
  private static final long TICK_NANOS = 10_000_000;
  private static final Pattern RESIDENT = Pattern.compile("\nVmRSS:\\s*(\\d+)");
  private static final Pattern OWN = Pattern.compile("\n(?:Pss_Anon|Pss_Shmem|SwapPss):\\s*(\\d+)");
  private static final Pattern WRITTEN = Pattern.compile("\n(?:wchar|write_bytes): (\\d+)");

  @Override
  Set<Long> pids() {
    return numbersIn("/proc");
  }

  @Override
  List<Row> rows(Collection<Long> pids) {
    List<Row> rows = new ArrayList<>();
    for (long pid : pids) {
      String[] stat = stat(pid + "/stat");
      // A process whose first thread has ended looks like a zombie while the others run.
      if (stat.length > 17 && !(stat[0].matches("[ZX]") && Long.parseLong(stat[17]) <= 1)) {
        long ticks = 0;
        for (int field = 11; field <= 14; field++) {
          ticks += Long.parseLong(stat[field]);
        }
        rows.add(
            new Row(
                pid,
                Long.parseLong(stat[1]),
                Long.parseLong(stat[2]),
                sum(RESIDENT, read(pid + "/status")) * 1024,
                ticks * TICK_NANOS,
                stat[0].matches("[RT]")));
      }
    }
    return rows;
  }

  @Override
  Set<Long> marked(Collection<Long> pids, Mark mark) {
    String limit = "\nMax file locks            " + mark.digits();
    return pids.stream()
        .filter(
            pid ->
                read(pid + "/limits").contains(limit)
                    || ('\0' + read(pid + "/environ")).contains('\0' + mark.variable()))
        .collect(toSet());
  }

  @Override
  long ownMemory(Row row) {
    String rollup = read(row.pid() + "/smaps_rollup");
    boolean isTold = rollup.contains("Pss_Anon");
    return 1024 * (isTold ? sum(OWN, rollup) : sum(RESIDENT, read(row.pid() + "/status")));
  }

  @Override
  int runningThreads(Row row) {
    String tasks = row.pid() + "/task/";
    return (int)
        numbersIn("/proc/" + tasks).stream()
            .filter(task -> stat(tasks + task + "/stat")[0].matches("[RT]"))
            .count();
  }

  @Override
  long written(List<Row> rows, Path folder) {
    // Only the first count covers a file system in memory, and only the second a mapped file.
    return rows.stream().mapToLong(row -> sum(WRITTEN, read(row.pid() + "/io"))).sum();
  }

  /** The fields from the state on. The name before them may hold anything. */
  private static String[] stat(String file) {
    String stat = read(file);
    return stat.substring(stat.lastIndexOf(')') + 1).strip().split(" ", -1);
  }

  private static long sum(Pattern field, String text) {
    return field.matcher(text).results().mapToLong(each -> Long.parseLong(each.group(1))).sum();
  }

  private static Set<Long> numbersIn(String folder) {
    String[] names = new File(folder).list();
    Set<Long> numbers = new HashSet<>();
    for (String name : names == null ? new String[0] : names) {
      if (Character.isDigit(name.charAt(0))) {
        numbers.add(Long.valueOf(name));
      }
    }
    return numbers;
  }

  private static String read(String file) {
    try (InputStream in = new FileInputStream("/proc/" + file)) {
      return new String(in.readAllBytes(), ISO_8859_1);
    } catch (IOException e) {
      // The process has ended, or is another user's.
      return "";
    }
  }
}
