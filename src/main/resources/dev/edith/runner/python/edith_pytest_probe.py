"""A pytest plugin that fills the probe's recording."""

from __future__ import annotations

import re
import sys

import pytest
from edith_probe import Recording

OLDEST_MAJOR = 7
OWN_SCRIPT = r"(.*/)?(py\.?test(-[\d.]+)?|pytest/__main__\.py)"


def _loaded_files() -> list[str]:
    # Reading an attribute would wake a module that loads lazily.
    modules = [each for each in list(sys.modules.values()) if issubclass(type(each), type(sys))]
    files = (object.__getattribute__(module, "__dict__").get("__file__") for module in modules)
    return [file for file in files if isinstance(file, str)]


_recording = Recording()
_recording.begin()
_recording["loaded"] = [("conftest", _loaded_files())]
_tests: dict[str, None] = {}


@pytest.hookimpl(tryfirst=True)
def pytest_collection() -> None:
    _recording["loaded"].append(("collection", _loaded_files()))


def pytest_runtest_logreport(report: pytest.TestReport) -> None:
    if report.when == "call" and report.passed:
        _tests[report.nodeid] = None


def pytest_unconfigure(config: pytest.Config) -> None:
    options = vars(config.option)
    more = []
    if isinstance(seed := options.get("randomly_seed"), int):
        more.append(f"--randomly-seed={seed}")
    if config.pluginmanager.has_plugin("dsession"):
        more += ["--numprocesses=0", "--dist=no"]
        _recording["obstacle"] = "the command uses pytest-xdist"
    coverage = config.pluginmanager.get_plugin("_cov")
    if coverage and not options.get("no_cov"):
        more.append("--no-cov")
        if getattr(coverage.options, "cov_fail_under", 0):
            _recording["obstacle"] = "the command has a coverage threshold"
    if int(pytest.__version__.partition(".")[0]) < OLDEST_MAJOR:
        _recording["unsupported"] = f"it needs pytest {OLDEST_MAJOR} or later"
    elif options.get("lf") or options.get("stepwise"):
        _recording["unsupported"] = "--last-failed and --stepwise choose tests by earlier runs"
    elif not re.fullmatch(OWN_SCRIPT, _recording["argv"][0]):
        _recording["unsupported"] = "the command calls pytest from a script of its own"
    arguments = [str(argument) for argument in config.invocation_params.args]
    end = arguments.index("--") if "--" in arguments else len(arguments)
    _recording["arguments"] = [*arguments[:end], *more, *arguments[end:]]
    _recording.update(tests=list(_tests), folder=str(config.invocation_params.dir))
    _recording.save()
