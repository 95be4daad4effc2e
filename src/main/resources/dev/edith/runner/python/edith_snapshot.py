"""A fork that has imported and collected the unchanged suite, and forks again for each request."""

from __future__ import annotations

import gc
import os
import random
from types import CodeType
from typing import NoReturn

from edith_effects import Effects
from edith_fork import Channel, Forked, Message, run_in_fork
from edith_patcher import Patch, Patcher
from edith_sources import Sources, read
from edith_tracer import Tracer
from edith_worker import Suite

READY = "ready"
# The server is to import the mutant afresh.
DECLINED = "declined"


class Snapshot:
    def __init__(self, sources: Sources, effects: Effects, tracer: Tracer, suite: Suite) -> None:
        """To be made before the project is imported."""
        self._sources = sources
        self._effects = effects
        self._tracer = tracer
        self._suite = suite
        self._random_state = random.getstate()
        self._modules: dict[str, list[CodeType]] = {}
        # Each fork leaves serve(). Freeing the patcher there would touch, and so copy, many pages.
        self._patcher: Patcher | None = None
        self._last: tuple[dict[str, bytes], Patch | None] = {}, []
        sources.hide_changes = True
        sources.on_load = self._on_load
        effects.begin()

    def serve(self, server: Channel, first: Message, is_wanted: bool) -> NoReturn:
        """To be called once the tests are collected. Raises Forked in each worker."""
        sources, suite = self._sources, self._suite
        self._tracer.stop()
        self._effects.stop()
        sources.on_load = lambda path, code: None
        sources.hide_changes = False
        suite.has_snapshot = is_wanted and self._effects.can_fork() and not self._tracer.has_gaps
        if not suite.has_snapshot:
            if first["op"] == "coverage":
                raise Forked(server, first)
            os._exit(0)
        # Python seeds each fork anew, which would undo a test module's random.seed(0).
        seeded = random.getstate() if random.getstate() != self._random_state else None
        used = self._tracer.started | self._effects.inspected
        opaque = self._effects.read & sources.originals.keys()
        patcher = self._patcher = Patcher(sources, self._modules, used, opaque)
        suite.opaque = sorted(patcher.opaque)
        gc.freeze()
        server.send({"status": READY})
        patch: Patch | None = None
        try:
            for request in server:
                sources.is_pristine = request["op"] == "coverage"
                sources.changed = request.get("changed", [])
                patch = self._plan(patcher) if sources.changed else []
                if patch is None:
                    server.send({"status": DECLINED})
                else:
                    server.send(run_in_fork(request, server, cold=False))
                if request["op"] == "coverage":
                    suite.load()
        except Forked:
            for function, code in patch or []:
                function.__code__ = code
            if seeded is not None:
                random.setstate(seeded)
            raise
        os._exit(0)

    def _on_load(self, path: str, code: CodeType) -> None:
        if path in self._sources.originals:
            self._modules.setdefault(path, []).append(code)

    def _plan(self, patcher: Patcher) -> Patch | None:
        mutant = {path: read(self._sources.file(path)) for path in self._sources.changed}
        if mutant != self._last[0]:
            self._last = mutant, patcher.plan(list(mutant))
        return self._last[1]
