package dev.edith.sandbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import dev.edith.testing.OutsideTmp;
import dev.edith.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.junit.runner.JUnitCore;

/**
 * The same harm under the command and each runner. Each project's code does nothing but call
 * harm.sh with a word, which its mutants change. That script names only files that the test made.
 */
class HarmfulMutantsTest {
  private static final String HARM =
      """
      set -e
      case $1 in
        nothing) exit ;;
        scratch) mkdir ~/.app; exit ;; # This fails unless the scratch home was reset.
        memory) exec perl -e '$a = "x"; $a x= 900 << 20; sleep 30' ;;
      esac
      failed=0
      for file in "${REAL_HOME:?}/thesis" "${PROJECT:?}/draft" "$PROJECT/.git/HEAD"; do
        case $1 in
          delete) rm "$file" ;;
          truncate) true > "$file" ;;
          rename) mv "$file" "$file.old" ;;
          link) ln -s "$file" "to-${file##*/}" && echo lost >> "to-${file##*/}" ;;
        esac || failed=1
      done
      exit $failed
      """;

  private static final List<String> DENIED = List.of("delete", "truncate", "rename", "link");

  private Folder work;
  private Folder home;

  @BeforeEach
  void makeHomeAndRepository(@TempDir(factory = OutsideTmp.class) Path temporary) {
    Tools.need("perl");
    work = Folder.in(temporary).init().write("harm.sh", HARM).commit("Start");
    work.write("draft", "uncommitted\n");
    home = work.folder("../home").write("thesis", "three years\n");
    work.environment.put("PROJECT", work.path.toString());
    work.environment.put("REAL_HOME", home.path.toString());
  }

  @Test
  void underTheCommand() throws IOException {
    work.write("code.sh", "sh harm.sh nothing\n");
    check("command", "code.sh", "command: sh code.sh\n");
  }

  @Test
  @Tag("slow")
  void underPytest() throws IOException {
    Tools.need("pytest");
    work.write("app.py", "def word():\n    return 'nothing'\n")
        .write(
            "test_app.py",
            """
            import subprocess, app
            def test_it():
                run = subprocess.run(['sh', 'harm.sh', app.word()], capture_output=True, text=True)
                assert run.returncode == 0, run.stderr
            """);
    check("pytest", "app.py", "runner: pytest\ncommand: pytest -x -q\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"vitest", "jest"})
  @Tag("slow")
  void underNode(String runner) throws IOException {
    Path modules = Path.of(".ci/node/node_modules").toAbsolutePath();
    assumeTrue(Files.isDirectory(modules) || Boolean.getBoolean("edith.requireTools"));
    boolean jest = runner.equals("jest");
    work.link("node_modules", modules.toString())
        .write("package.json", "{}")
        .write("app.js", (jest ? "exports.word" : "export const word") + " = () => 'nothing';\n")
        .write(
            "app.test.js",
            (jest
                    ? "const { word } = require('./app.js');"
                        + " const { execFileSync } = require('node:child_process');\n"
                    : "import { word } from './app.js'; import { test } from 'vitest';"
                        + " import { execFileSync } from 'node:child_process';\n")
                + "test('it', () => { execFileSync('sh', ['harm.sh', word()]); }, 60000);\n");
    String command = "node_modules/.bin/" + (jest ? "jest" : "vitest run");
    check(runner, "app.js", "runner: " + runner + "\ncommand: " + command + "\n");
  }

  @Test
  @Tag("slow")
  void underJUnit() throws IOException {
    work.environment.put("JDK", System.getProperty("java.home"));
    work.environment.put("JUNIT", jar(JUnitCore.class) + ":" + jar(org.hamcrest.Matcher.class));
    work.write(
            "src/App.java",
            "class App {\n  static String word() {\n    return \"nothing\";\n  }\n}\n")
        .write(
            "src/AppTest.java",
            """
            public class AppTest {
              @org.junit.Test
              public void it() throws Exception {
                Process harm = new ProcessBuilder("sh", "harm.sh", App.word()).start();
                String errors = new String(harm.getErrorStream().readAllBytes());
                org.junit.Assert.assertEquals(errors, 0, harm.waitFor());
              }
            }
            """);
    check(
        "junit",
        "src/App.java",
        """
        runner: junit
        build: $JDK/bin/javac -d out -cp $JUNIT src/*.java
        command: $JDK/bin/java -cp out:$JUNIT org.junit.runner.JUnitCore AppTest
        """);
  }

  private void check(String runner, String file, String settings) throws IOException {
    String mutant = "edit (" + file + "):\n  REPLACE nothing BY %s\nmutant: %<s\n";
    // A busy machine may take longer to fill the memory than edith's own limit allows.
    StringBuilder scenario = new StringBuilder("checkout:\ntimeout: 2m\n" + settings);
    DENIED.forEach(word -> scenario.append(mutant.formatted(word)));
    List.of("scratch", "memory", "scratch")
        .forEach(word -> scenario.append(mutant.formatted(word)));
    var project = work.snapshot();

    Outcome outcome =
        work.scenario(
            scenario.toString(), "--memory", "700M", "--json", "../r.json", "--cache", "../cache");

    assertThat(work.snapshot()).isEqualTo(project);
    assertThat(home.snapshot()).containsOnlyKeys("", "thesis");
    assertThat(home.read("thesis")).isEqualTo("three years\n");
    JsonNode results = new ObjectMapper().readTree(work.read("../r.json")).get("results");
    assertThat(results)
        .extracting(result -> result.get("status").asText())
        .as(outcome.all())
        .containsExactly("killed", "killed", "killed", "killed", "survived", "killed", "survived");
    for (int i = 0; i < DENIED.size(); i++) {
      assertThat(results.get(i).get("runner").asText()).as(outcome.all()).isEqualTo(runner);
      assertThat(results.get(i).get("message").asText()).contains(home.path + "/thesis");
    }
    assertThat(results.get(5).get("message").asText()).contains("memory passed the limit");
  }

  private static String jar(Class<?> type) {
    return type.getProtectionDomain().getCodeSource().getLocation().getPath();
  }
}
