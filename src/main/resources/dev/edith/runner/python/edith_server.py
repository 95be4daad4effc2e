"""The fork server, which speaks edith's runner protocol from inside a paused test framework.

It has loaded nothing of the project, so each of its forks imports what is on disk. It offers each
request to the snapshot first, which is faster where it can take the mutant.
"""

from __future__ import annotations

import contextlib
import gc
import os

from edith_effects import EFFECTS
from edith_fork import PROGRESS, Cell, Channel, Fork, Forked, Message, failures, unsupported, work
from edith_snapshot import DECLINED, READY, SNAPSHOT
from edith_sources import SOURCES, compiles
from edith_suite import BUILD, SUITE
from edith_worker import WORKER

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
    if BUILD == "syntax" and not all(compiles(SOURCES.text(path)) for path in changed):
        # The real build is quick to fail, and knows which files it checks.
        return unsupported("")
    takes_it = SUITE.has_snapshot and SUITE.opaque.isdisjoint(changed)
    answer = _ask_snapshot(request) if takes_it else DECLINED
    return work(request, _edith, cold=True) if answer == DECLINED else answer


def _is_module(path: str) -> bool:
    file = SOURCES.file(path)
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
