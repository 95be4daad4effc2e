package dev.edith.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersionDetector;
import dev.edith.result.Result;
import dev.edith.result.RunResult;
import dev.edith.result.RunSummary;
import dev.edith.result.Status;
import dev.edith.run.Projects;
import dev.edith.testing.Folder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SarifReportTest {
  private Folder repo;

  @BeforeEach
  void start(@TempDir Path temporary) {
    repo = Projects.repository(temporary);
  }

  @Test
  void everyFindingHasItsPlaceFromTheTopAndAFingerprintThatMovedLinesKeep() throws IOException {
    Folder below = repo.folder("sub dir").write("c", "1\n");
    String text =
        "checkout:\ncommand: ./check && grep -q '[0-9]' 'sub dir/c'\n"
            + Projects.mutant("a", 0)
            + IntStream.range(2, 4)
                .mapToObj(n -> Projects.mutant("\"sub dir/c\"", n))
                .collect(Collectors.joining());
    below.scenario(text, "--sarif=../../one.sarif").expect(1);
    below.write("c", "\n\n1\n").scenario("\n\n" + text, "--sarif=../../two.sarif").expect(1);
    JsonNode one = new ObjectMapper().readTree(repo.read("../one.sarif"));
    JsonNode two = new ObjectMapper().readTree(repo.read("../two.sarif"));
    assertThat(one.findValuesAsText("uri")).isNotEmpty().containsOnly("sub%20dir/c");
    assertThat(two.findValuesAsText("startLine")).containsOnly("3");
    assertThat(one.findValuesAsText("mutantId/v1"))
        .hasSize(1)
        .isEqualTo(two.findValuesAsText("mutantId/v1"));
  }

  @Test
  void itHoldsNoMoreResultsThanGitHubKeeps() throws IOException {
    Result[] many =
        IntStream.rangeClosed(1, 5001)
            .mapToObj(
                i ->
                    Samples.generated(
                        i, "f" + i, i == 5001 ? "body" : "call", i, i, Status.SURVIVED, null))
            .toArray(Result[]::new);
    String sarif = new SarifReport(Path.of("")).of(new RunSummary(Samples.run(many), null, false));
    JsonNode run = new ObjectMapper().readTree(sarif).at("/runs/0");
    assertThat(run.get("results")).hasSize(5000);
    assertThat(run.at("/results/0/ruleId").asText()).isEqualTo("unchecked-function");
    assertThat(run.get("invocations").toString()).contains("first 5000 of 5001 findings");
  }

  @Test
  void itMeetsTheSchema() throws IOException {
    String file = System.getProperty("edith.sarifSchema", "");
    assumeTrue(!file.isEmpty() || Boolean.getBoolean("edith.requireTools"), "no schema is given");
    var definition = new ObjectMapper().readTree(Path.of(file).toFile());
    var schema =
        JsonSchemaFactory.getInstance(SpecVersionDetector.detect(definition)).getSchema(definition);
    assertThat(schema.validate(new ObjectMapper().createObjectNode())).isNotEmpty();
    for (RunResult run : List.of(Samples.everything(), Samples.filledWith(Samples.AWKWARD))) {
      Samples.report(repo, run, "--sarif", "r.sarif");
      assertThat(schema.validate(new ObjectMapper().readTree(repo.read("r.sarif")))).isEmpty();
    }
  }
}
