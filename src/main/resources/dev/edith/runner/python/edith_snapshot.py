"""A fork that has imported and collected the unchanged suite, and forks again for each request."""

from __future__ import annotations

import gc
import os
import random

from edith_effects import EFFECTS
from edith_fork import Forked, work
from edith_patcher import Patcher
from edith_sources import SOURCES
from edith_suite import BUILD, SUITE
from edith_tracer import TRACER
from edith_worker import WORKER

READY = {"status": "ready"}
# The server is to import the mutant afresh.
DECLINED = {"status": "declined"}


class Snapshot:
    """Until it has collected the tests, it is a worker that can only fail."""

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
