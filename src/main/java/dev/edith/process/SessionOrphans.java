package dev.edith.process;

import java.io.File;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/**
 * Ends what came from a living process but is no longer its descendant, such as a server that a
 * test left behind. It runs after every mutant, so it reads each unrelated process only once.
 * Without {@code /proc}, none is found.
 */
final class SessionOrphans {
  /** In /proc/PID/stat, counted from the state, which follows the name. */
  private static final int SESSION_FIELD = 3;

  private final long leader;
  private final String mark;
  private Set<String> unrelated = new HashSet<>();

  /**
   * @param leader of a session that edith made, and so never edith's own
   * @param mark the start of an environment entry that only the leader's offspring have
   */
  SessionOrphans(long leader, String mark) {
    this.leader = leader;
    this.mark = mark;
  }

  void end() {
    String[] names = new File("/proc").list();
    Set<String> stillUnrelated = new HashSet<>();
    for (String name : names == null ? new String[0] : names) {
      if (!Character.isDigit(name.charAt(0))) {
        continue;
      }
      if (unrelated.contains(name) || !isOffspring(name)) {
        stillUnrelated.add(name);
      } else {
        // The handle knows its start time, so it cannot kill a successor with the same number.
        ProcessHandle.of(Long.parseLong(name))
            .filter(process -> !descends(process) && isOffspring(name))
            .ifPresent(ProcessHandle::destroyForcibly);
      }
    }
    unrelated = stillUnrelated;
  }

  private boolean isOffspring(String pid) {
    String stat = OrphanKiller.read(pid, "stat");
    String[] fields = stat.substring(stat.lastIndexOf(')') + 1).strip().split(" ", -1);
    return (fields.length > SESSION_FIELD && fields[SESSION_FIELD].equals(Long.toString(leader)))
        || OrphanKiller.read(pid, "environ").contains('\0' + mark);
  }

  private boolean descends(ProcessHandle process) {
    Optional<ProcessHandle> at = Optional.of(process);
    while (at.isPresent() && at.get().pid() != leader) {
      at = at.get().parent();
    }
    return at.isPresent();
  }
}
