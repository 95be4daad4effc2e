package dev.edith.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.edith.result.Status;
import dev.edith.runner.CoverageRun;
import dev.edith.runner.TimeBudget;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The rules of a verdict. Mutants whose names start with "bad" are the ones that a test notices.
 */
class JudgeTest {
  private FakeSuite suite = newSuite(false);

  private static FakeSuite newSuite(boolean warm) {
    FakeSuite suite = new FakeSuite();
    suite.warm = warm;
    suite.test("checks").fails = moment -> moment.mutant().startsWith("bad");
    return suite;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aKillFailsPassesWithoutTheMutantAndFailsAgain(boolean warm) {
    suite = newSuite(warm);
    assertThat(suite.judge("bad", "harmless")).isEqualTo("killed survived");
    String via = warm ? "warm " : "command ";
    assertThat(suite.runs).containsSequence(via + "bad", via, via + "bad");
    assertThat(suite.verdicts.get("bad").evidence().killedBy())
        .isEqualTo(warm ? List.of("checks") : List.of());
    assertThat(suite.notices).isEmpty();
    assertThat(suite.stored).containsOnlyKeys("bad", "harmless");
  }

  @Test
  void aTestThatOnlyAColdStartMadeSlowIsTriedFirstOnceThatIsKnown() {
    suite = newSuite(true);
    suite.tests.get(0).time = moment -> Duration.ofMillis(suite.runs.isEmpty() ? 9_000 : 100);
    suite.tests.add(0, new FakeSuite.FakeTest("other"));
    List<List<String>> before = new ArrayList<>();
    suite.tests.get(1).fails =
        moment -> moment.mutant().startsWith("bad") && before.add(moment.earlier());
    assertThat(suite.judge("bad0", "bad1")).isEqualTo("killed killed");
    // Only the whole suite has another test before it.
    assertThat(before).containsOnlyOnce(List.of("other"));
  }

  @Test
  void twoHundredKillsOfASteadyCommandTakeFewRunsBesides() {
    suite.judge(FakeSuite.names("bad", 200));
    assertThat(suite.count(Status.KILLED)).isEqualTo(200);
    assertThat(suite.runs.size() + 1).isLessThanOrEqualTo(270);
  }

  @Test
  void killsOfAWarmRunnerShareTheirRunsWithoutAMutant() {
    suite = newSuite(true);
    suite.judge(FakeSuite.names("bad", 200));
    assertThat(suite.count(Status.KILLED)).isEqualTo(200);
    assertThat(suite.runs.size()).isLessThanOrEqualTo(470);
    for (String mutant : FakeSuite.names("warm bad", 200)) {
      assertThat(suite.runs).containsSubsequence(mutant, "warm ", mutant);
    }
  }

  @Test
  void whatAMutantLeavesForTheNextRunDoesNotKillTheNextMutant() {
    suite = newSuite(true);
    suite.tests.get(0).fails =
        moment ->
            moment.mutant().matches("(bad|messy).*")
                || (suite.runs.size() > 1
                    && suite.runs.get(suite.runs.size() - 2).endsWith(" messy"));
    List<String> mutants = new ArrayList<>(FakeSuite.names("bad", 3));
    mutants.addAll(List.of("messy", "harmless", "bad again"));
    assertThat(suite.judge(mutants)).isEqualTo("killed killed killed killed survived killed");
  }

  @Test
  void withConfirmEachKillHasItsOwnRunWithoutAMutant() {
    suite = newSuite(true);
    suite.confirm = true;
    suite.judge(FakeSuite.names("bad", 10));
    for (String mutant : FakeSuite.names("warm bad", 10)) {
      assertThat(suite.runs).containsSequence(mutant, "warm ", mutant);
    }
  }

  @Test
  void noOutageOfAnyLengthKillsUnderAWarmRunner() {
    for (int length = 1; length < 25; length++) {
      FakeSuite own = newSuite(true);
      int end = 30 + length;
      own.tests.get(0).fails =
          moment ->
              moment.mutant().startsWith("bad") || (own.runs.size() > 30 && own.runs.size() <= end);
      List<String> mutants = new ArrayList<>(FakeSuite.names("bad", 3));
      mutants.addAll(FakeSuite.names("harmless", 60));
      try {
        own.judge(mutants);
        assertThat(own.count(Status.KILLED)).as("for %s runs", length).isEqualTo(3);
      } catch (Runs.SuiteBroken exit3) {
        assertThat(own.stored.keySet())
            .noneMatch(id -> id.startsWith("harm") && own.stored.get(id).status().isCatch());
      }
    }
  }

  @Test
  void confirmRepeatsEveryKill() {
    suite.confirm = true;
    suite.judge(FakeSuite.names("bad", 30));
    for (String mutant : FakeSuite.names("command bad", 30)) {
      assertThat(suite.runs).containsSequence(mutant, "command ", mutant);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "false, 0, 1",
    "false, 3, 3",
    "false, 19, 1",
    "false, 0, 40",
    "false, 100, 100",
    "true, 0, 1",
    "true, 3, 3",
    "true, 50, 50"
  })
  void aFlakyTestKillsFewerThanOneInAThousand(boolean warm, int bad, int harmless) {
    for (double rate : new double[] {0.05, 0.15, 0.33}) {
      Random random = new Random(1);
      int judged = 0;
      int falselyKilled = 0;
      while (judged < 8000) {
        List<String> mutants = new ArrayList<>(FakeSuite.names("bad", bad));
        mutants.addAll(FakeSuite.names("harmless", harmless));
        Collections.shuffle(mutants, random);
        judged += mutants.size();
        suite = newSuite(warm);
        suite.test("flaky").fails = moment -> random.nextDouble() < rate;
        try {
          // The baseline must pass too.
          if (random.nextDouble() >= rate) {
            suite.judge(mutants);
            falselyKilled += (int) suite.count(Status.KILLED) - bad;
          }
        } catch (Runs.SuiteBroken exit3) {
          // Then no verdict is claimed.
        }
      }
      assertThat(falselyKilled).as("at the rate %s", rate).isBetween(0, judged / 1000 - 1);
    }
  }

  @Test
  void aFlakyTestIsNamed() {
    suite = newSuite(true);
    AtomicInteger calls = new AtomicInteger();
    suite.test("moody").fails = moment -> calls.incrementAndGet() % 4 == 0;
    suite.judge(FakeSuite.names("harmless", 12));
    assertThat(suite.count(Status.SURVIVED)).isEqualTo(12);
    assertThat(suite.notices).singleElement().asString().startsWith("the test moody is flaky");
  }

  @Test
  void aLateContradictionTakesBackAnEarlierKillAndItsStoredVerdict() {
    List<String> mutants = new ArrayList<>(FakeSuite.names("bad", 40));
    mutants.add(5, "unlucky");
    Set<String> once = new HashSet<>();
    suite.test("moody").fails =
        moment ->
            (moment.mutant().equals("unlucky")
                    || (moment.mutant().isEmpty() && suite.runs.contains("command bad30")))
                && once.add(moment.mutant());
    suite.judge(mutants);
    assertThat(suite.verdicts.get("unlucky").status()).isEqualTo(Status.SURVIVED);
    assertThat(suite.stored.get("unlucky").status()).isEqualTo(Status.SURVIVED);
    assertThat(suite.count(Status.KILLED)).isEqualTo(40);
    assertThat(suite.stored).hasSize(41);
  }

  @Test
  void noOutageOfFiveRunsOrMoreKillsUnnoticed() {
    List<String> mutants = new ArrayList<>(FakeSuite.names("bad", 5));
    mutants.addAll(FakeSuite.names("harmless", 60));
    for (int length : new int[] {5, 10}) {
      for (int start = 0; start < 70; start++) {
        FakeSuite own = newSuite(false);
        int from = start;
        own.test("service").fails =
            moment -> own.runs.size() > from && own.runs.size() <= from + length;
        try {
          own.judge(mutants);
          assertThat(own.count(Status.KILLED)).as("from run %s", from).isEqualTo(5);
        } catch (Runs.SuiteBroken exit3) {
          assertThat(own.stored.keySet())
              .noneMatch(id -> id.startsWith("harm") && own.stored.get(id).status().isCatch());
        }
      }
    }
  }

  @Test
  void aKillIsStoredOnlyAfterAControlRun() {
    suite.beforeRun =
        number ->
            suite.stored.forEach(
                (id, verdict) ->
                    assertThat(suite.runs.subList(suite.runs.indexOf("command " + id), number))
                        .contains("command "));
    suite.judge(FakeSuite.names("bad", 35));
    assertThat(suite.stored).hasSize(35);
  }

  @Test
  void aSuiteThatKeepsFailingEndsTheJudging() {
    suite.test("dead").fails = moment -> true;
    assertThatThrownBy(() -> suite.judge("harmless")).isInstanceOf(Runs.SuiteBroken.class);
    assertThat(suite.stored).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"file", "memory", "files", "cheap"})
  void aFailureThatAnEarlierTestHidesIsNoKill(String link) {
    suite = new FakeSuite();
    suite.warm = true;
    FakeSuite.FakeTest first = suite.test("first");
    FakeSuite.FakeTest second = suite.test("second");
    second.time = moment -> Duration.ofMillis(1);
    second.fails = moment -> moment.mutant().equals("m") && !moment.earlier().contains("first");
    switch (link) {
      case "file" -> second.file = first.file;
      case "memory" -> first.changes = CoverageRun.Changes.MEMORY;
      case "files" -> first.changes = CoverageRun.Changes.FILES;
      default -> first.time = moment -> Duration.ofMillis(2);
    }
    assertThat(suite.judge("m")).isEqualTo("survived");
    assertThat(suite.notices).isEmpty();
  }

  @Test
  void aTestThatNeedsTheWholeSuiteKillsOnlyThere() {
    suite = new FakeSuite();
    suite.warm = true;
    suite.test("first");
    FakeSuite.FakeTest needy = suite.test("needy");
    needy.time = moment -> Duration.ofMillis(1);
    needy.fails = moment -> moment.mutant().equals("bad") || !moment.earlier().contains("first");
    assertThat(suite.judge("harmless", "bad")).isEqualTo("survived killed");
    assertThat(suite.notices).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theDefaultLimitAllowsFourSecondsAndIsPaidOnce(boolean warm) {
    suite = newSuite(warm);
    Map<String, Duration> times = Map.of("slow", Duration.ofSeconds(4), "loop", FakeSuite.FOREVER);
    suite.test("work").time = moment -> times.getOrDefault(moment.mutant(), Duration.ofMillis(90));
    assertThat(suite.judge("loop", "slow")).isEqualTo("timeout survived");
    assertThat(suite.timeouts)
        .filteredOn(budget -> budget.tests().toSeconds() >= 4)
        .singleElement()
        .matches(budget -> !budget.exact());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aChosenLimitHoldsExactly(boolean warm) {
    suite = newSuite(warm);
    suite.chosenLimit = Duration.ofSeconds(120);
    Map<String, Duration> times =
        Map.of("slow", Duration.ofSeconds(110), "slower", Duration.ofSeconds(121));
    suite.test("work").time = moment -> times.getOrDefault(moment.mutant(), Duration.ofMillis(90));
    assertThat(suite.judge("slow", "slower")).isEqualTo("survived timeout");
    assertThat(suite.timeouts)
        .last()
        .isEqualTo(new TimeBudget(suite.chosenLimit, suite.chosenLimit, true));
  }

  @Test
  void aBaselineThatACacheAnsweredDoesNotShrinkTheLimit() {
    suite.test("cached").time = moment -> Duration.ofSeconds(moment.mutant().isEmpty() ? 0 : 30);
    assertThat(suite.judge("harmless")).isEqualTo("survived");
  }

  @Test
  void aMachineThatHasSlowedDownRaisesTheLimit() {
    suite = newSuite(true);
    suite.test("work").time =
        moment -> Duration.ofMillis(suite.runs.contains("warm late") ? 20_000 : 100);
    assertThat(suite.judge("early", "late")).isEqualTo("survived survived");
  }

  @Test
  void whatTheRunnerCannotDoGoesToTheCommandWithItsReason() {
    suite = newSuite(true);
    suite.unsupported = Set.of("bad1");
    assertThat(suite.judge("bad0", "bad1")).isEqualTo("killed killed");
    assertThat(suite.verdicts.values())
        .extracting(verdict -> verdict.evidence().runner())
        .containsExactly("fake", "command");
    assertThat(suite.notices).singleElement().asString().endsWith("it cannot load bad1");
  }

  @Test
  void aRunnerThatMissesADeliberateBreakIsNotBelieved() {
    suite = newSuite(true);
    suite.seesBreaks = false;
    suite.tests.get(0).fails =
        moment -> moment.mutant().equals("bad") && moment.via() == Via.COMMAND;
    assertThat(suite.judge("bad")).isEqualTo("killed");
    assertThat(suite.notices).singleElement().asString().contains("deliberate break in source");
  }

  @Test
  void aCommandThatDoesMoreJudgesTheSurvivorsAndChecksAKill() {
    suite = newSuite(true);
    suite.obstacle = "the command lints";
    suite.test("lint").fails =
        moment -> moment.mutant().equals("ugly") && moment.via() == Via.COMMAND;
    assertThat(suite.judge("bad0", "bad1", "ugly")).isEqualTo("killed killed killed");
    assertThat(suite.runs).contains("command bad0").doesNotContain("command bad1");
  }

  @Test
  void aLongRunFindsARunnerThatDiffersAndJudgesAllAgain() {
    suite = newSuite(true);
    suite.test("odd").fails = moment -> !moment.mutant().isEmpty() && moment.via() == Via.WARM;
    suite.judge(FakeSuite.names("harmless", 200));
    assertThat(suite.count(Status.SURVIVED)).isEqualTo(200);
    assertThat(suite.stored.values())
        .hasSize(200)
        .allMatch(each -> each.evidence().runner().equals("command"));
    assertThat(suite.notices).singleElement().asString().contains("but the command says survived");
  }

  @Test
  void aRunnerThatComesToFailUnchangedStepsBack() {
    suite = newSuite(true);
    suite.test("worn").fails = moment -> moment.via() == Via.WARM && suite.runs.contains("warm b");
    assertThat(suite.judge("a", "b", "c")).isEqualTo("survived survived survived");
    assertThat(suite.notices).isNotEmpty().allMatch(notice -> notice.contains("with no change"));
  }

  @Test
  void anAuditThatDiffersIsAnErrorAndTheCommandIsRight() {
    suite = newSuite(true);
    suite.audited = Set.of("bad", "missed");
    suite.test("odd").fails =
        moment -> moment.mutant().equals("missed") && moment.via() == Via.COMMAND;
    assertThat(suite.judge("bad", "missed")).isEqualTo("killed killed");
    assertThat(suite.errors)
        .containsExactly(
            "the audit failed: the fake runner says survived, but the command says killed");
  }

  @Test
  void theMatrixNamesEveryTestThatNoticesAMutant() {
    suite = newSuite(true);
    suite.matrix = true;
    suite.test("hangs").time =
        moment -> moment.mutant().isEmpty() ? Duration.ofMillis(200) : FakeSuite.FOREVER;
    suite.test("idle");
    suite.test("also").fails = moment -> moment.mutant().equals("bad");
    suite.judge("bad");
    assertThat(suite.verdicts.get("bad").evidence().killedBy())
        .containsExactlyInAnyOrder("checks", "hangs", "also");
  }
}
