package dev.edith.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.testing.Running;
import dev.edith.testing.Tools;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProcessGroupsTest {
  /** The command is in a session of its own, so its group is never this JVM's. */
  @ParameterizedTest
  @ValueSource(strings = {"busybox sh", "dash", "bash"})
  void aGroupThatOutlivesItsLeaderIsEndedUnderAnyShell(String shell) throws Exception {
    Tools.need(shell.split(" ")[0]);
    try (var groups =
        new ProcessGroups(
            new ProcessBuilder((shell + " -s").split(" "))
                .redirectError(ProcessBuilder.Redirect.DISCARD),
            Mark.random(),
            System.getenv())) {
      Process leader = ProcessGroups.sessionShell(System.getenv()).start();
      groups.started(leader);
      leader.getOutputStream().write("sleep 600 >/dev/null & echo $!; exit\n".getBytes(UTF_8));
      leader.getOutputStream().close();
      String orphan = new String(leader.getInputStream().readAllBytes(), UTF_8);
      leader.waitFor();
      groups.ended();
      assertThat(ProcessHandle.of(Long.parseLong(orphan.strip()))).isPresent();
      groups.endAll();
      Running.awaitEnd(orphan);
    }
  }
}
