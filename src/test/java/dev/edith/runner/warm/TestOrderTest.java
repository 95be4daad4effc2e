package dev.edith.runner.warm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.TreePath;
import dev.edith.text.Utf8;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class TestOrderTest {
  private final Survey survey = new Survey();

  @Test
  void aQuickKillerGoesFirstAndThenTheQuickest() throws IOException {
    TestOrder order = ofTestsThatTake(30, 10, 20, 900);
    order.killed(reach("1\nb\n"), 2);

    assertThat(order.first(reach("a\n2\n"), List.of())).containsExactly(2, 1, 0, 3);
  }

  @Test
  void aSlowKillerGoesFirstOnlyWhereItHasKilled() throws IOException {
    TestOrder order = ofTestsThatTake(5000, 10, 6000, 7000);
    order.killed(reach("1\nb\n"), 0);

    assertThat(order.first(reach("a\n2\n"), List.of())).startsWith(1, 0);
    assertThat(order.first(reach("3\nb\n"), List.of())).startsWith(0, 1);
  }

  @Test
  void aSlowTestThatIsMostOfTheSuiteIsLeftToTheWholeRun() throws IOException {
    assertThat(ofTestsThatTake(13_000, 10, 20).first(reach("1\nb\n"), List.of()))
        .containsExactly(1, 2);
  }

  /** Each covers both lines of the one file. */
  private TestOrder ofTestsThatTake(int... millis) throws IOException {
    for (int time : millis) {
      String test = "{\"name\": \"t%s\", \"micros\": %s, \"lines\": {\"f\": [1, 2]}}";
      survey.add(Message.parse(test.formatted(time, time * 1000)));
    }
    return new TestOrder(survey);
  }

  private Reach reach(String mutant) {
    return new Reach(
        survey, List.of(new FileChange(TreePath.of("f"), file("a\nb\n"), file(mutant))));
  }

  private static Entry file(String text) {
    return new Entry.File(Utf8.encode(text), Entry.File.PLAIN);
  }
}
