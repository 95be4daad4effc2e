"""Records how the baseline's real command started its tests, and which of them ran."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import unittest
from collections import Counter
from collections.abc import Iterator
from typing import Any
from unittest import BaseTestSuite

HERE = os.path.dirname(os.path.abspath(__file__))


class Recording(dict):  # type: ignore[type-arg]
    def __init__(self) -> None:
        """To be made before the project can change the environment or the folder."""
        environment = dict(os.environ)
        _withdraw(environment)
        environment.pop("PYTEST_VERSION", None)
        # The standard library starts its own children with these flags.
        flags = subprocess._args_from_interpreter_flags()  # type: ignore[attr-defined]
        super().__init__(environment=environment, folder=os.getcwd(), argv=list(sys.argv))
        self["interpreter"] = [sys.executable, *flags]
        if sys.hexversion < 0x03090000:
            self["unsupported"] = "it needs Python 3.9 or later"
        sys.path[:] = [folder for folder in sys.path if folder != HERE]

    def begin(self) -> None:
        """This process runs the tests. They and their subprocesses must not see the probe."""
        _withdraw(os.environ)
        spec = getattr(sys.modules["__main__"], "__spec__", None)
        self["module"] = spec.name if spec else ""

    def save(self) -> None:
        file = os.path.join(HERE, f"recording-{os.getpid()}-{len(os.listdir(HERE))}.json")
        with open(file, "w", encoding="ascii") as stream:
            json.dump(self, stream)


def _withdraw(variables: Any) -> None:
    own = ("PYTEST_PLUGINS", ",", "edith_pytest_probe"), ("PYTHONPATH", os.pathsep, HERE)
    for name, separator, entry in own:
        rest = [each for each in variables.pop(name, "").split(separator) if each != entry]
        if any(rest):
            variables[name] = separator.join(rest)


def watch_unittest() -> None:
    recording = Recording()
    run_suite = unittest.TextTestRunner.run

    def run_recorded(runner: Any, suite: Any) -> Any:
        # A test may run a suite of its own.
        unittest.TextTestRunner.run = run_suite  # type: ignore[method-assign]
        recording.begin()
        kinds = (type(each) for each in _walk(suite) if isinstance(each, BaseTestSuite))
        if hasattr(suite, "subsuites"):
            recording["argv"].append("--parallel=1")
            recording["obstacle"] = "the command runs the tests in parallel"
        elif odd := next((kind for kind in kinds if kind.run is not unittest.TestSuite.run), None):
            recording["unsupported"] = f"the tests are run by a suite of the class {odd.__name__}"

        expected = [(name, test.id()) for name, test in named_tests(suite)]
        result = runner._makeResult()
        runner._makeResult = lambda: result
        passed = follow_successes(result)
        run_suite(runner, suite)
        passed_ids = set(passed)
        recording["tests"] = [name for name, test in expected if test in passed_ids]
        recording.save()
        unittest.TextTestRunner.run = run_recorded  # type: ignore[assignment,method-assign]
        return result

    unittest.TextTestRunner.run = run_recorded  # type: ignore[assignment,method-assign]


def follow_successes(result: Any) -> list[str]:
    """A list to which the ID of each test that passes will be added."""
    passed: list[str] = []
    add_success = result.addSuccess

    def add(test: unittest.TestCase) -> None:
        passed.append(test.id())
        add_success(test)

    result.addSuccess = add
    return passed


def named_tests(suite: Any) -> list[tuple[str, Any]]:
    """A test that is found again, as through an import, gets a number."""
    counts: Counter[str] = Counter()
    named = []
    for test in (each for each in _walk(suite) if not isinstance(each, BaseTestSuite)):
        counts[test.id()] += 1
        number = counts[test.id()]
        named.append((test.id() + (f" (#{number})" if number > 1 else ""), test))
    return named


def _walk(suite: Any) -> Iterator[Any]:
    """It and all the suites and tests within, in order."""
    yield suite
    if isinstance(suite, BaseTestSuite):
        for each in suite:
            yield from _walk(each)
