package dev.edith.run.mutant;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.run.Projects;
import dev.edith.runner.Times;
import dev.edith.testing.Folder;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TimeLimitsTest {
  private static Times command(int seconds) {
    return new Times(Duration.ZERO, Duration.ofSeconds(seconds));
  }

  @Test
  void anAutomaticLimitFollowsTheSlowestUnchangedRun() {
    var limits = new TimeLimits(Duration.ofMinutes(10), true);
    limits.allow(command(1));
    Times first = limits.current();
    assertThat(first.command()).hasSeconds(10);
    limits.allow(command(4));
    assertThat(limits.hasOutgrown(first)).isFalse();
    limits.allow(command(6));
    limits.allow(command(1));
    assertThat(limits.current().command()).hasSeconds(30);
    assertThat(limits.hasOutgrown(first)).isTrue();
  }

  @Test
  void theUsersLimitStands() {
    var limits = new TimeLimits(Duration.ofSeconds(2), false);
    limits.allow(command(60));
    assertThat(limits.current().command()).hasSeconds(2);
  }

  /**
   * The least limit is 10 s, so this takes that long. The mutant is slow only until it is measured.
   */
  @Test
  void aTimeoutAfterABaselineThatACacheAnsweredLeadsToARunThatNoCacheKnows(
      @TempDir Path temporary) {
    Folder repo = Projects.repository(temporary);
    repo.environment.put("OUT", repo.folder("../out").path.toString());
    String command =
        """
        command:: EOF
            cmp -s a b && exit
            grep -q 1 a && exec touch "$OUT/measured"
            test -e "$OUT/measured" || sleep 600
            ./check
        EOF
        """;
    assertThat(
            repo.scenario("checkout:\n" + command + Projects.mutant("a", 2)).expect(1).statuses())
        .isEqualTo("survived");
  }
}
