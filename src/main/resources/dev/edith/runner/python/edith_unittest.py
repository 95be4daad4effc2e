"""Runs the command's own script or module, and steps in where that starts unittest's runner."""

from __future__ import annotations

import os
import runpy
import sys
import traceback
import unittest
from collections.abc import Iterator
from typing import Any, NoReturn

from edith_fork import Message, unsupported
from edith_probe import follow_successes, named_tests
from edith_server import SNAPSHOT, serve
from edith_worker import WORKER


class Followed(unittest.TestSuite):
    """A suite's loop also sets up classes and modules, so its steps are the whole of each test."""

    def __init__(self, tests: list[tuple[str, Any]], result: Any) -> None:
        super().__init__(test for _, test in tests)
        self._names = [name for name, _ in tests]
        self._result = result
        self._passed = follow_successes(result)

    def __iter__(self) -> Iterator[Any]:
        for name, test in zip(self._names, super().__iter__()):
            self._passed.clear()
            WORKER.before_test(name)
            yield test
            file = getattr(sys.modules.get(type(test).__module__), "__file__", None) or ""
            if not WORKER.after_test(name, file, bool(self._passed), self.take_failure()):
                return

    def take_failure(self) -> str | None:
        result = self._result
        texts = [text for _, text in result.errors + result.failures]
        texts += ["It passes unexpectedly." for _ in result.unexpectedSuccesses]
        for problems in result.errors, result.failures, result.unexpectedSuccesses:
            problems.clear()
        return _error_first(texts[0]) if texts else None


def run(recorded: Message) -> NoReturn:
    run_suite = unittest.TextTestRunner.run

    def run_followed(runner: Any, suite: Any) -> Any:
        # A test may run a suite of its own.
        unittest.TextTestRunner.run = run_suite  # type: ignore[method-assign]
        tests = named_tests(suite)
        by_name = dict(tests)
        SNAPSHOT.serve()
        if WORKER.chosen:
            # A module that cannot be imported has become a test that fails.
            broken = [name for name in by_name if name.startswith("unittest.loader._FailedTest")]
            tests = [(name, by_name[name]) for name in broken + WORKER.chosen if name in by_name]
        result = runner._makeResult()
        runner._makeResult, runner.failfast = lambda: result, False
        followed = Followed(tests, result)
        # Like any suite, it is to let go of the tests that have run.
        del tests, by_name
        run_suite(runner, followed)
        if failure := followed.take_failure():
            WORKER.fail("the last teardown", failure)
        if WORKER.failure:
            # The script, which may yet have a database to drop, must see that.
            result.failures.append((followed, ""))
        return result

    unittest.TextTestRunner.run = run_followed  # type: ignore[assignment,method-assign]
    serve()
    with open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), 2)
    error = _run_main(recorded["module"].removesuffix(".__main__"))
    if error:
        WORKER.fail("the command", error)
    elif WORKER.failure:
        WORKER.exit(unsupported("the command passes although a test fails"))
    WORKER.finish()


def _run_main(module: str) -> str:
    """Why the process would exit with another code than 0, or nothing."""
    try:
        if module:
            runpy.run_module(module, run_name="__main__", alter_sys=True)
        else:
            runpy.run_path(os.path.abspath(sys.argv[0]), run_name="__main__")
    except SystemExit as end:
        return f"it exits with {end.code}" if end.code not in (0, None) else ""
    except Exception:
        return _error_first(traceback.format_exc())
    return ""


def _error_first(text: str) -> str:
    lines = text.strip().split("\n")
    error = next((line for line in lines[1:] if not line.startswith((" ", "Traceback"))), "")
    return f"{error}\n{text}".strip()
