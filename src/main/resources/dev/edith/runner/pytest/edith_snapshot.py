"""A fork that has imported and collected the unchanged suite, and forks again for each job."""

from __future__ import annotations

import gc
import os
import random
from time import process_time
from types import CodeType
from typing import NoReturn

from edith_channel import Channel, Message
from edith_effects import Effects
from edith_job import Forked, Job, Suite, run_in_fork
from edith_patcher import Patcher
from edith_sources import Sources
from edith_surveyor import merge
from edith_tracer import Tracer

# The server is to import the mutant afresh: at once, or after edith has cleaned up.
DECLINED = "declined"
RETRY = "retry"


class Snapshot:
    def __init__(self, server: Channel, sources: Sources, scratch: str) -> None:
        self._server = server
        self._sources = sources
        self._began = process_time()
        self._random_state = random.getstate()
        self._modules: dict[str, list[CodeType]] = {}
        # Each fork leaves serve(). Freeing the patcher there would touch, and so copy, many pages.
        self._patcher: Patcher | None = None
        sources.hide_changes = True
        sources.on_load = self._on_load
        self.effects = Effects(sources, scratch)
        self._tracer = Tracer(sources)
        self._tracer.start()

    def serve(self, suite: Suite) -> NoReturn:
        """To be called once the tests are collected. Raises Forked in each worker."""
        lines = self._tracer.take()
        self._tracer.stop()
        self._sources.on_load = lambda path, code: None
        if not self.effects.stop() or self._tracer.has_gaps:
            os._exit(0)
        # Python seeds each fork anew, which would undo a test module's random.seed(0).
        seeded = random.getstate() if random.getstate() != self._random_state else None
        used = self._tracer.started | self.effects.inspected
        patcher = self._patcher = Patcher(self._sources, self._modules, used, self.effects.read)
        collection_seconds = process_time() - self._began
        gc.freeze()
        self._server.send({"opaque": sorted(patcher.opaque)})
        try:
            for request in self._server:
                self._sources.is_pristine = request["op"] == "survey"
                if request["op"] == "survey":
                    answer = run_in_fork(Job(suite, measures=True))
                    merge(answer.setdefault("lines", {}), lines)
                    answer["collectionSeconds"] = collection_seconds
                elif request["op"] == "suite":
                    suite, answer = Suite(**request["suite"]), {}
                else:
                    answer = self._judge(request, suite, patcher)
                self._server.send(answer)
        except Forked:
            if seeded is not None:
                random.setstate(seeded)
            raise
        os._exit(0)

    def _on_load(self, path: str, code: CodeType) -> None:
        if path in self._sources.originals:
            self._modules.setdefault(path, []).append(code)

    def _judge(self, request: Message, suite: Suite, patcher: Patcher) -> Message:
        self._sources.changed = request["changed"]
        patch = patcher.plan(request["changed"])
        if patch is None:
            return {"status": DECLINED}
        originals = [(function, function.__code__) for function, _ in patch]

        def switch(on: bool) -> None:
            self._sources.hide_changes = not on
            for function, code in patch if on else originals:
                function.__code__ = code

        job = Job.of(request, suite)
        job.switch = switch
        try:
            answer = run_in_fork(job)
        except Forked:
            switch(True)
            raise
        if answer["status"] == "failed" and request["changed"] and not answer.get("passesWithout"):
            # The snapshot ages, and a test may compare the clock with the time of its import. So
            # the same tests must pass without the mutant now, not only have passed once.
            if run_in_fork(Job(suite, job.tests, last=answer.get("test")))["status"] != "passed":
                return {"status": RETRY}
            answer["passesWithout"] = True
        return answer
