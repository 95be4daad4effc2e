package dev.edith.run.mutant;

import static dev.edith.run.Projects.HEAD;
import static dev.edith.run.Projects.mutant;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.run.Projects;
import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import dev.edith.testing.Tools;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A mutant's verdict is the one that it gets alone, in a fresh copy. */
class IndependenceTest {
  private static final String KILLED = mutant("a", 0);
  private static final String SURVIVES = mutant("b", 2);

  private Folder repo;

  @BeforeEach
  void start(@TempDir Path temporary) {
    repo = Projects.repository(temporary);
    repo.environment.put("OUT", repo.folder("../out").path.toString());
  }

  /** Each leaves something behind, and trips over it or leans on it in the next run. */
  private static final List<String> HABITS =
      List.of(
          "mkdir lock || { rmdir lock; exit 1; }; ./check || exit 1; rmdir lock",
          "mkdir \"$TMPDIR/lock\" || exit 1",
          "grep -q 3 a || echo saved >result; test -e result || exit 1",
          "grep -q 4 b || touch d/result; test -e d/result || exit 1",
          "test ! -e crash.log || exit 1; ./check || { touch crash.log; exit 1; }",
          "test ! -e out/lock || exit 1; ./check || { touch out/lock; exit 1; }",
          "grep -qx kept d/data || exit 1; echo spoilt >d/data",
          "test -e .git/index.lock && exit 1; ./check || { touch .git/index.lock; exit 1; }",
          "./check || { mv d e; ln -s e d; exit 1; }; test ! -L d || exit 1");

  @Test
  void orderWorkersAndShardsChangeNoVerdict() {
    var random = new Random(Long.getLong("edith.seed", 1));
    repo.write("d/data", "kept\n").write(".gitignore", "*.log\n").commit("More");
    for (int round = 0; round < Integer.getInteger("edith.rounds", 4); round++) {
      var habits = new ArrayList<>(HABITS);
      Collections.shuffle(habits, random);
      String suite = String.join("\n", habits.subList(0, 5)) + "\n./check\n";
      var expected = new TreeMap<String, String>();
      var mutants = new ArrayList<String>();
      for (String file : List.of("a", "b")) {
        for (int value : List.of(0, 2, 3, 4)) {
          mutants.add(mutant(file, value));
          expected.put(file + " is " + value, byHand(suite, file, value, round));
        }
      }
      Collections.shuffle(mutants, random);
      String text =
          "checkout:\nbuild: mkdir -p out\ncommand:: EOF\n"
              + suite
              + "EOF\n"
              + String.join("", mutants);
      int shards = 1 + random.nextInt(3);
      var found = new TreeMap<String, String>();
      for (int shard = 1; shard <= shards; shard++) {
        Outcome run =
            repo.scenario(text, "-j" + (1 + random.nextInt(3)), "--shard=" + shard + "/" + shards);
        assertThat(run.err()).as(text).isEmpty();
        Pattern.compile("(?m)^  (\\w+) +([ab] is \\d)")
            .matcher(run.out())
            .results()
            .forEach(line -> found.put(line.group(2), line.group(1)));
      }
      assertThat(found).as(text).isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "build: mkdir -p out; echo >>out/cache | wc -l <out/cache",
        "build: echo >>\"$TMPDIR/cache\" | wc -l <\"$TMPDIR/cache\"",
        "# no build | echo >>ignored.o; wc -l <ignored.o",
        "# no build | mkdir -p t; touch t/CACHEDIR.TAG; echo >>t/n; wc -l <t/n"
      })
  void cachesStay(String build, String count) {
    repo.write(".gitignore", "ignored*\n");
    String command = "command: { " + count + "; } >>\"$OUT/counts\"; ./check\n";
    repo.scenario("checkout:\n" + build + "\n" + command + KILLED + KILLED).expect(0);
    assertThat(repo.read("../out/counts").lines().map(String::strip))
        .startsWith("1", "2", "3", "4");
  }

  @ParameterizedTest
  @CsvSource({
    "true, out/report",
    "true, target/report",
    "true, target/test-classes/report",
    "true, out/conf.d/mesh.obj",
    "mkdir -p target/classes, target/classes/report",
    "mkdir -p target/debug/.fingerprint; touch target/CACHEDIR.TAG target/.rustc_info.json, target/tmp/report"
  })
  void whatTestsWriteGoesAlthoughGitIgnoresIt(String build, String report) {
    repo.write(".gitignore", "out/\ntarget/\n");
    String command =
        "command: if ./check; then mkdir -p $(dirname %1$s); touch %1$s; fi; test -e %1$s\n";
    Outcome run =
        repo.scenario("checkout:\nbuild: " + build + "\n" + command.formatted(report) + KILLED);
    assertThat(run.expect(0).statuses()).isEqualTo("killed");
  }

  @Test
  void aBuildThatKnowsNoDependenciesStillRebuildsWhatInlinesAConstant() {
    Tools.need("make");
    Tools.need("cc");
    repo.write("limits.h", "#define MOST 8\n")
        .write("pool.c", "#include \"limits.h\"\n")
        .write("main.c", "#include \"pool.c\"\nint main(void) { return MOST != 8; }\n")
        .write("Makefile", "main: main.c\n\tcc -o main main.c\n");
    String mutant = "edit (limits.h):\n  REPLACE 8 BY 0\nmutant:\n";
    Outcome run = repo.scenario("checkout:\nbuild: make\ncommand: ./main\n" + mutant);
    assertThat(run.expect(0).statuses()).isEqualTo("killed");
  }

  @Test
  void aMutantsNewFilesAreThereForItAlone() {
    String add =
        "patch:: EOF\n*** Begin Patch\n*** Add File: new/deep/f\n+x\n*** End Patch\nEOF\nmutant:\n";
    String command = "command: test ! -e new || { touch new/deep/g; exit 1; }; ./check\n";
    assertThat(repo.scenario(HEAD + command + add + SURVIVES).expect(1).statuses())
        .isEqualTo("killed survived");
  }

  @Test
  void theOutputOfAnEarlierTestWithTheSameCommandSavesNoMutantButAnotherCommandsIsKept() {
    String command = "command: grep -q 0 a || touch result; test -e result\n";
    repo.scenario("checkout:\n" + command + "pass:\n" + KILLED).expect(0);
    repo.scenario(
            "checkout:\ncommand: touch tool\nRUN\ncommand: test -e tool && ./check\n" + KILLED)
        .expect(0);
  }

  private String byHand(String suite, String file, int value, int round) {
    Folder fresh = repo.folder("../fresh/" + round + file + value);
    String script =
        "cp -R \"$0/.\" .; mkdir out tmp; TMPDIR=$PWD/tmp; echo "
            + value
            + " >"
            + file
            + "\n"
            + suite;
    return fresh.run("sh", "-c", script, repo.path.toString()).code() == 0 ? "survived" : "killed";
  }
}
