"""The fork server, which speaks edith's runner protocol from inside a paused test framework."""

from __future__ import annotations

import contextlib
import gc
import os
from typing import NoReturn

from edith_fork import PROGRESS, Channel, Fork, Message, run_in_fork, unsupported
from edith_snapshot import DECLINED, READY
from edith_sources import Sources, compiles, read
from edith_worker import Suite


class Server:
    """It has loaded nothing of the project, so each of its forks imports what is on disk.

    It offers each request to the snapshot first, which is faster where it can take the mutant.
    """

    def __init__(self, sources: Sources, suite: Suite, checks_syntax: bool) -> None:
        self._edith = Channel(3, 4)
        self._sources = sources
        self._suite = suite
        self._checks_syntax = checks_syntax
        self._snapshot: Fork | None = None
        sources.recall(suite.files)

    def serve(self, obstacle: str | None) -> NoReturn:
        """Raises Forked in each fork. With an obstacle, it only answers with that."""
        # Collecting garbage in a fork would otherwise copy every page of the server.
        gc.freeze()
        for request in self._edith:
            if request["op"] == "stop":
                continue
            PROGRESS.reset()
            if obstacle:
                answer = unsupported(obstacle)
            elif request["op"] == "coverage":
                answer = self._measure(request)
            else:
                answer = self._run(request)
            answer = PROGRESS.stopped() if PROGRESS.is_stopped else answer
            self._edith.send({"event": "done", **answer})
        os._exit(0)

    def _measure(self, request: Message) -> Message:
        files = [path for path in request["files"] if self._is_module(path)]
        self._sources.remember(files)
        self._sources.recall(files)
        self._sources.is_pristine = True
        answer = self._ask_snapshot(request)
        self._sources.is_pristine = False
        self._suite.load()
        return answer

    def _run(self, request: Message) -> Message:
        changed = self._sources.changed = request.get("changed", [])
        if not all(path in self._suite.files and self._is_module(path) for path in changed):
            return unsupported("a mutant adds or removes a file, or changes one that is not Python")
        files = map(self._sources.file, changed)
        if self._checks_syntax and not all(compiles(read(file)) for file in files):
            # The real build is quick to fail, and knows which files it checks.
            return unsupported("")
        if self._suite.has_snapshot and set(changed).isdisjoint(self._suite.opaque):
            answer = self._ask_snapshot(request)
            if answer["status"] != DECLINED:
                return answer
        return run_in_fork(request, self._edith, cold=True)

    def _is_module(self, path: str) -> bool:
        file = self._sources.file(path)
        return path.endswith(".py") and os.path.isfile(file) and self._sources.path(file) == path

    def _ask_snapshot(self, request: Message) -> Message:
        if self._snapshot is None:
            snapshot = Fork(request, is_snapshot=True)
            answer = snapshot.answer(self._edith)
            if answer["status"] != READY:
                snapshot.end()
                self._suite.has_snapshot = False
                return answer if request["op"] == "coverage" else {"status": DECLINED}
            self._snapshot = snapshot
        with contextlib.suppress(BrokenPipeError):
            self._snapshot.channel.send(request)
        answer = self._snapshot.answer(self._edith)
        return {**answer, "restart": self._snapshot.channel.at_end}
