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
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The action and the workflows, under actionlint and act. */
@Tag("slow")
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

  /** Stands in for actions/cache, which act cannot fetch. It keeps its entries in a folder. */
  private static final String CACHE =
      """
      inputs: {path: {}, key: {}, restore-keys: {}}
      runs:
        using: composite
        steps:
          - shell: bash
            env:
              AT: ${{ inputs.path }}
              KEY: ${{ inputs.key }}
              PREFIX: ${{ inputs.restore-keys || inputs.key }}
            run: |
              %s
      """;

  private static final String SAVE = "tar -cf \"$ENTRIES/$KEY\" -C \"${AT%/*}\" \"${AT##*/}\"";
  private static final String RESTORE =
      "for e in \"$ENTRIES/$PREFIX\"*; do [ ! -f \"$e\" ] || tar -xf \"$e\" -C \"${AT%/*}\"; done";

  private Folder project;
  private Folder cache;

  /** The action is in the project, as act can fetch none. Its jar spares each job a build. */
  @BeforeEach
  void makeProject(@TempDir Path temporary) throws IOException {
    project = Folder.in(temporary).init();
    Folder action = project.folder("edith");
    Release.unpackInto(action);
    action.sh("cp -R '%1$s/action.yml' '%1$s/action' .".formatted(Path.of("").toAbsolutePath()));
    cache = project.folder("../cache");
    cache
        .write("save/action.yml", CACHE.formatted(SAVE))
        .write("restore/action.yml", CACHE.formatted(RESTORE));
    project.environment.put("ENTRIES", project.folder("../entries").path.toString());
    project.write("pool.conf", "limit=8\n").write("scenarios/my pool.scenario", SCENARIO);
    project.executable("run-tests.sh", "#!/bin/sh\n. ./pool.conf\n[ $limit -gt 0 ]\n");
    project.write(".gitignore", "*.jsa\nshard-*\ntarget\n");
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
    command.addAll(List.of("--local-repository", "actions/cache@v5=" + cache.path));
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
  void eachInputThatIsAnOptionReachesTheCommandLine() throws IOException {
    String action = read("action.yml");
    List<String> inputs =
        Pattern.compile("(?m)^  ([a-z0-9-]+):$")
            .matcher(action.substring(0, action.indexOf("\noutputs:")))
            .results()
            .map(match -> match.group(1))
            .toList();
    List<String> own =
        List.of(
            "command",
            "paths",
            "working-directory",
            "args",
            "java-home",
            "cache",
            "download",
            "sha256");
    String help = project.edith("mutate", "--help").out() + project.edith("apply", "--help").out();
    project.write("edith/bin/edith", "echo \"$2\"\n").environment.put("EDITH_INPUT_COMMAND", "run");
    assertThat(inputs).hasSizeGreaterThan(own.size());
    for (String input : inputs) {
      String variable = "EDITH_INPUT_" + input.toUpperCase(Locale.ROOT).replace('-', '_');
      assertThat(action).contains(variable + ": ${{ inputs." + input + " }}");
      if (!own.contains(input)) {
        String option = project.run("env", variable + "=true", "edith/action/run").expect(0).out();
        assertThat(help)
            .as(input)
            .containsPattern(" " + option.strip().replace("=true", "") + "[ =,\n]");
        assertThat(option).as(input).doesNotStartWith("--\n");
      }
    }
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

  private void workflow(String steps) {
    String head = "on: push\njobs:\n  all:\n    runs-on: ubuntu-latest\n    steps:\n";
    project.write(
        ".github/workflows/w.yml", head + ("- uses: actions/checkout@v7\n" + steps).indent(6));
    project.commit("Start");
  }

  @Test
  void theExitCodeIsSetHoweverItFails() {
    workflow(
        """
        - {id: a, uses: ./edith, continue-on-error: true, with: {command: fly}}
        - {id: b, uses: ./edith, continue-on-error: true, with: {command: check, args: --fly}}
        - {id: c, uses: ./edith, continue-on-error: true, with: {command: check, java-home: /none}}
        - {id: d, uses: ./edith, continue-on-error: true, with: {cache: false, working-directory: none}}
        - {id: e, uses: ./edith, continue-on-error: true, with: {command: check, sha256: abc}}
        - run: echo codes ${{ steps.a.outputs.exit-code }} ${{ steps.b.outputs.exit-code }} ${{ steps.c.outputs.exit-code }} ${{ steps.d.outputs.exit-code }} ${{ steps.e.outputs.exit-code }}.
        """);
    assertThat(act("push").expect(0).all()).contains("codes 2 2 3 3 3.");
  }

  @Test
  void aSecondJobNeitherBuildsNorJudgesAgain() {
    // The action's own sources, and a Maven that counts its builds.
    project.sh(
        "mv edith/lib/edith.jar ..; mkdir -p edith/src/main; touch edith/pom.xml edith/src/main/A.java");
    Path notes = project.path.getParent();
    project.executable(
        "../tools/mvn",
        "#!/bin/sh\necho build >>%1$s/notes\ncp %1$s/edith.jar \"${4#*=}\"\n".formatted(notes));
    project.environment.merge("PATH", notes + "/tools", (path, tools) -> tools + ":" + path);
    project.write("limit.sh", "is_full() {\n  [ \"$1\" -ge 8 ]\n}\n");
    project.write(
        "check.sh", "cat limit.sh >>%s/notes\n. ./limit.sh\nis_full 9\n".formatted(notes));
    workflow(
        """
        - uses: ./edith
          with: {download: false, command: mutate, paths: limit.sh, test-command: sh check.sh, resume: true}
        """);
    assertThat(act("push").expect(1).all()).contains("::error file=limit.sh,line=1,");
    assertThat(project.read("../notes")).contains("build", "-gt 8");
    project.write("../notes", "");
    assertThat(act("push").expect(1).all()).contains("::error file=limit.sh,line=1,");
    assertThat(project.read("../notes")).doesNotContain("build", "-gt 8");
  }

  @Test
  void theOptionsOfApplyArriveWhole() {
    project.write("1.lp1", "LP1\nF run-tests.sh\nB\nexit 0\n.\nEND\n");
    project.write(
        "2.lp1", "LP1\nF pool.conf\nR\nlimit=8\n.\nlimit=9\n.\nF \"my tests/a\"\nB\n9\n.\nEND\n");
    project.environment.putAll(Map.of("GIT_AUTHOR_NAME", "A", "GIT_AUTHOR_EMAIL", "a@example.org"));
    project.environment.putAll(
        Map.of("GIT_COMMITTER_NAME", "A", "GIT_COMMITTER_EMAIL", "a@example.org"));
    workflow(
        """
        - uses: ./edith
          with:
            command: apply
            paths: "*.lp1"
            first: true
            verify: grep -f 'my tests/a' pool.conf
            timeout: 1m
            prove: my tests
            protect: |
              docs
              *.sh
        """);
    assertThat(act("push").expect(0).all())
        .contains("run-tests.sh is protected", "candidate 2.lp1: won");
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
