"""The fork that runs the unchanged suite with coverage."""

from __future__ import annotations

import resource
import sys
from time import process_time

import pytest
from edith_channel import Channel, Message
from edith_effects import PROCESS_EVENTS
from edith_job import Job, Progress
from edith_sources import Sources
from edith_tracer import Lines, Tracer
from edith_worker import Worker


class Surveyor(Worker):
    def __init__(self, job: Job, parent: Channel, progress: Progress, sources: Sources) -> None:
        super().__init__(job, parent, progress, sources)
        self._sources = sources
        self._tests: list[Message] = []
        self._outside: Lines = {}
        self._began = process_time()
        self._collection_seconds: float | None = None
        self._starts_processes = False
        self._tracer = Tracer(sources)
        self._tracer.start()
        sys.addaudithook(self._hear)

    def watch(self, usual_seconds: float) -> None:
        """Nothing is known yet of how long a test takes, and the baseline has ended."""

    def before_test(self, item: pytest.Item) -> None:
        if self._collection_seconds is None:
            self._collection_seconds = process_time() - self._began
        merge(self._outside, self._tracer.take())
        super().before_test(item)
        self._began = process_time()

    def after_test(self, item: pytest.Item, following: pytest.Item | None) -> None:
        super().after_test(item, following)
        lines = self._tracer.take()
        if not self._has_passed:
            # What a skipped test or an expected failure runs is covered, but by no known test.
            merge(self._outside, lines)
            return
        self._tests.append(
            {
                "name": item.nodeid,
                "file": self._sources.path(str(item.path)) or "",
                "micros": int(self._seconds * 1e6),
                "seconds": process_time() - self._began,
                "lines": lines,
            }
        )

    def passed(self) -> Message:
        merge(self._outside, self._tracer.take())
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        return {
            "status": "passed",
            "tests": self._tests,
            "lines": self._outside,
            "partial": self._starts_processes or self._tracer.has_gaps,
            "collectionSeconds": self._collection_seconds or 0,
            "peakBytes": peak if sys.platform == "darwin" else peak * 1024,
        }

    def _hear(self, event: str, _arguments: object) -> None:
        if event in PROCESS_EVENTS:
            self._starts_processes = True


def merge(into: Lines, lines: Lines) -> None:
    for path, numbers in lines.items():
        into[path] = sorted({*into.get(path, []), *numbers})
