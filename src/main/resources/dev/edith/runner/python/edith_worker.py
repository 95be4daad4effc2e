"""The fork that runs the tests of one request, answers its parent and exits."""

from __future__ import annotations

import atexit
import os
import threading
from time import perf_counter
from typing import NoReturn

from edith_effects import EFFECTS
from edith_fork import PROGRESS, Cell, Channel, Forked, Message
from edith_sources import SOURCES
from edith_state import SharedState
from edith_suite import SUITE
from edith_tracer import TRACER, Places, by_file, executable_lines

LONGEST_OUTPUT = 4000


class Worker:
    """A test framework tells it what happens."""

    # It is 0 in the server.
    pid = 0
    failure: Message | None = None

    def begin(self, fork: Forked) -> None:
        self.pid = os.getpid()
        self._parent, self._request = fork.parent, fork.request
        op = fork.request["op"]
        # The names of the tests to run, or none for the whole suite.
        self.chosen = [SUITE.names[test] for test in fork.request.get("tests", [])]
        self.coverage = Coverage(fork.parent) if op == "coverage" else None
        if op != "run" or fork.request.get("trace"):
            TRACER.measures_lines = fork.request.get("for", op) == "coverage"
            TRACER.start()
            EFFECTS.start()

    def before_test(self, name: str) -> None:
        PROGRESS[Cell.RUNNING] = SUITE.indexes.get(name, -1)
        if self.coverage:
            self.coverage.before_test()

    def after_test(self, name: str, file: str, passed: bool, failure: str | None) -> bool:
        """Says whether to go on. A test that is skipped has neither passed nor failed."""
        PROGRESS[Cell.RUNNING] = -1
        if self.coverage:
            self.coverage.after_test(name, file, passed, failure is not None)
        if failure is not None:
            self.fail(name, failure)
            if name in SUITE.indexes:
                PROGRESS[Cell.FIRST_FAILURE + PROGRESS[Cell.FAILURES]] = SUITE.indexes[name]
                PROGRESS[Cell.FAILURES] += 1
        return bool(not self.failure or self.coverage or self._request.get("keepGoing"))

    def fail(self, name: str, output: str) -> None:
        if self.failure is None:
            self.failure = {"status": "failed", "name": name, "output": output[:LONGEST_OUTPUT]}

    def finish(self) -> NoReturn:
        """Ends as Python would."""
        if not (self.failure or self.chosen):
            threading._shutdown()  # type: ignore[attr-defined]
        atexit._run_exitfuncs()
        measured = self.coverage.finish() if self.coverage else {}
        self.exit(self.failure or {"status": "passed", **measured})

    def exit(self, answer: Message) -> NoReturn:
        try:
            if self._request.get("trace") and not (EFFECTS.reached_out or TRACER.has_gaps):
                answer |= {"read": sorted(EFFECTS.read), "ran": TRACER.entered()}
            # A test may have forked, and let its child run on.
            if os.getpid() == self.pid:
                self._parent.send(answer)
        finally:
            os._exit(0)


class Coverage:
    """What a worker measures as it runs the unchanged suite."""

    def __init__(self, parent: Channel) -> None:
        self._parent = parent
        self._outside: Places = set()
        self.state = SharedState()
        self.may_ignore_failures = False

    def before_test(self) -> None:
        self._outside |= TRACER.take()
        self._began = perf_counter()

    def after_test(self, name: str, file: str, passed: bool, failed: bool) -> None:
        micros = int((perf_counter() - self._began) * 1e6)
        places = TRACER.take()
        TRACER.stop()
        EFFECTS.stop()
        in_memory = self.state.has_changed()
        changes = "files" if EFFECTS.has_left_files() else "memory" if in_memory else ""
        if passed or failed:
            SUITE.names.append(name)
            test = {"name": name, "file": SOURCES.path(file) or file, "failed": failed}
            measured = {"micros": micros, "changes": changes, "lines": by_file(places)}
            self._parent.send({"event": "test", **test, **measured})
        else:
            # What a skipped test or an expected failure runs is covered, but by no known test.
            self._outside |= places
        EFFECTS.start()
        TRACER.start()

    def finish(self) -> Message:
        self._outside |= TRACER.take()
        TRACER.stop()
        SUITE.save()
        return {
            "lines": by_file(self._outside),
            "executable": {path: executable_lines(text) for path, text in SUITE.originals.items()},
            "partial": EFFECTS.started_program or TRACER.has_gaps,
            "mayIgnoreFailures": self.may_ignore_failures,
        }


WORKER = Worker()
