package dev.edith.run.plan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.change.TreePath;
import dev.edith.mutant.Mutant;
import dev.edith.mutant.MutantOrigin;
import dev.edith.result.Judgement;
import dev.edith.result.Result;
import dev.edith.result.Status;
import dev.edith.scenario.Step;
import dev.edith.text.Location;
import dev.edith.text.Utf8;
import dev.edith.workspace.Layers;
import dev.edith.workspace.MemoryBacking;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SiteFinderTest {
  private static final TreePath FILE = TreePath.of("f");

  @ParameterizedTest
  @CsvSource({
    "a⏎x < 10⏎, a⏎x <= 10⏎, 2:3-2:4 <=",
    "a⏎x < 10⏎, a⏎x < 11⏎, 2:5-2:7 11",
    "f(a)⏎f(b)⏎f(c)⏎, f(a)⏎f(c)⏎, 2:1-3:1",
    "f(a)⏎f(c)⏎, f(a)⏎f(b)⏎f(c)⏎, 2:1-2:1 f(b)"
  })
  void aWrittenMutantLiesOnWholeTokensOrLines(String before, String after, String expected) {
    Layers layers = new Layers(new MemoryBacking());
    layers.keep(draft -> draft.write(FILE, Utf8.encode(before.replace('⏎', '\n'))));
    var part =
        new Mutant.Part(null, draft -> draft.write(FILE, Utf8.encode(after.replace('⏎', '\n'))));
    var mutant = new Mutant("id", "", new MutantOrigin.Written(List.of()), List.of(part));
    var step = new Step.MutantTest(new Location("s", 1, 1, ""), mutant, List.of(), false);
    Result.Site site =
        new SiteFinder(layers, Path.of(""))
            .result(
                new PlannedTest(0, step, true, "", false, ""),
                new Judgement(Status.KILLED, "", "", Duration.ZERO))
            .sites()
            .get(0);
    String place =
        site.start().line()
            + ":"
            + site.start().column()
            + "-"
            + site.end().line()
            + ":"
            + site.end().column();
    assertThat((place + " " + site.replacement()).strip()).isEqualTo(expected);
  }
}
