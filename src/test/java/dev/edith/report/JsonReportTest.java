package dev.edith.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.edith.result.RunResult;
import dev.edith.result.Status;
import dev.edith.text.Problem;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JsonReportTest {
  /** Users have files like this one. It may gain fields, but never lose or change one. */
  private static String stored() throws IOException {
    try (var in = JsonReportTest.class.getResourceAsStream("format-1.json")) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  private static RunResult read(String json) throws IOException {
    return read(json.getBytes(UTF_8));
  }

  private static RunResult read(byte[] json) throws IOException {
    return JsonReader.read("a.json", new ByteArrayInputStream(json));
  }

  @Test
  void format1IsStillWrittenAndRead() throws IOException {
    var written = (ObjectNode) new ObjectMapper().readTree(Samples.json(Samples.everything()));
    assertThat(written.without(List.of("findings", "tests")).toString())
        .isEqualTo(new ObjectMapper().readTree(stored()).toString());
    assertThat(read(stored())).isEqualTo(Samples.everything());
  }

  @Test
  void everyCoveringTestComesBackThoughOnlyTenAreNamed() throws IOException {
    List<String> tests = IntStream.range(0, 70).mapToObj(i -> "test" + i).toList();
    RunResult run =
        Samples.ofMatrix(
            Samples.run(
                Samples.withRerun(
                    Samples.generated(0, "f", "body", 1, 3, Status.SURVIVED, tests), "edith x"),
                Samples.generated(1, "f", "call", 2, 2, Status.KILLED, tests.subList(30, 47))));
    String json = Samples.json(run);
    assertThat(new ObjectMapper().readTree(json).at("/results/0/coveredBy")).hasSize(10);
    assertThat(read(json)).isEqualTo(run);
    assertThatThrownBy(() -> read(json.replace("\"alsoCoveredBy\": \"", "\"alsoCoveredBy\": \"f")))
        .hasMessageContaining("at .results[0].alsoCoveredBy");
  }

  @Test
  void aSourceIsStoredOnce() throws IOException {
    var sources = new ObjectMapper().readTree(Samples.json(Samples.everything())).get("sources");
    assertThat(sources).hasSize(1);
    assertThat(sources.get(0).asText()).isEqualTo(Samples.SOURCE);
  }

  @Test
  void anyTextComesBackAndNoneActsOnATerminal() throws IOException {
    RunResult run = Samples.filledWith(Samples.AWKWARD);
    assertThat(read(Samples.json(run))).isEqualTo(run);
    assertThat(Samples.json(run)).doesNotContain("\033", "\u0085", "\u2028", "\r");
  }

  @Test
  void aByteThatIsNotUtf8BecomesAReplacementCharacter() throws IOException {
    assertThat(read(Samples.json(Samples.filledWith("caf\uDCE9"))).fingerprint())
        .isEqualTo("caf\uFFFD");
  }

  @Test
  void aSourcePastJacksonsOwnLimitIsRead() throws IOException {
    String json = stored().replace("int full", "x".repeat(21_000_000));
    assertThat(read(json).results().get(4).sites().get(0).source()).hasSizeGreaterThan(21_000_000);
  }

  @Test
  void filesAsPeopleSaveThemAndUnknownFieldsAreRead() throws IOException {
    String saved = "\uFEFF" + stored().replace("\n", "\r\n").replaceFirst("\\{", "{\"new\": [{}],");
    assertThat(read(saved)).isEqualTo(Samples.everything());
    assertThat(read(stored().getBytes("UTF-16"))).isEqualTo(Samples.everything());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "format": 1 | "format": 2 | has format 2
          "format": 1 | "formal": 1 | a.json: not a report of edith: expected a number at .format
          "index": 1 | "index": 2 | expected a number from 1 to 1 at .shard.index
          "source": 0 | "source": 1 | expected a number from 0 to 0
          "status": "killed" | "status": "maimed" | expected a known status at .results[4].status
          "kind": "test" | "kind": "trial" | expected "test" or "mutant"
          "exitCode": 3 | "exitCode": 0 | expected a number from 1 to 255 at .faults[0].exitCode
          "order": 1 | "order": 1.5 | expected a whole number
          "duration": 1.250 | "duration": 1e999 | expected a number from 0
          "name": "Holds" | "name": null | expected a string
          "format": 1, | "format": 1,, | a.json:2:15: not a report of edith: the JSON is broken
          """)
  void aDamagedFileIsRefusedWithItsPlace(String from, String to, String message) throws Exception {
    String json = stored().replace(from, to);
    assertThatThrownBy(() -> read(json)).isInstanceOf(Problem.class).hasMessageContaining(message);
  }

  @Test
  void twoReportsInOneFileAndEndlessNestingAreRefused() throws IOException {
    String twice = stored() + stored();
    assertThatThrownBy(() -> read(twice)).hasMessageContaining("more text follows");
    assertThatThrownBy(() -> read("[".repeat(100_000))).isInstanceOf(Problem.class);
    assertThatThrownBy(() -> read("")).hasMessageContaining("empty");
  }

  @Test
  void anyDamageGivesARunOrAProblem() throws IOException {
    byte[] whole = stored().getBytes(UTF_8);
    var random = new Random(6);
    int refused = 0;
    for (int i = 0; i < 2000; i++) {
      byte[] bytes = Arrays.copyOf(whole, i % 4 == 0 ? 1 + i / 4 * 9 : whole.length);
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt(256);
      try {
        read(bytes);
      } catch (Problem problem) {
        assertThat(problem.kind()).isEqualTo(Problem.Kind.SYNTAX);
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(1000);
  }
}
