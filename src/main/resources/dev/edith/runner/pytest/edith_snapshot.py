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
from edith_patcher import Patch, Patcher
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
        sources.hide_changes = True
        sources.on_load = self._on_load
        self._effects = Effects(sources, scratch)
        self._tracer = Tracer(sources)
        self._tracer.start()

    def serve(self, suite: Suite) -> NoReturn:
        """To be called once the tests are collected. Raises Forked in each worker."""
        lines = self._tracer.take()
        self._tracer.stop()
        self._sources.on_load = lambda path, code: None
        if not self._effects.stop() or self._tracer.has_gaps:
            os._exit(0)
        # Python seeds each fork anew, which would undo a test module's random.seed(0).
        seeded = random.getstate() if random.getstate() != self._random_state else None
        used = {*self._tracer.started, *self._effects.inspected}
        patcher = Patcher(self._sources, self._modules, used, self._effects.read)
        collection_seconds = process_time() - self._began
        gc.freeze()
        self._server.send({"opaque": sorted(patcher.opaque)})
        try:
            for request in self._server:
                if request["op"] == "survey":
                    answer = self._run(Job(suite, is_survey=True), [])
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
        tests = request.get("tests")
        answer = self._run(Job(suite, tests, request.get("repeat", False)), patch)
        if answer["status"] == "failed" and request["changed"]:
            # The snapshot ages, and a test may compare the clock with the time of its import. So
            # the same tests must pass without the mutant now, not only have passed once.
            control = self._run(Job(suite, tests, last=answer.get("test")), None)
            if control["status"] != "passed":
                return {"status": RETRY}
            answer["passesWithout"] = True
        return answer

    def _run(self, job: Job, patch: Patch | None) -> Message:
        """Without a patch, the modules that tests import later are unchanged too."""
        self._sources.hide_changes = patch is None
        try:
            return run_in_fork(job)
        except Forked:
            for function, code in patch or []:
                function.__code__ = code
            raise
