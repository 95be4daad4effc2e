package dev.edith.process;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Ends processes that left their command's group, as daemons do. They are known by a variable that
 * only edith's own descendants can have inherited. Without {@code /proc}, none is found.
 */
public final class OrphanKiller {
  private static final int ROUNDS = 200;

  private OrphanKiller() {}

  /** Kills each process whose environment has an entry that starts so, until none is left. */
  public static void end(String entry) {
    for (int round = 0; round < ROUNDS && killAll('\0' + entry); round++) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(2));
    }
  }

  private static boolean killAll(String entry) {
    String[] names = new File("/proc").list();
    boolean found = false;
    for (String name : names == null ? new String[0] : names) {
      if (Character.isDigit(name.charAt(0)) && read(name, "environ").contains(entry)) {
        // The handle knows its start time, so it cannot kill a successor with the same number.
        found |=
            ProcessHandle.of(Long.parseLong(name))
                .filter(process -> read(name, "environ").contains(entry))
                .map(ProcessHandle::destroyForcibly)
                .orElse(false);
      }
    }
    return found;
  }

  /** A file of a process in /proc, after a NUL. */
  static String read(String pid, String file) {
    try (InputStream in = new FileInputStream("/proc/" + pid + "/" + file)) {
      return '\0' + new String(in.readAllBytes(), ISO_8859_1);
    } catch (IOException e) {
      // It has ended, or is another user's.
      return "";
    }
  }
}
