package dev.edith.process;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.edith.process.ProcessTable.Row;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;

/**
 * The processes that carry a mark, with their descendants. This is the one way in which edith finds
 * and ends what it started. It reads a stranger only once, as a warm runner asks after each
 * request.
 */
public final class ProcessTree {
  /** Within this time, the system does not give out a number again. */
  private static final long MEMORY_NANOS = SECONDS.toNanos(2);

  private static final long PATIENCE_NANOS = SECONDS.toNanos(10);

  private final Mark mark;
  private final ProcessTable table;

  /** A handle knows its start time, so it cannot kill a successor with the same number. */
  private final Map<Long, ProcessHandle> members = new HashMap<>();

  /** Each with its process group. */
  private final Map<Long, Long> strangers = new HashMap<>();

  private long lastScan;

  public ProcessTree(Mark mark) {
    this(mark, ProcessTable.ofSystem());
  }

  ProcessTree(Mark mark, ProcessTable table) {
    this.mark = mark;
    this.table = table;
  }

  /** Takes in a child of edith's, which may not have had the mark when it was last seen. */
  ProcessTree adopt(Process child) {
    members.put(child.pid(), child.toHandle());
    strangers.values().removeIf(group -> group == child.pid());
    return this;
  }

  List<Row> rows() {
    scan();
    return table.rows(members.keySet());
  }

  /** Kills them all, and waits until they are gone. */
  public void kill() {
    long start = System.nanoTime();
    while (!rows().isEmpty() && System.nanoTime() - start < PATIENCE_NANOS) {
      // One that this user may not signal, as after sudo, is not waited for.
      if (members.values().stream().filter(ProcessHandle::destroyForcibly).count() == 0) {
        return;
      }
      LockSupport.parkNanos(MILLISECONDS.toNanos(1));
    }
  }

  /** Asks first, so that the leader can clean up, and then insists. */
  void terminate(Process leader, long graceMillis) throws InterruptedException {
    try {
      adopt(leader).scan();
      // A shell whose child went first would go on to its next command.
      leader.toHandle().destroy();
      members.values().stream()
          .filter(member -> member.pid() != leader.pid())
          .forEach(ProcessHandle::destroy);
      boolean unused = leader.waitFor(graceMillis, MILLISECONDS);
    } finally {
      kill();
    }
  }

  /** Kills those that no longer descend from the leader, such as a server that a test left. */
  void killOrphans(Process leader) {
    scan();
    for (ProcessHandle member : members.values()) {
      Optional<ProcessHandle> above = Optional.of(member);
      while (above.isPresent() && above.get().pid() != leader.pid()) {
        above = above.get().parent();
      }
      if (above.isEmpty()) {
        member.destroyForcibly();
      }
    }
  }

  private void scan() {
    Set<Long> pids = table.pids();
    pids.remove(ProcessHandle.current().pid());
    if (System.nanoTime() - lastScan > MEMORY_NANOS) {
      strangers.clear();
      members.values().removeIf(member -> !member.isAlive());
    }
    lastScan = System.nanoTime();
    members.keySet().retainAll(pids);
    strangers.keySet().retainAll(pids);
    Set<Long> unseen = new HashSet<>(pids);
    unseen.removeIf(pid -> members.containsKey(pid) || strangers.containsKey(pid));
    List<Row> rest = new ArrayList<>(table.rows(unseen));
    Set<Long> marked = table.marked(unseen, mark);
    while (rest.removeIf(row -> admit(row, marked))) {
      // A child may be listed before its parent.
    }
    rest.forEach(row -> strangers.put(row.pid(), row.group()));
  }

  private boolean admit(Row row, Set<Long> marked) {
    boolean belongs =
        marked.contains(row.pid())
            || members.containsKey(row.parent())
            || members.containsKey(row.group());
    if (belongs) {
      ProcessHandle.of(row.pid()).ifPresent(process -> members.put(row.pid(), process));
    }
    return belongs;
  }
}
