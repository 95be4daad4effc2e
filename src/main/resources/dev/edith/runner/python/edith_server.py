"""The fork servers, which speak edith's runner protocol from inside a paused test framework.

The first has loaded nothing of the project, so each of its forks imports what is on disk. It offers
each request to the snapshot first, which is faster where it can take the mutant.
"""

from __future__ import annotations

import contextlib
import gc
import os
import random

from edith_effects import EFFECTS
from edith_fork import PROGRESS, Cell, Channel, Fork, Forked, Message, failures, unsupported, work
from edith_patcher import Patcher
from edith_sources import SOURCES, compiled
from edith_suite import BUILD, ROOT, SUITE
from edith_tracer import TRACER
from edith_worker import WORKER

READY = {"status": "ready"}
# The server is to import the mutant afresh.
DECLINED = {"status": "declined"}

_edith = Channel(3, 4)
_snapshot: Fork | None = None


def serve() -> None:
    """A framework calls this before it loads the project. It returns only in forks."""
    files = (vars(module)["__file__"] for module in SOURCES.modules().values())
    early = next(map(SOURCES.path, files), None)
    EFFECTS.stop()
    # Collecting garbage in a fork would otherwise copy every page of the server.
    gc.freeze()
    try:
        for request in _edith:
            if request["op"] != "stop":
                answer = unsupported(f"Python loads {early} as it starts") if early else None
                _edith.send({"event": "done", **(answer or _answer(request))})
        os._exit(0)
    except Forked as fork:
        if fork.request["op"] == "snapshot":
            SNAPSHOT.begin(fork)
        WORKER.begin(fork)


def _answer(request: Message) -> Message:
    SOURCES.expect(request)
    if request["op"] == "coverage":
        SUITE.originals = {
            path: SOURCES.text(path) for path in request["files"] if _is_module(path)
        }
        answer = _ask_snapshot(request)
        SUITE.load()
        return answer
    PROGRESS[Cell.STOPPED], PROGRESS[Cell.RUNNING], PROGRESS[Cell.FAILURES] = 0, -1, 0
    answer = _run(request, SOURCES.changed)
    if PROGRESS[Cell.STOPPED]:
        answer = {"status": "stopped", "running": PROGRESS[Cell.RUNNING]}
    return {**answer, "failed": failures()}


def _run(request: Message, changed: list[str]) -> Message:
    if not all(path in SUITE.originals and _is_module(path) for path in changed):
        return unsupported("a mutant adds or removes a file, or changes one that is not Python")
    if BUILD == "syntax" and not all(compiled(SOURCES.text(path))[0] for path in changed):
        # The real build is quick to fail, and knows which files it checks.
        return unsupported("")
    takes_it = SUITE.has_snapshot and SUITE.opaque.isdisjoint(changed)
    answer = _ask_snapshot(request) if takes_it else DECLINED
    return work(request, _edith, cold=True) if answer == DECLINED else answer


def _is_module(path: str) -> bool:
    file = os.path.join(ROOT, path)
    return path.endswith(".py") and os.path.isfile(file) and SOURCES.path(file) == path


def _ask_snapshot(request: Message) -> Message:
    global _snapshot
    if _snapshot is None:
        fork = Fork({"op": "snapshot", "for": request["op"]})
        answer = fork.answer(_edith)
        if answer != READY:
            fork.end()
            SUITE.has_snapshot = False
            return answer if request["op"] == "coverage" else DECLINED
        _snapshot = fork
    with contextlib.suppress(BrokenPipeError):
        _snapshot.channel.send(request)
    answer = _snapshot.answer(_edith)
    return {**answer, "restart": True} if _snapshot.channel.at_end else answer


class Snapshot:
    """A fork that collects the unchanged suite. Until then, it is a worker that can only fail."""

    # How this process came about, while it is the snapshot.
    fork: Forked | None = None

    def begin(self, fork: Forked) -> None:
        self.fork = fork
        self._random_state = random.getstate()
        SOURCES.hide_changes = True
        EFFECTS.begin()

    def serve(self) -> None:
        """A framework calls this once the tests are collected. It returns only in workers."""
        if self.fork is None:
            return
        server, purpose, self.fork = self.fork.parent, self.fork.request["for"], None
        TRACER.stop()
        EFFECTS.stop()
        SOURCES.hide_changes = False
        # A real build may alter anything, even an installed package.
        SUITE.has_snapshot = BUILD != "real" and EFFECTS.can_fork() and not TRACER.has_gaps
        if not SUITE.has_snapshot:
            if purpose != "coverage":
                os._exit(0)
            WORKER.begin(Forked(server, {"op": "coverage"}))
            return
        # Python seeds each fork anew, which would undo a test module's random.seed(0).
        seeded = random.getstate() if random.getstate() != self._random_state else None
        # Freeing it in each worker would touch, and so copy, many pages.
        self._patcher = Patcher()
        gc.freeze()
        server.send(READY)
        try:
            for request in server:
                SOURCES.expect(request)
                patch = self._patcher.plan()
                server.send(DECLINED if patch is None else work(request, server, cold=False))
                if request["op"] == "coverage":
                    SUITE.load()
            os._exit(0)
        except Forked as fork:
            for function, code in patch or []:
                function.__code__ = code
            if seeded is not None:
                random.setstate(seeded)
            WORKER.begin(fork)


SNAPSHOT = Snapshot()
