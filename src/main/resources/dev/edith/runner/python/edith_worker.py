"""The fork that runs the tests of one request, answers its parent and exits."""

from __future__ import annotations

import atexit
import json
import os
import threading
from pathlib import Path
from typing import NoReturn

from edith_effects import Effects
from edith_fork import PROGRESS, Channel, Message
from edith_tracer import Tracer

LONGEST_OUTPUT = 4000


class Suite:
    """What the coverage run has found. It is kept in a file, for later servers."""

    def __init__(self, file: Path) -> None:
        self._file = file
        self.files: list[str] = []
        self.names: list[str] = []
        self.has_snapshot = False
        # The files whose mutants the snapshot cannot take.
        self.opaque: list[str] = []
        self.load()

    def load(self) -> None:
        if self._file.exists():
            saved = json.loads(self._file.read_bytes())
            self.files, self.names, self.has_snapshot, self.opaque = saved
        # Not in each fork, which would copy every page that holds a test's name.
        self.indexes = {name: index for index, name in enumerate(self.names)}

    def save(self) -> None:
        saved = [self.files, self.names, self.has_snapshot, self.opaque]
        self._file.write_text(json.dumps(saved), encoding="ascii")


class Worker:
    """A test framework tells it what happens."""

    def __init__(
        self, request: Message, parent: Channel, suite: Suite, effects: Effects, tracer: Tracer
    ) -> None:
        self._parent = parent
        self._suite = suite
        self._effects = effects
        self._tracer = tracer
        self._pid = os.getpid()
        self._traces = request.get("trace", False)
        self._failure: Message | None = None
        self.keeps_going = request.get("keepGoing", False)
        # The names of the tests to run, or None for the whole suite.
        self.chosen = [suite.names[test] for test in request.get("tests", [])] or None

    @property
    def has_failed(self) -> bool:
        return self._failure is not None

    def watch(self, fixture: object) -> None:
        """Hears of an object that the tests of several files share."""

    def before_test(self, name: str) -> None:
        PROGRESS.runs(self._suite.indexes.get(name, -1))

    def after_test(self, name: str, file: str, passed: bool, failure: str | None) -> bool:
        """Says whether to go on. A test that is skipped has neither passed nor failed."""
        PROGRESS.runs(-1)
        if failure is not None:
            self.fail(name, failure)
            if name in self._suite.indexes:
                PROGRESS.fails(self._suite.indexes[name])
        return self.keeps_going or not self.has_failed

    def fail(self, name: str, output: str) -> None:
        if self._failure is None:
            self._failure = {"status": "failed", "name": name, "output": output[:LONGEST_OUTPUT]}

    def finish(self) -> NoReturn:
        """Ends as Python would."""
        if self._failure is None and self.chosen is None:
            threading._shutdown()  # type: ignore[attr-defined]
        atexit._run_exitfuncs()
        self.exit({**(self._failure or self.passed()), "failed": PROGRESS.failed()})

    def passed(self) -> Message:
        return {"status": "passed"}

    def exit(self, answer: Message) -> NoReturn:
        try:
            if self._traces and not (self._effects.reached_out or self._tracer.has_gaps):
                answer |= {"read": sorted(self._effects.read), "ran": self._tracer.entered()}
            # A test may have forked, and let its child run on.
            if os.getpid() == self._pid:
                self._parent.send(answer)
        finally:
            os._exit(0)
