package dev.edith.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import dev.edith.result.RunResult;
import dev.edith.result.Status;
import dev.edith.testing.Folder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HtmlReportTest {
  private static final String DATA = "id=\"mutants\">";

  private Folder folder;

  @BeforeEach
  void makeFolder(@TempDir Path temporary) {
    folder = Folder.in(temporary);
  }

  private String page(RunResult run) {
    Samples.report(folder, run, "--html", "report.html");
    return folder.read("report.html");
  }

  private JsonNode data(RunResult run) throws IOException {
    String page = page(run);
    int start = page.indexOf(DATA) + DATA.length();
    return new ObjectMapper().readTree(page.substring(start, page.indexOf("</script>", start)));
  }

  @Test
  void theDataMeetsTheSchema() throws IOException {
    String file = System.getProperty("edith.mutationSchema", "");
    assumeTrue(!file.isEmpty() || Boolean.getBoolean("edith.requireTools"), "no schema is given");
    assertThat(file).as("-Dedith.mutationSchema, as .ci/run sets it").isNotEmpty();
    var schema =
        JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V7)
            .getSchema(Files.readString(Path.of(file)));
    assertThat(schema.validate(new ObjectMapper().createObjectNode())).isNotEmpty();
    assertThat(schema.validate(data(Samples.everything()))).isEmpty();
    assertThat(schema.validate(data(Samples.filledWith(Samples.AWKWARD)))).isEmpty();
  }

  @Test
  void acceptedAndUnviableMutantsAreOutsideTheViewersScore() throws IOException {
    assertThat(data(Samples.everything()).findValuesAsText("status"))
        .containsExactly("Killed", "Timeout", "Survived", "CompileError", "Ignored");
  }

  @Test
  void aCatchThatWasNotExpectedDoesNotReadAsAccepted() throws IOException {
    RunResult run = Samples.run(Samples.mutant(0, "Surprise", Status.KILLED, true));
    assertThat(data(run).findValuesAsText("status")).containsExactly("Killed");
    assertThat(page(run).split("<script>", 2)[0])
        .contains("expected to survive")
        .doesNotContain("accepted");
  }

  @Test
  void aRunWithoutMutantsNeedsNoScript() {
    assertThat(page(Samples.run(Samples.test(0, "Holds", Status.PASSED))))
        .contains("1 passed, 0 failed", "Holds")
        .doesNotContain("<script");
  }
}
