package dev.edith.mutate.commands;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import dev.edith.testing.Tools;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

class ProposedCommandsTest {
  private static final String PYTHON = "def f(a, b):\n    return a + b\n";
  private static final String JAVASCRIPT = "exports.room = (n) => n < 8;\n";
  private static final String BOUNDARY = "< becomes <=$";

  private Folder repo;

  @BeforeEach
  void start(@TempDir Path temporary) {
    repo = Folder.in(temporary).init();
  }

  @ParameterizedTest
  @CsvFileSource(resources = "proposals.csv", delimiter = '¦', quoteCharacter = '¤')
  void aBuildFileProposesTheCommands(
      String file, String text, String build, String command, String runner) {
    repo.write("src/a.py", PYTHON)
        .write("t.c", "")
        .write(file, text == null ? "" : text.replace('⏎', '\n'));
    Outcome mutated = repo.edith("mutate", "src").expect(0);
    assertThat(mutated.err()).contains("proposed from " + file);
    assertThat(setting(mutated, "build")).matches(wildcard(build));
    assertThat(setting(mutated, "command")).matches(wildcard(command));
    assertThat(setting(mutated, "runner")).matches(wildcard(runner));
  }

  @Test
  @Tag("slow")
  void theProposedBuildPassesWhereAFormatCheckWouldNot() {
    Tools.need("mvn");
    repo.environment.merge(
        "MAVEN_OPTS", " -Duser.home=" + System.getProperty("user.home"), String::concat);
    repo.write("src/main/java/A.java", "class A{boolean f(int n){return n<8;}}\n")
        .write("src/test/java/ATest.java", "class ATest {}\n")
        .write(
            "pom.xml",
            """
            <project><modelVersion>4.0.0</modelVersion>
              <groupId>a</groupId><artifactId>a</artifactId><version>1</version>
              <properties>
                <maven.compiler.source>8</maven.compiler.source>
                <maven.compiler.target>8</maven.compiler.target>
              </properties>
              <build><plugins><plugin>
                <groupId>io.spring.javaformat</groupId>
                <artifactId>spring-javaformat-maven-plugin</artifactId><version>0.0.47</version>
                <executions><execution><goals><goal>validate</goal></goals></execution></executions>
              </plugin></plugins></build>
            </project>
            """);
    repo.sh(setting(repo.edith("mutate", ".").expect(0), "build"));
    assertThat(repo.path.resolve("target/classes/A.class")).exists();
  }

  @Test
  void theBuildFileSuitsTheLanguageAndTheRunnerCanBeChosen() {
    repo.write("src/a.py", PYTHON);
    assertThat(repo.edith("mutate", "src").expect(2).err()).contains("--command");
    repo.write("Cargo.toml", "").write("pytest.ini", "[pytest]");
    assertThat(setting(repo.edith("mutate", "src"), "runner")).isEqualTo("pytest");
    assertThat(setting(repo.edith("mutate", "src", "--runner", "none"), "runner")).isEmpty();
    assertThat(
            setting(
                repo.edith("mutate", "src", "--command", "./check", "--runner", "jest"), "runner"))
        .isEqualTo("jest");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Makefile     | test: ; flake8                             | flake8",
        "package.json | {\"scripts\": {\"test\": \"eslint .; tap\"}} | eslint"
      })
  void aLinterThatCannotBeLeftOutIsNamed(String file, String text, String linter) {
    repo.write("src/a.py", PYTHON).write(file, text);
    assertThat(repo.edith("mutate", "src").expect(0).err()).contains("also runs " + linter + ",");
  }

  @Tag("slow")
  @Test
  void aMavenModuleIsBuiltWithItsSiblingsButWithoutTheirTests() {
    Tools.need("mvn");
    repo.sh("cp -R '" + Path.of("fixtures/java-traps").toAbsolutePath() + "/.' .");
    repo.environment.put("HOME", System.getProperty("user.home"));
    assertThat(repo.edith("mutate", "core").expect(0).out())
        .contains("command: mvn -q test -pl core -am", "command: mvn -q test -pl shop -am")
        .contains(
            "-Dsurefire.excludesFile=", "%regex[traps/MachineTest[.$].*]", "suites: core shop")
        .doesNotContain("BillTest");
  }

  @Test
  void aLinterInPretestKillsNothingAndAWorkspacePackageFindsHoistedModules() {
    Tools.need("npm");
    repo.write(".gitignore", "node_modules\n")
        .write("package.json", "{\"workspaces\": [\"packages/*\"]}")
        .write("node_modules/hoisted/index.js", "")
        .write(
            "packages/a/package.json",
            "{\"scripts\": {\"pretest\": \"sh lint.sh\", \"test\": \"node t.js\"}}")
        .write("packages/a/lint.sh", "! grep '<=' src/a.js")
        .write("packages/a/t.js", "require('hoisted'); require('./src/a.js').room(1);")
        .write("packages/a/src/a.js", JAVASCRIPT);
    Outcome run = repo.edith("mutate", "packages/a/src", "--run", "--filter", BOUNDARY);
    assertThat(run.expect(1).out()).contains("survived").doesNotContain(" killed");
  }

  @Tag("slow")
  @Test
  void cmakeBuildsTestsThatAreOffByDefault() {
    Tools.need("cmake");
    repo.write(
            "CMakeLists.txt",
            """
            cmake_minimum_required(VERSION 3.10)
            set(CMAKE_C_COMPILER_WORKS 1)
            project(pool C)
            option(POOL_TESTS "" OFF)
            if(POOL_TESTS)
              enable_testing()
              add_executable(t t.c src/pool.c)
              add_test(NAME full COMMAND t)
            endif()
            """)
        .write("src/pool.c", "int room(int n) { return n < 8; }\n")
        .write("t.c", "int room(int);\nint main(void) { return room(8); }\n");
    assertBoundaryIsKilled("src");
  }

  private void assertBoundaryIsKilled(String sources) {
    assertThat(repo.edith("mutate", sources, "--run", "--filter", BOUNDARY).expect(0).out())
        .contains("1 killed");
  }

  private static String setting(Outcome mutated, String name) {
    return mutated
        .expect(0)
        .out()
        .lines()
        .filter(line -> line.startsWith(name + ": "))
        .map(line -> line.substring(name.length() + 2))
        .collect(Collectors.joining());
  }

  private static String wildcard(String text) {
    return text == null ? "" : Pattern.quote(text).replace("*", "\\E.*\\Q");
  }
}
