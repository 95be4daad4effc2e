"""The fork that runs the unchanged suite, or one of its tests, with coverage."""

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
        self._may_ignore_failures = False
        self._tracer = Tracer(sources)
        self._tracer.start()
        sys.addaudithook(self._hear)

    def watch(self, usual_seconds: float) -> None:
        # Before the survey, nothing is known of how long a test takes.
        if self._job.suite.names:
            super().watch(usual_seconds)

    def before_test(self, item: pytest.Item) -> None:
        if self._collection_seconds is None:
            self._collection_seconds = process_time() - self._began
            self._may_ignore_failures = _may_ignore_failures(item.config)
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
        if self._job.tests is not None:
            return {"status": "passed", "lines": self._tests[0]["lines"] if self._tests else {}}
        merge(self._outside, self._tracer.take())
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        return {
            "status": "passed",
            "tests": self._tests,
            "lines": self._outside,
            "partial": self._starts_processes or self._tracer.has_gaps,
            "mayIgnoreFailures": self._may_ignore_failures,
            "collectionSeconds": self._collection_seconds or 0,
            "peakBytes": peak if sys.platform == "darwin" else peak * 1024,
        }

    def _hear(self, event: str, _arguments: object) -> None:
        if event in PROCESS_EVENTS:
            self._starts_processes = True


def _may_ignore_failures(config: pytest.Config) -> bool:
    """Whether a plugin or a conftest.py has a chance to overrule pytest's exit code."""
    hooks = config.hook.pytest_sessionfinish.get_hookimpls()
    return any(not str(hook.function.__module__).startswith("_pytest.") for hook in hooks)


def merge(into: Lines, lines: Lines) -> None:
    for path, numbers in lines.items():
        into[path] = sorted({*into.get(path, []), *numbers})
