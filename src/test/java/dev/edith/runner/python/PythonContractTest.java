package dev.edith.runner.python;

import dev.edith.runner.RunnerContract;
import dev.edith.testing.Folder;
import dev.edith.testing.Tools;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;

@Tag("slow")
@Tag("pytest")
class PythonContractTest {
  @Nested
  class Pytest extends Contract {
    Pytest() {
      super("pytest", "pytest -x -q -p no:randomly");
    }
  }

  @Nested
  class Unittest extends Contract {
    Unittest() {
      super("unittest", "python3 -m unittest");
    }
  }

  abstract static class Contract extends RunnerContract {
    private final String runner;
    private final String command;

    Contract(String runner, String command) {
      this.runner = runner;
      this.command = command;
    }

    @Override
    protected String runner() {
      return runner;
    }

    @Override
    protected String settings() {
      return "command: " + command;
    }

    @Override
    protected String writeProject(Folder project) {
      Tools.need(command.substring(0, command.indexOf(' ')));
      project
          .write(
              "traps.py",
              """
              import os
              import time

              LIMIT = 9008
              state = {}

              def asserted():
                  return 9001

              def unchecked():
                  return 9002

              def unreached():
                  return 9003

              def endless():
                  i = 0
                  while i < 100000:
                      i += 9004

              def slow():
                  end = time.monotonic() + (0 if 9005 else 1)
                  while time.monotonic() < end:
                      pass

              def prepare():
                  if 9006:
                      state["ready"] = True

              def report():
                  if 9007:
                      os.makedirs("out", exist_ok=True)
                      open("out/report", "w").close()

              def flaky():
                  return 9009
              """)
          .write("user.py", "from traps import LIMIT\n\nDOUBLE = 2 * LIMIT\n")
          .write(
              "test_a.py",
              """
              import time, unittest
              import traps

              class Early(unittest.TestCase):
                  def test_sets_state(self):
                      traps.state["ready"] = True
                      time.sleep(0.05)
              """)
          .write(
              "test_b.py",
              """
              import os, unittest
              import traps, user

              class Traps(unittest.TestCase):
                  def test_asserted(self):
                      assert traps.asserted() == 9001

                  def test_unchecked(self):
                      traps.unchecked()

                  def test_endless(self):
                      traps.endless()

                  def test_slow(self):
                      traps.slow()

                  def test_hidden(self):
                      traps.prepare()
                      assert traps.state["ready"]

                  def test_output(self):
                      traps.report()
                      assert os.path.exists("out/report")

                  def test_constant(self):
                      assert user.DOUBLE == 18016

                  def test_flaky(self):
                      once = os.environ["OUT"] + "/once"
                      if traps.flaky() == 0 and not os.path.exists(once):
                          os.mkdir(once)
                          self.fail()
              """);
      return "traps.py";
    }
  }
}
