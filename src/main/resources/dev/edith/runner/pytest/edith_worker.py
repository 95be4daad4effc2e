"""The fork that runs the tests of one job, answers its parent and exits."""

from __future__ import annotations

import atexit
import contextlib
import os
import threading
from typing import NoReturn

import pytest
from edith_channel import Channel, Message, unsupported
from edith_job import Job, Progress
from edith_sources import Sources
from edith_watchdog import Watchdog

LONGEST_OUTPUT = 4000

# A loop is endless once it has taken this much CPU time, plus multiples of the test's own time and
# of the slowest test's, which may have set up a fixture that this one now has to.
LEAST_SECONDS = 1.5
OWN_FACTOR = 20
SLOWEST_FACTOR = 2

# Running such a test twice more costs less than a fork that runs it without the mutant.
QUICK_SECONDS = 0.01
PASSED = "passed"


class Worker:
    def __init__(self, job: Job, parent: Channel, progress: Progress, sources: Sources) -> None:
        self._job = job
        self._parent = parent
        self._progress = progress
        self._pid = os.getpid()
        self._indexes = job.suite.indexes
        self._slowest = job.suite.slowest
        self._wanted = _ancestors([job.suite.names[test] for test in job.tests or []])
        self._failure: pytest.TestReport | None = None
        self._repeating = False
        # Of the current test.
        self._seconds = 0.0
        self._has_passed = False
        self._watchdog = Watchdog(sources, self._on_endless)
        self.watch(job.suite.collection_seconds)

    def watch(self, usual_seconds: float) -> None:
        budget = LEAST_SECONDS + OWN_FACTOR * usual_seconds + SLOWEST_FACTOR * self._slowest
        self._watchdog.arm(budget)

    def wants(self, node_id: str) -> bool:
        """Whether to collect this class or function. Every test module is imported regardless."""
        return self._job.tests is None or node_id in self._wanted

    def run_chosen(self, session: pytest.Session, by_name: dict[str, pytest.Item]) -> None:
        """Returns if the job is the whole suite, which pytest's own loop then runs."""
        if self._job.tests is None:
            return
        names = (self._job.suite.names[test] for test in self._job.tests)
        # A mutant may rename the cases of a parametrised test.
        items = [by_name[name] for name in names if name in by_name]
        for item, following in zip(items, [*items[1:], None]):
            item.config.hook.pytest_runtest_protocol(item=item, nextitem=following)
        self.answer(self.passed(), session)

    def before_test(self, item: pytest.Item) -> None:
        index = self._indexes.get(item.nodeid)
        self._progress.set(index)
        self._seconds = 0.0
        self._has_passed = False
        self.watch(self._slowest if index is None else self._job.suite.seconds[index])

    def on_report(self, report: pytest.TestReport) -> None:
        self._seconds += report.duration
        self._has_passed |= report.when == "call" and report.passed
        if report.failed and self._failure is None:
            self._failure = report

    def after_test(self, item: pytest.Item, following: pytest.Item | None) -> None:
        if self._repeating:
            return
        index = self._indexes.get(item.nodeid)
        failure = self._failure
        if failure is not None:
            answer = {**failed(item.nodeid, _describe(failure)), "test": index}
            if self._job.repeat:
                answer |= self._confirm(item, following, _place(failure))
            self.answer(answer, item.session)
        if index is not None and index == self._job.last:
            self.answer({"status": "passed"}, item.session)

    def finish(self, exit_code: int) -> NoReturn:
        """pytest has returned, and no test has failed."""
        if exit_code == pytest.ExitCode.TESTS_FAILED:
            self.answer(failed("the session", "a hook has set pytest's exit code to 1"))
        if exit_code != pytest.ExitCode.OK:
            self.answer(unsupported(f"pytest ends with exit code {exit_code}"))
        # Python waits here for the threads that tests have left, and so would the real command.
        threading._shutdown()  # type: ignore[attr-defined]
        self.answer(self.passed())

    def passed(self) -> Message:
        return {"status": "passed"}

    def answer(self, message: Message, session: pytest.Session | None = None) -> NoReturn:
        """Tears down the session's fixtures and calls the exit handlers, as pytest -x would."""
        with contextlib.suppress(BaseException):
            if session is not None:
                session._setupstate.teardown_exact(None)
        atexit._run_exitfuncs()
        self._exit(message)

    def _confirm(self, item: pytest.Item, following: pytest.Item | None, place: object) -> Message:
        """It must fail in the same place, as some kinds of test cannot run twice in one process."""
        if self._repeat(item, following) != place:
            return {}
        if self._job.switch is None or self._seconds > QUICK_SECONDS:
            return {"again": True}
        self._job.switch(False)
        passes = self._repeat(item, following) == PASSED
        self._job.switch(True)
        return {"again": True, "passesWithout": passes and self._repeat(item, following) == place}

    def _repeat(self, item: pytest.Item, following: pytest.Item | None) -> object:
        """Where it fails, or PASSED; None if it is skipped."""
        self._repeating = True
        self._failure = None
        with contextlib.suppress(Exception):
            item.config.hook.pytest_runtest_protocol(item=item, nextitem=following)
        failure: pytest.TestReport | None = self._failure
        if failure is not None:
            return _place(failure)
        return PASSED if self._has_passed else None

    def _on_endless(self, output: str) -> None:
        self._exit({"status": "timeout", "test": self._progress.get(), "output": output})

    def _exit(self, message: Message) -> NoReturn:
        try:
            self._watchdog.disarm()
            # A test may have forked, and let its child run on.
            if os.getpid() == self._pid:
                self._parent.send(message)
        finally:
            os._exit(0)


def failed(name: str, output: str) -> Message:
    return {"status": "failed", "name": name, "output": output[-LONGEST_OUTPUT:]}


def _describe(report: pytest.TestReport) -> str:
    return str(getattr(report.longrepr, "reprcrash", None) or report.longrepr)[:LONGEST_OUTPUT]


def _place(report: pytest.TestReport) -> object:
    crash = getattr(report.longrepr, "reprcrash", None)
    return (report.when, (crash.path, crash.lineno) if crash else str(report.longrepr))


def _ancestors(names: list[str]) -> set[str]:
    """The node IDs of the tests' classes and functions, without their parameters."""
    found = set()
    for name in names:
        file, _, rest = name.partition("::")
        parts = rest.partition("[")[0].split("::")
        found |= {"::".join([file, *parts[: end + 1]]) for end in range(len(parts))}
    return found
