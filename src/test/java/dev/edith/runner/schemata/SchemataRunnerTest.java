package dev.edith.runner.schemata;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.runner.child.Message;
import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import dev.edith.testing.Tools;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Generated mutants of the fixtures that are hard to switch, with the real compilers. */
@Tag("slow")
class SchemataRunnerTest {
  private Folder project;
  private Outcome run;

  @BeforeEach
  void makeProject(@TempDir Path temporary) {
    project = Folder.in(temporary).init();
  }

  @Test
  void go() throws IOException {
    copy("go-traps", "go");
    assertThat(judge("go build ./...", "go test ./... -vet=off -count=1", "words", "constant"))
        .contains(
            "words.go:11: 3 becomes 4: killed by command",
            "words.go:21: 0 becomes 1: survived by schemata",
            "words.go:49: 2 becomes 3: survived by schemata",
            "words.go:58: 2 becomes 3: killed by schemata report::TestChildWithoutEnvironment",
            "words.go:65: 5 becomes 6: survived by schemata",
            "words_plan9.go:4: 4 becomes 5: skipped by schemata");
  }

  @ParameterizedTest
  @ValueSource(strings = {"go", "c"})
  void eachArmOfOneConditionHasItsOwnVerdict(String language) throws IOException {
    Tools.need(language.equals("go") ? "go" : "cc");
    String body = " {\n  if (n < 5) { return n; }\n  return -n;\n}\n";
    project
        .write("go.mod", "module m\n")
        .write("f.go", "package main\nfunc f(n int) int" + body)
        .write(
            "main.go", "package main\nfunc main() { if f(1) != 1 || f(9) != -9 { panic(0) } }\n");
    project
        .write("c/f.c", "#include <stddef.h>\nint f(int n)" + body)
        .write("c/main.c", "int f(int);\nint main(void) { return f(1) != 1 || f(9) != -9; }\n");
    String build = language.equals("go") ? "go build -o t ." : "cc -o t c/f.c c/main.c";
    String path = language.equals("go") ? "f.go" : "c/f.c";
    assertThat(judge(build, "./t", path, "comparison,condition,constant"))
        .map(line -> line.replaceFirst("^\\S+ ", "").replaceFirst(" by schemata.*", ""))
        .containsExactlyInAnyOrder(
            "< becomes <=: survived",
            "< becomes >=: killed",
            "5 becomes 6: survived",
            "the condition is always true: killed",
            "the condition is always false: killed");
  }

  @Test
  void rust() throws IOException {
    copy("rust-traps", "cargo");
    assertThat(judge("cargo test --no-run", "cargo test", "src", "arithmetic,condition,comparison"))
        .contains(
            "lib.rs:8: * becomes /: killed by command",
            "lib.rs:27: + becomes -: killed by schemata all::skips_the_first",
            "lib.rs:35: < becomes <=: killed by schemata all::compares",
            "lib.rs:35: the condition is always true: unviable by schemata",
            "lib.rs:46: > becomes >=: skipped by schemata")
        .anyMatch(
            line -> line.matches("lib.rs:22: / becomes .: killed by schemata .*(doc|half).*"));
  }

  @Test
  void c() throws IOException {
    copy("c-traps", "make");
    assertThat(judge("make", "make test", "traps.c", "comparison,condition"))
        .contains(
            "traps.c:8: < becomes <=: killed by schemata ./test_traps sum",
            "traps.c:23: > becomes >=: skipped by schemata",
            "traps.c:30: > becomes >=: survived by schemata",
            "traps.c:30: the condition is always true: unviable by schemata");
    assertThat(run.err()).doesNotContain("whole command");
  }

  @Test
  void cpp() throws IOException {
    copy("cpp-traps", "cmake");
    String build = "cmake -S . -B build && cmake --build build";
    assertThat(judge(build, "ctest --test-dir build", "traps.hpp", "arithmetic,comparison"))
        .contains(
            "traps.hpp:4: * becomes /: killed by command",
            "traps.hpp:7: * becomes /: killed by command",
            "traps.hpp:10: > becomes >=: survived by schemata",
            "traps.hpp:10: > becomes <=: killed by schemata clamps");
  }

  @Test
  void anArmThatDoesNotCompileOrLinkIsLeftToTheCommand() throws IOException {
    Toolchains.need(project, "cc");
    project.write(
        "a.c",
        """
        int one(void) { return 1; }
        int two(void) { return 2; }
        int three(void) { return 3; }
        int main(void) { return one() + two() + three() != 6; }
        """);
    run =
        project.scenario(
            """
            checkout:
            build: cc -o a a.c
            command: ./a
            runner: schemata
            edit (a.c):
              REPLACE 'return 1' BY 'return undeclared'
            mutant: compiler
            edit (a.c):
              REPLACE 'return 2' BY 'int missing(void); return missing()'
            mutant: linker
            edit (a.c):
              REPLACE 'return 3' BY 'return 4'
            mutant: sound
            """,
            "--json=../r.json");
    assertThat(verdicts())
        .containsExactly(
            "compiler: unviable by command",
            "linker: unviable by command",
            "sound: killed by schemata the command");
  }

  @Test
  void aProjectThatCannotBeSwitchedIsRebuilt() throws IOException {
    Toolchains.need(project, "cc");
    project.write("a.c", "int main(void) { return 2 > 3; }\n");
    String command = "if grep -q include a.c; then echo failed: a header; exit 1; fi; ./a";
    assertThat(judge("cc -o a a.c", command, "a.c", "comparison"))
        .contains("a.c:1: > becomes <=: killed by command");
    assertThat(run.err()).contains("fails with its switches in place (failed: a header)");
  }

  @Test
  void aRecipeThatChecksAProgramsOutputIsRunByMake() throws IOException {
    Toolchains.need(project, "make");
    project.write("a.c", "#include <stdio.h>\nint main(void) { putchar(2 > 3 ? 'y' : 'n'); }\n");
    project.write("Makefile", "a: a.c\ntest: a\n\t./a > out\n\t! grep -q y out\n");
    assertThat(judge("make", "make test", "a.c", "comparison"))
        .contains("a.c:2: > becomes <=: killed by schemata the command");
    assertThat(run.err()).contains("runs the whole command for each mutant");
  }

  @Test
  void whatTheBuildRunsIsRebuiltAlsoWhereTheWholeCommandRuns() throws IOException {
    Toolchains.need(project, "make");
    project.write("big.h", "static int big(int n) { return n > 3; }\n");
    project.write("gen.c", "#include \"big.h\"\nint main(void) { return big(3); }\n");
    project.write("test.c", "#include \"big.h\"\nint main(void) { return big(0); }\n");
    project.write(
        "Makefile",
        "table: gen test\n\t./gen; echo $$? > table\ncheck:\n\t./test > out\n\tgrep 0 table\n");
    assertThat(judge("make", "make check", "big.h", "comparison"))
        .contains("big.h:1: > becomes >=: killed by command");
  }

  private void copy(String fixture, String tool) {
    Toolchains.need(project, tool);
    project.run("cp", "-R", Path.of("fixtures", fixture).toAbsolutePath() + "/.", ".").expect(0);
  }

  private List<String> judge(String build, String command, String path, String operators)
      throws IOException {
    run =
        project.edith(
            "mutate",
            path,
            "--run",
            "-j1",
            "--runner=schemata",
            "--build=" + build,
            "--command=" + command,
            "--operators=" + operators,
            "--audit=2",
            "--json=../r.json");
    assertThat(run.code()).as(run.all()).isLessThan(2);
    return verdicts();
  }

  private List<String> verdicts() throws IOException {
    List<String> lines = new ArrayList<>();
    for (Message result : Message.parse(project.read("../r.json")).list("results", Message.class)) {
      String name = result.text("name").replaceFirst("^\\w+/", "");
      String killers = String.join(" ", result.list("killedBy", String.class));
      lines.add(
          "%s: %s by %s %s"
              .formatted(name, result.text("status"), result.text("runner"), killers)
              .strip());
    }
    return lines;
  }
}
