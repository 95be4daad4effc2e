package dev.edith.mutate.commands;

import dev.edith.process.Environments;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The command for pytest or unittest. */
final class PythonBuild {
  private static final Pattern LINTING_PLUGIN =
      Pattern.compile("--(flake8|flakes|pylint|mypy|ruff|black|pycodestyle)(?![\\w-])");

  private PythonBuild() {}

  static BuildCommands propose(BuildFile file) {
    String settings = file.textOf("pyproject.toml", "setup.cfg", "pytest.ini", "tox.ini");
    // Without this, the tests would import an installed copy, or none.
    String python = (file.hasSibling("src") ? "PYTHONPATH=src " : "") + "python3 -m ";
    if (!settings.contains("pytest")
        && !file.hasSibling("conftest.py")
        && Environments.find("pytest", file.environment()).isEmpty()) {
      boolean loose = file.hasSibling("tests") && !file.hasSibling("tests/__init__.py");
      return new BuildCommands(
          file.folder(), "", python + "unittest discover -f" + (loose ? " -s tests" : ""));
    }
    String added = addedOptions(settings);
    // A mutant that skips a branch would otherwise be killed by the coverage threshold.
    String test = python + "pytest -x -q" + (added.contains("--cov") ? " --no-cov" : "");
    List<String> warnings =
        LINTING_PLUGIN
            .matcher(added)
            .results()
            .map(m -> Linters.warning("pytest", m.group(1)))
            .toList();
    return new BuildCommands(file.folder(), "", test, warnings);
  }

  /** The value of addopts, which goes on over indented lines. */
  private static String addedOptions(String settings) {
    Matcher value = Pattern.compile("(?m)^addopts\\s*=.*(?:\\n[ \\t].*){0,100}").matcher(settings);
    return value.find() ? value.group().replaceAll("(?m)(^|\\s)#.*", "") : "";
  }
}
