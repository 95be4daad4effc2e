package dev.edith.junit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.edith.testing.Folder;
import dev.edith.testing.Running;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicContainer;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.platform.engine.support.descriptor.FileSource;
import org.junit.platform.engine.support.descriptor.UriSource;
import org.opentest4j.AssertionFailedError;
import org.opentest4j.TestAbortedException;

class ScenariosTest {
  private static final String MUTANTS =
      """
      file (n):: END
          8
      END
      build: ! grep x n
      command: ! grep 0 n
      pass: Holds

      edit (n):
          REPLACE 8 BY 0
      mutant: Killed
      edit (n):
          REPLACE 8 BY 7
      mutant: Survives
      edit (n):
          REPLACE 8 BY x
      mutant: Unviable
      """;

  private Folder folder;

  @BeforeEach
  void makeFolder(@TempDir Path temporary) {
    folder = Folder.in(temporary).folder("my scenarios");
  }

  @Test
  void aMutateSectionGivesATestForEachMutant() throws Throwable {
    folder.write(
        "a.scenario", "file (a.sh):: END\n[ 1 -lt 1 ]\nEND\ncommand: ! sh a.sh\nmutate: a.sh\n");
    DynamicTest first =
        tests().stream()
            .filter(test -> test.getDisplayName().equals("a.sh:1: -lt becomes -le"))
            .findFirst()
            .orElseThrow();
    first.getExecutable().execute();
  }

  private List<DynamicTest> tests() {
    return Scenarios.in(folder.path).flatMap(ScenariosTest::leaves).toList();
  }

  private static Stream<DynamicTest> leaves(DynamicNode node) {
    return node instanceof DynamicContainer container
        ? container.getChildren().flatMap(ScenariosTest::leaves)
        : Stream.of((DynamicTest) node);
  }

  private static Throwable outcome(DynamicTest test) {
    return catchThrowable(test.getExecutable()::execute);
  }

  @Test
  void eachTestAndMutantIsATestWithItsLineAndDiff() {
    folder.write("a.scenario", MUTANTS);
    List<DynamicTest> tests = tests();
    assertThat(tests)
        .map(DynamicTest::getDisplayName)
        .containsExactly("Holds", "Killed", "Survives", "Unviable");
    var source = (FileSource) UriSource.from(tests.get(2).getTestSourceUri().orElseThrow());
    assertThat(source.getFile()).isEqualTo(folder.path.resolve("a.scenario").toFile());
    assertThat(source.getPosition().orElseThrow().getLine()).isEqualTo(13);

    assertThat(outcome(tests.get(3))).isInstanceOf(TestAbortedException.class);
    assertThat(outcome(tests.get(2)))
        .isInstanceOf(AssertionFailedError.class)
        .hasMessageContainingAll("a.scenario:13", "-8\n+7\n");
    assertThat(outcome(tests.get(1))).isNull();
    assertThat(outcome(tests.get(0))).isNull();
  }

  @Test
  void discoveryRunsNothingAndAFileRunsOnce() {
    String scenario = "command: echo x >> '" + folder.path + "/log'\npass: One\npass: Two\n";
    folder.write("a.scenario", scenario).write("b.scenario", scenario);
    assertThat(Scenarios.in(folder.path)).hasSize(2).allMatch(DynamicContainer.class::isInstance);
    List<DynamicTest> tests = tests();
    assertThat(folder.has("log")).isFalse();
    assertThat(tests.subList(0, 2)).map(ScenariosTest::outcome).containsOnlyNulls();
    assertThat(folder.read("log")).isEqualTo("x\nx\n");
  }

  @Test
  void aParseErrorAMissingPathAndAnEmptyFolderEachFailATest() {
    assertThat(outcome(tests().get(0))).hasMessageContaining("holds no test");
    folder.write("a.scenario", "comand: true\n");
    assertThat(outcome(tests().get(0))).hasMessageContaining("a.scenario:1:1");
    var missing = (DynamicTest) Scenarios.in(folder.path.resolve("none")).toList().get(0);
    assertThat(outcome(missing)).hasMessageContaining("does not exist");
  }

  @Test
  void aFaultFailsATestEvenAfterTheLastOrWithoutAny() {
    String fault = "copy: no-such-file\n";
    folder.write("a.scenario", "command: true\npass: One\npass: Two\n" + fault);
    folder.write("b.scenario", fault + "command: true\npass: One\npass: Two\n");
    folder.write("c.scenario", fault);
    List<DynamicTest> tests = tests();
    assertThat(tests).hasSize(5);
    assertThat(outcome(tests.get(0))).isNull();
    for (DynamicTest test : tests.subList(1, 5)) {
      assertThatThrownBy(test.getExecutable()::execute)
          .isInstanceOf(AssertionFailedError.class)
          .hasMessageContaining("no-such-file");
    }
  }

  @Test
  void anInterruptEndsTheCommandAndFailsTheRest() throws Exception {
    String pid = "'" + folder.path + "/pid'";
    folder.write(
        "a.scenario", "command: echo $$ > p; mv p " + pid + "; sleep 600\npass: One\npass: Two\n");
    List<DynamicTest> tests = tests();
    var first = new FutureTask<>(() -> outcome(tests.get(0)));
    var thread = new Thread(first);
    thread.start();
    Running.await("the command", () -> folder.has("pid"));
    thread.interrupt();
    assertThat(first.get()).isInstanceOf(InterruptedException.class);
    assertThat(ProcessHandle.of(Long.parseLong(folder.read("pid").strip()))).isEmpty();
    assertThat(outcome(tests.get(1))).hasMessageContaining("did not end");
  }
}
