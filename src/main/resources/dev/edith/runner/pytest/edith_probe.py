"""A pytest plugin that records how the baseline's real command ran pytest, and which tests."""

from __future__ import annotations

import json
import os
import subprocess
import sys

import pytest

HERE = os.path.dirname(os.path.abspath(__file__))


def _withdraw(variable: str, separator: str, entry: str) -> None:
    """Hides the probe from the tests and their subprocesses."""
    rest = [each for each in os.environ.get(variable, "").split(separator) if each != entry]
    if any(rest):
        os.environ[variable] = separator.join(rest)
    else:
        os.environ.pop(variable, None)


def _loaded_files() -> list[str]:
    # Reading an attribute would wake a module that loads lazily.
    spaces = (object.__getattribute__(module, "__dict__") for module in _modules())
    files = (space.get("__file__") for space in spaces)
    return [os.path.realpath(file) for file in files if isinstance(file, str)]


def _modules() -> list[object]:
    return [each for each in list(sys.modules.values()) if issubclass(type(each), type(sys))]


_withdraw("PYTEST_PLUGINS", ",", __name__)
_withdraw("PYTHONPATH", os.pathsep, HERE)
sys.path[:] = [folder for folder in sys.path if folder != HERE]

_recording: dict[str, object] = {
    # The standard library starts its own children with these flags.
    "python": [sys.executable, *subprocess._args_from_interpreter_flags()],  # type: ignore[attr-defined]
    "pythonVersion": sys.hexversion,
    "pytestVersion": int(pytest.__version__.partition(".")[0]),
    "argv": list(sys.argv),
    "environment": {k: v for k, v in os.environ.items() if k != "PYTEST_VERSION"},
    "loadedBeforeConftest": _loaded_files(),
}
_tests: dict[str, None] = {}


@pytest.hookimpl(tryfirst=True)
def pytest_collection() -> None:
    _recording["loadedBeforeCollection"] = _loaded_files()


def pytest_runtest_logreport(report: pytest.TestReport) -> None:
    if report.when == "call" and report.passed:
        _tests[report.nodeid] = None


def pytest_unconfigure(config: pytest.Config) -> None:
    options = vars(config.option)
    coverage = None if options.get("no_cov") else config.pluginmanager.get_plugin("_cov")
    seed = options.get("randomly_seed")
    _recording.update(
        tests=list(_tests),
        folder=str(config.invocation_params.dir),
        arguments=[str(argument) for argument in config.invocation_params.args],
        coverage=coverage is not None,
        coverageThreshold=bool(getattr(getattr(coverage, "options", None), "cov_fail_under", 0)),
        distributed=config.pluginmanager.has_plugin("dsession"),
        remembersFailures=bool(options.get("lf") or options.get("stepwise")),
        randomSeed=str(seed) if isinstance(seed, int) else "",
    )
    with open(os.path.join(HERE, f"recording-{os.getpid()}.json"), "w", encoding="ascii") as file:
        json.dump(_recording, file)
