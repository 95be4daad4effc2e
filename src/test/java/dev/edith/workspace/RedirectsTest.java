package dev.edith.workspace;

import static dev.edith.run.Projects.HEAD;
import static dev.edith.run.Projects.edit;
import static dev.edith.run.Projects.mutant;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.run.Projects;
import dev.edith.testing.Folder;
import dev.edith.testing.Tools;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Commands test the working copy, and leave the user's tree and build folders alone. */
class RedirectsTest {
  private static final String BREAK = "edit (src/calc/__init__.py):\n  REPLACE 1 BY 2\n";

  private Folder repo;

  @BeforeEach
  void start(@TempDir Path temporary) {
    repo = Projects.repository(temporary).write("src/calc/__init__.py", "one = 1\n");
    repo.environment.keySet().removeIf(name -> name.matches("PYTHON.*|CARGO.*|VIRTUAL_ENV"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"checkout:", "copy: ."})
  void aLinkIntoTheUsersTreePointsIntoTheCopy(String filling) {
    repo.folder("../global").link("package", repo.path.toString());
    repo.link("absolute", repo.path + "/a")
        .folder("modules")
        .link("linked", "../../global/package");
    var before = repo.snapshot();
    String command =
        "\ncommand: grep -q 1 absolute || grep -q 1 modules/linked/a || { echo junk >absolute; exit 1; }\n";
    repo.scenario(filling + command + mutant("a", 0) + edit("a", 0) + "failure: *").expect(0);
    assertThat(repo.snapshot()).isEqualTo(before);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "variable | ",
        "calc.pth | SRC",
        "__editable___calc_finder.py | MAPPING = {'calc': 'SRC/calc'}"
      })
  void pythonImportsTheCopy(String file, String text) {
    Tools.need("python3");
    String sources = repo.path + "/src";
    if (text == null) {
      repo.environment.put("PYTHONPATH", sources);
    } else {
      repo.environment.put("VIRTUAL_ENV", repo.folder("../venv").path.toString());
      repo.write("../venv/lib/python3.11/site-packages/" + file, text.replace("SRC", sources));
    }
    String head = "checkout:\ncommand: python3 -c 'import calc; assert calc.one == 1'\n";
    repo.scenario(head + "pass:\n" + BREAK + "failure: AssertionError\n" + BREAK + "mutant:")
        .expect(0);
    assertThat(repo.has("src/calc/__pycache__")).isFalse();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void eachCopyHasItsOwnCargoTargetFolder(boolean byVariable) {
    Folder shared = repo.folder("../target");
    if (byVariable) {
      repo.environment.put("CARGO_TARGET_DIR", shared.path.toString());
    } else {
      repo.write("../home/.cargo/config.toml", "[build]\ntarget-dir = \"" + shared.path + "\"\n");
    }
    repo.environment.put("LOG", repo.path.resolveSibling("log").toString());
    String command =
        "command: ./check && echo \"${CARGO_TARGET_DIR:-$CARGO_BUILD_TARGET_DIR}\" >>\"$LOG\"\n";
    repo.scenario(HEAD + command + "pass:\n" + mutant("a", 0).repeat(2), "-j2").expect(0);
    assertThat(repo.read("../log").lines().distinct())
        .hasSize(3)
        .allMatch(line -> line.startsWith(repo.environment.get("TMPDIR")));
  }

  @Test
  void onlyTestsSeeTheFilesOfAGitHubJob() {
    List.of("GITHUB_STEP_SUMMARY", "GITHUB_OUTPUT", "GITHUB_ENV")
        .forEach(name -> repo.environment.put(name, "/dev/null"));
    String command =
        "command: test -z \"$GITHUB_STEP_SUMMARY$GITHUB_OUTPUT$GITHUB_ENV\" && ./check\n";
    repo.scenario(HEAD + command + mutant("a", 0) + "failure: *").expect(0);
  }
}
