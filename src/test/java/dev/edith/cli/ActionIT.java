package dev.edith.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import dev.edith.testing.Release;
import dev.edith.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The action and the workflows, under actionlint and act. */
class ActionIT {
  private static final String SCENARIO =
      """
      checkout:
      command: ./run-tests.sh

      edit (pool.conf):
          DIFF limit=8
          ~    limit=0
      mutant: No room

      edit (pool.conf):
          DIFF limit=8
          ~    limit=7
      mutant: One less
      """;

  private Folder project;

  /** The action is in the project, as act can fetch none. Its jar spares each job a build. */
  @BeforeEach
  void makeProject(@TempDir Path temporary) throws IOException {
    project = Folder.in(temporary).init();
    Folder action = project.folder("edith");
    Release.unpackInto(action);
    action.write("action.yml", read("action.yml")).write("action/run", read("action/run"));
    project.write("pool.conf", "limit=8\n").write("scenarios/my pool.scenario", SCENARIO);
    project.executable("run-tests.sh", "#!/bin/sh\n. ./pool.conf\n[ $limit -gt 0 ]\n");
    project.write(".gitignore", "*.jsa\nshard-*\n");
    project.environment.keySet().removeIf(name -> name.startsWith("JAVA_HOME_"));
  }

  private static String read(String file) throws IOException {
    return Files.readString(Path.of(file));
  }

  private void useExample(String name) throws IOException {
    String workflow = read("docs/workflows/" + name).replaceAll("OWNER/edith@\\S+", "./edith");
    project.write(".github/workflows/w.yml", workflow);
  }

  private Outcome act(String... arguments) {
    var command = new ArrayList<>(List.of(Tools.need("act").toString()));
    command.addAll(List.of("-P", "ubuntu-latest=-self-hosted", "--action-offline-mode"));
    command.addAll(List.of("--no-cache-server", "--container-daemon-socket=-"));
    command.addAll(List.of(arguments));
    project.environment.put("ACT_DISABLE_VERSION_CHECK", "1");
    return project.run(command.toArray(String[]::new));
  }

  @Test
  void everyWorkflowPassesActionlint() throws IOException {
    String actionlint = Tools.need("actionlint").toString();
    // With the action at hand, actionlint checks the names of its inputs and outputs too.
    for (String folder : List.of(".github/workflows", "docs/workflows")) {
      try (var files = Files.list(Path.of(folder))) {
        for (Path file : files.toList()) {
          project.write(
              ".github/workflows/" + file.getFileName(),
              Files.readString(file).replaceAll("uses: (OWNER/edith@\\S+|\\./)", "uses: ./edith"));
        }
      }
    }
    assertThat(project.run(actionlint).expect(0).all()).isEmpty();
    project.write(
        ".github/workflows/x.yml",
        read(".github/workflows/mutants.yml")
            .replace("./\n", "./edith\n")
            .replace("paths:", "pathz:"));
    assertThat(project.run(actionlint).expect(1).out()).contains("pathz");
  }

  @Test
  void shardsAreMergedAndNoInputIsRun() {
    project.write(
        ".github/workflows/w.yml",
        """
        on: push
        jobs:
          all:
            runs-on: ubuntu-latest
            steps:
              - uses: actions/checkout@v7
              - run: echo "$JAVA_HOME $PATH" > before
              - uses: ./edith
                with: {command: check, paths: "scenarios/my pool.scenario\\n\\n"}
              - uses: ./edith
                with:
                  shard: 1/2
                  jobs: 2
                  json: shard-$(touch made);"1".json
              - uses: ./edith
                continue-on-error: true
                with:
                  paths: scenarios/my p*.scenario
                  args: --shard 2/2 --json 'shard-`touch made` 2.json'
              - uses: ./edith
                id: merge
                with: {command: report, paths: shard-*.json, min-score: 50}
              - run: |
                  echo "score ${{ steps.merge.outputs.score }}, ${{ steps.merge.outputs.survived }} alive"
                  [ ! -e made ] && [ "$(cat before)" = "$JAVA_HOME $PATH" ]
        """);
    project.commit("Start");
    assertThat(act("push").expect(0).all())
        .contains("score 50.0, 1 alive", "::warning file=pool.conf,line=1,");
  }

  @Test
  void theExampleForPullRequestsFailsOnASurvivorInAChangedFile() throws IOException {
    useExample("pull-request.yml");
    project.write("../event.json", "{\"pull_request\": {\"base\": {\"ref\": \"main\"}}}");
    project.commit("Start").git("update-ref", "refs/remotes/origin/main", "HEAD");
    assertThat(act("pull_request", "-e", "../event.json").expect(0).all())
        .contains("0 passed, 0 failed, 2 skipped");
    project.write("pool.conf", "# The pool\nlimit=8\n").commit("Explain");
    assertThat(act("pull_request", "-e", "../event.json").expect(1).all())
        .contains("::error file=pool.conf,line=2,");
  }

  @Test
  void theExampleForPatchesPushes() throws IOException {
    useExample("apply.yml");
    project.write("fix.lp1", "LP1\nF pool.conf\nR\nlimit=8\n.\nlimit=9\n.\nEND\n").commit("Start");
    Folder remote = project.folder("../remote.git");
    remote.git("init", "-q", "--bare", "-b", "main");
    project.git("remote", "add", "origin", remote.path.toString());
    project.git("push", "-qu", "origin", "main");
    String log = act("workflow_dispatch", "--input", "patch=fix.lp1").expect(0).all();
    assertThat(remote.git("show", "main:pool.conf")).isEqualTo("limit=9");
    assertThat(remote.git("log", "-1", "--format=%cn")).isEqualTo("github-actions[bot]");
    assertThat(log).contains("Pushed " + remote.git("rev-parse", "main"));
  }
}
