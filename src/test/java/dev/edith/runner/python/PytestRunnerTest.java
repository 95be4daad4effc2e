package dev.edith.runner.python;

import static dev.edith.runner.python.PytestProject.KILLED;
import static dev.edith.runner.python.PytestProject.SURVIVES;
import static dev.edith.runner.python.PytestProject.mutant;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.edith.runner.child.Message;
import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import dev.edith.testing.Running;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
@Tag("pytest")
class PytestRunnerTest {
  private static final String WARM = "killed by pytest, survived by pytest";

  private PytestProject project;
  private Folder work;

  @BeforeEach
  void makeProject(@TempDir Path temporary) {
    project = new PytestProject(temporary);
    work = project.work;
  }

  @Test
  void noTrapOfTheFixtureMisleadsIt() throws IOException {
    String traps = Path.of("fixtures/pytest-traps").toAbsolutePath().toString();
    work.edith("run", traps, "--json", "../r.json").expect(0);
    Map<String, Message> byName = new HashMap<>();
    for (Message result : project.results()) {
      String name = result.text("name");
      byName.put(name, result);
      boolean endsTheProcess = name.startsWith("The process") || name.endsWith("code 5.");
      assertThat(result.text("runner")).as(name).isEqualTo(endsTheProcess ? "command" : "pytest");
    }
    Message first = byName.get("A function, with an edit of the same size.");
    assertThat(first.list("killedBy", String.class)).containsExactly("test_traps.py::test_add");
    assertThat(first.list("coveredBy", String.class))
        .containsExactly("test_traps.py::test_add", "test_traps.py::test_add_again");
    assertThat(byName.get("Code that runs in a thread.").list("coveredBy", String.class))
        .containsExactly("test_traps.py::test_thread");
    assertThat(byName.get("A constant.").flag("covered")).isTrue();
    assertThat(byName.get("An endless loop.").text("status")).isEqualTo("timeout");
  }

  @Test
  void itFollowsTheCommandsFolderPathAndVariables() {
    work.sh("mkdir -p 'my app/src'; mv test_calc.py 'my app'; mv calc.py 'my app/src'")
        .write(
            "my app/conftest.py",
            "import os\n\nassert (os.environ['A'], os.environ['PYTHONPATH']) == ('1', 'src')\n");
    String mutants = (KILLED + SURVIVES).replace("calc.py", "my app/src/calc.py");
    project.run("cd 'my app' && A=1 PYTHONPATH=src pytest -W error", mutants);
    assertThat(project.verdicts()).isEqualTo(WARM);
  }

  @Test
  void aPluginThatImportsTheProjectSeesEachMutant() {
    work.write("../out/outside.py", "import calc\n\nassert calc.add(1, 1) == 2\n")
        .write("test_calc.py", "def test_nothing():\n    pass\n");
    project.run("PYTHONPATH=.:$OUT pytest -p outside", KILLED + SURVIVES);
    assertThat(project.verdicts()).isEqualTo(WARM);
  }

  @Test
  void whatAnImportStartsOrWritesIsThereForEachMutant() {
    work.write(
        "test_calc.py",
        """
        import pathlib, tempfile
        from concurrent.futures import ThreadPoolExecutor
        import calc

        FOLDER = pathlib.Path(tempfile.mkdtemp())
        POOL = ThreadPoolExecutor(1)
        POOL.submit(int).result()

        def test_add():
            (FOLDER / "once").mkdir()
            assert POOL.submit(calc.add, 1, 2).result() == 3
        """);
    project.run("pytest", KILLED + SURVIVES);
    assertThat(project.verdicts()).isEqualTo(WARM);
  }

  /** The file stands for the clock, and the first mutant lets time pass. */
  @Test
  void aTestThatFailsBecauseItsImportWasLongAgoKillsNothing() {
    work.write("../out/clock", "0")
        .write(
            "test_calc.py",
            """
            import os, pathlib
            import calc

            CLOCK = pathlib.Path(os.environ["OUT"], "clock")
            IMPORTED = CLOCK.read_text()

            def test_add():
                assert CLOCK.read_text() == IMPORTED
                assert calc.add(1, 2) == 3
            """);
    String tick = mutant("open(os.environ['OUT'] + '/clock', 'w').write('1'); return 3");
    project.run("pytest", KILLED + tick + SURVIVES);
    assertThat(project.verdicts()).isEqualTo(WARM + ", survived by pytest");
  }

  @Test
  void aPluginsDeadlineForTheSessionDoesNotKillLaterMutants() {
    work.write("../out/clock", "0")
        .write(
            "conftest.py",
            """
            import os, pathlib

            CLOCK = pathlib.Path(os.environ["OUT"], "clock")

            def pytest_configure(config):
                config.began = CLOCK.read_text()

            def pytest_runtest_setup(item):
                if CLOCK.read_text() != item.config.began:
                    item.session.shouldfail = "the session took too long"
            """);
    String tick = mutant("open(os.environ['OUT'] + '/clock', 'w').write('1'); return 3");
    project.run("pytest", KILLED + tick + SURVIVES);
    assertThat(project.verdicts()).isEqualTo(WARM + ", survived by pytest");
  }

  @Test
  void processesOfMultiprocessingSeeTheMutantAndForksAreMeasured() throws IOException {
    work.write("calc.py", work.read("calc.py") + "\n\ndef unused():\n    return 1\n")
        .write(
            "test_calc.py",
            """
            import multiprocessing
            import calc

            def test_add():
                with multiprocessing.get_context("fork").Pool(1) as pool:
                    assert pool.apply(calc.add, (1, 2)) == 3
            """);
    String unreached = "edit (calc.py):\n  DIFF return 1\n  ~ return 2\nmutant:\n";
    project.run("pytest", KILLED + unreached);
    assertThat(project.verdicts()).isEqualTo(WARM);
    assertThat(project.results().get(0).list("coveredBy", String.class)).hasSize(1);
    assertThat(project.results().get(1).names()).contains("covered");
    assertThat(project.results().get(1).flag("covered")).isFalse();

    work.write("test_calc.py", work.read("test_calc.py").replace("fork", "spawn"));
    work.environment.put("PYTHONSAFEPATH", "1");
    project.run("pytest", KILLED + SURVIVES);
    assertThat(project.verdicts()).isEqualTo(WARM);
  }

  @Test
  void theProjectsFiltersDecideWhatAMutantsCompilerWarningDoes() {
    project.run("pytest -W error", mutant("return a + b if a is not 5 else 0") + SURVIVES);

    assertThat(project.verdicts()).isEqualTo(WARM);
  }

  @Test
  void aLoopInNativeCodeIsStopped() {
    project.run("pytest", mutant("return sum(__import__('itertools').count())"));
    assertThat(project.verdicts()).isEqualTo("timeout by pytest");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ':',
      value = {
        "pytest || true : survived by command, survived by command, survived by command",
        "pytest && ! grep -q 'b + a' calc.py : killed by pytest, killed by command, killed by pytest"
      })
  void aCommandThatDoesMoreThanTestHasTheLastWord(String command, String verdicts) {
    Outcome run = project.run(command, KILLED + SURVIVES + KILLED);
    assertThat(project.verdicts()).isEqualTo(verdicts);
    assertThat(run.err()).containsOnlyOnce("the pytest runner");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ':',
      value = {
        "grep -q 'a + b' calc.py : the command does not run pytest",
        "pytest --lf : --last-failed",
        "env -u PYTHONPATH pytest : the command fails with its probe"
      })
  void whereItCannotBeExactOneWarningSaysWhy(String command, String reason) {
    Outcome run = project.run(command, KILLED);
    assertThat(project.verdicts()).isEqualTo("killed by command");
    assertThat(run.err()).containsOnlyOnce("the pytest runner is not used").contains(reason);
  }

  @Test
  void aHookThatOverrulesTheExitCodeIsObeyed() {
    work.write("conftest.py", "def pytest_sessionfinish(session):\n    session.exitstatus = 0\n");
    Outcome run = project.run("pytest", KILLED + KILLED);
    assertThat(project.verdicts()).isEqualTo("survived by command, survived by command");
    assertThat(run.err()).containsOnlyOnce("the command passes although a test fails");
  }

  @Test
  void aSourceWithAByteOrderMarkAndWindowsLineEndsIsLikeAnyOther() throws IOException {
    work.write("calc.py", "\uFEFF" + work.read("calc.py").strip().replace("\n", "\r\n"));
    project.run("pytest", KILLED + SURVIVES);
    assertThat(project.verdicts()).isEqualTo(WARM);
    assertThat(project.results().get(1).list("coveredBy", String.class)).hasSize(1);
  }

  @Test
  void aChangedDataFileGoesToTheCommand() {
    work.write("pytest.ini", "[pytest]\npython_functions = test\n");
    Outcome run = project.run("pytest", "edit (pytest.ini):\n  REPLACE '= test' BY '= x'\nmutant:");
    assertThat(project.verdicts()).isEqualTo("killed by command");
    assertThat(run.err()).contains("not Python");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ':',
      value = {
        "python3 -m py_compile calc.py : pytest",
        "python3 -m py_compile calc.py && mkdir -p out && cp *.py out : cd out && pytest"
      })
  void aBuildStillDecidesWhatIsUnviable(String build, String command) {
    project.run(command, "build: " + build + "\n" + KILLED + SURVIVES + mutant("return a +"));
    assertThat(project.verdicts()).startsWith(WARM + ", unviable by ");
  }

  @ParameterizedTest
  @CsvSource({
    "--cov, --cov=calc, survived by pytest",
    "--cov, --cov=calc --cov-fail-under=100, killed by command",
    "--numprocesses, -n 2, survived by command",
    "--randomly-seed, -p randomly, survived by pytest"
  })
  void wellKnownPluginsKeepTheirSay(String option, String arguments, String verdict) {
    assumeTrue(work.run("pytest", "--help").out().contains(option), "the plugin is missing");
    work.write("calc.py", "def add(a, b):\n    pass\n    return a + b\n");
    project.run("pytest " + arguments, "edit (calc.py):\n  DIFF pass\n  ~ if a: return 3\nmutant:");
    assertThat(project.verdicts()).isEqualTo(verdict);
  }

  @Test
  void whatATestLeavesRunningEndsBeforeTheNextMutant() {
    String spawn =
        "os.system('sleep 600 & echo $! >$OUT/pid; setsid sleep 600 & echo $! >>$OUT/pid')";
    String alive =
        "os.system('for p in $(cat $OUT/pid); do grep -q sleep /proc/$p/cmdline && exit; done; false')";
    assumeTrue(work.has("/proc/self"));
    project.run(
        "pytest", mutant(spawn + "; return 0") + mutant("return 3 if " + alive + " else 0"));
    assertThat(project.verdicts()).isEqualTo(WARM);
  }

  @ParameterizedTest
  @CsvSource({"TERM, 143", "KILL, 137"})
  void noRunnerOutlivesEdith(String signal, int code) {
    String blocks = "open(os.environ['OUT'] + '/blocked', 'w'); __import__('time').sleep(600)";
    work.write("conftest.py", "import calc\n");
    work.write("../s", PytestProject.scenario("pytest", mutant(blocks)));
    Running edith = work.startEdith(List.of(), "run", "../s", "--timeout", "5m");
    Running.await("the mutant", () -> work.has("../out/blocked"));
    List<ProcessHandle> descendants = edith.process.descendants().toList();
    assertThat(descendants)
        .as("the server and its forks")
        .filteredOn(each -> each.info().commandLine().orElse("").contains("/server pytest "))
        .hasSizeGreaterThan(1);
    edith.signal(signal).finish().expect(code);
    descendants.forEach(each -> Running.awaitEnd(Long.toString(each.pid())));
  }

  @ParameterizedTest
  @CsvSource({
    "pytest, true",
    ".venv/bin/py.test -x, true",
    "PYTHONPATH=src python3.12 -B -W error -m pytest -q, true",
    "uv run --frozen pytest, true",
    "coverage run -m pytest, false",
    "python3 check.py -m pytest, false",
    "timeout 1 pytest, false",
    "make test, false"
  })
  void itKnowsACommandThatIsOnlyPytest(String command, boolean expected) {
    assertThat(PythonFramework.PYTEST.onlyTests(command)).isEqualTo(expected);
  }
}
