"""Turns a process that runs a test framework into the server, the snapshot and the workers."""

from __future__ import annotations

from pathlib import Path

from edith_coverage import CoverageWorker
from edith_effects import Effects
from edith_fork import Forked
from edith_server import Server
from edith_snapshot import Snapshot
from edith_sources import Sources
from edith_tracer import Tracer
from edith_worker import Suite, Worker


class Session:
    """A framework calls pause() before it loads the project, and collected() before any test."""

    def __init__(self, root: str, scratch: str, build: str) -> None:
        """The scenario's build is "none", "syntax" or "real"."""
        self.sources = Sources(root, scratch)
        self.effects = Effects(self.sources, scratch)
        self._tracer = Tracer(self.sources, scratch)
        self._suite = Suite(Path(scratch, "suite.json"))
        # A real build may alter anything, even an installed package.
        self.may_keep_state = build != "real"
        self._server = Server(self.sources, self._suite, build == "syntax")
        self._snapshot: tuple[Snapshot, Forked] | None = None
        self.worker: Worker | None = None
        self.sources.install()
        self.effects.start()

    @property
    def is_snapshot(self) -> bool:
        return self._snapshot is not None

    def pause(self) -> None:
        """Returns only in forks."""
        files = (vars(module)["__file__"] for module in self.sources.modules().values())
        early = next(map(self.sources.path, files), None)
        self.effects.stop()
        try:
            self._server.serve(early and f"Python loads {early} as it starts")
        except Forked as fork:
            if fork.is_snapshot:
                snapshot = Snapshot(self.sources, self.effects, self._tracer, self._suite)
                self._snapshot = snapshot, fork
            self._become(fork)

    def collected(self) -> Worker:
        """Returns only in workers."""
        if self._snapshot:
            (snapshot, first), self._snapshot = self._snapshot, None
            # Freeing it in each worker would copy many pages.
            self._kept = snapshot
            try:
                snapshot.serve(first.parent, first.request, self.may_keep_state)
            except Forked as fork:
                self._become(fork)
        assert self.worker is not None
        return self.worker

    def _become(self, fork: Forked) -> None:
        """Until it has collected the tests, the snapshot is a worker that can only fail."""
        request = {} if fork.is_snapshot else fork.request
        shared = fork.parent, self._suite, self.effects, self._tracer
        measures = request.get("op") == "coverage"
        self.worker = (
            CoverageWorker(*shared, self.sources) if measures else Worker(request, *shared)
        )
        if fork.is_snapshot or measures or request.get("trace"):
            self._tracer.measures_lines = fork.request["op"] == "coverage"
            self._tracer.start()
            self.effects.start()
