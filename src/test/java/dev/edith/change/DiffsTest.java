package dev.edith.change;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.text.Utf8;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.eclipse.jgit.diff.Edit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DiffsTest {
  @ParameterizedTest
  @ValueSource(ints = {2, 40, 3000, 1_000_000})
  void theEditsTurnOneLargeTextIntoTheOther(int distinctLines) {
    Random random = new Random(distinctLines);
    for (int round = 0; round < 10; round++) {
      var before =
          random.ints(random.nextInt(5000), 0, distinctLines).mapToObj(n -> n + "\n").toList();
      var after = new ArrayList<>(before);
      for (int edits = random.nextInt(60); edits > 0; edits--) {
        int at = random.nextInt(after.size() + 1);
        var stretch = after.subList(at, Math.min(after.size(), at + random.nextInt(edits * 9)));
        var moved = List.copyOf(stretch);
        stretch.clear();
        after.addAll(random.nextInt(after.size() + 1), edits % 3 == 0 ? List.of("new\n") : moved);
      }
      var rebuilt = new ArrayList<String>();
      int next = 0;
      for (Edit edit : edits(before, after)) {
        rebuilt.addAll(before.subList(next, edit.getBeginA()));
        assertThat(rebuilt).hasSize(edit.getBeginB());
        rebuilt.addAll(after.subList(edit.getBeginB(), edit.getEndB()));
        next = edit.getEndA();
      }
      rebuilt.addAll(before.subList(next, before.size()));
      assertThat(rebuilt).isEqualTo(after);
    }
  }

  @Test
  void scatteredEditsOfALargeTextStaySmall() {
    var before = IntStream.range(0, 20_000).mapToObj(n -> n % 3 == 0 ? n + "\n" : "}\n").toList();
    var after = new ArrayList<>(before);
    IntStream.range(0, 50).forEach(n -> after.add(n * 100, "new\n"));
    assertThat(edits(before, after))
        .hasSize(50)
        .allMatch(e -> e.getLengthA() == 0 && e.getLengthB() == 1);
  }

  private static List<Edit> edits(List<String> before, List<String> after) {
    return Diffs.edits(Utf8.encode(String.join("", before)), Utf8.encode(String.join("", after)));
  }
}
