"""The worker that runs the unchanged suite with coverage."""

from __future__ import annotations

from time import perf_counter

from edith_effects import Effects
from edith_fork import Channel, Message
from edith_sources import Sources
from edith_state import SharedState
from edith_tracer import Lines, Tracer, executable_lines
from edith_worker import Suite, Worker


class CoverageWorker(Worker):
    def __init__(
        self, parent: Channel, suite: Suite, effects: Effects, tracer: Tracer, sources: Sources
    ) -> None:
        super().__init__({}, parent, suite, effects, tracer)
        self._sources = sources
        self._state = SharedState(sources)
        self._outside: Lines = {}
        self._loaded: set[str] = set()
        self._began = 0.0
        self.may_ignore_failures = False

    def watch(self, fixture: object) -> None:
        self._state.watch(fixture)

    def before_test(self, name: str) -> None:
        self._credit_to_no_test(self._tracer.take())
        self._began = perf_counter()

    def after_test(self, name: str, file: str, passed: bool, failure: str | None) -> bool:
        micros = int((perf_counter() - self._began) * 1e6)
        lines = self._tracer.take()
        self._tracer.stop()
        self._effects.stop()
        in_memory = self._state.has_changed()
        changes = "files" if self._effects.has_left_files() else "memory" if in_memory else ""
        if failure is not None:
            self.fail(name, failure)
        if passed or failure is not None:
            self._suite.names.append(name)
            self._loaded.update(lines)
            file = self._sources.path(file) or file
            test = {"name": name, "file": file, "micros": micros, "changes": changes}
            test["failed"] = failure is not None
            self._parent.send({"event": "test", "lines": lines, **test})
        else:
            # What a skipped test or an expected failure runs is covered, but by no known test.
            self._credit_to_no_test(lines)
        self._effects.start()
        self._tracer.start()
        return True

    def passed(self) -> Message:
        self._credit_to_no_test(self._tracer.take())
        self._tracer.stop()
        originals = self._sources.originals
        self._suite.files = list(originals)
        self._suite.save()
        return {
            "status": "passed",
            "lines": self._outside,
            "loaded": sorted({*self._loaded, *self._outside}),
            "executable": {path: executable_lines(text) for path, text in originals.items()},
            "partial": self._effects.started_program or self._tracer.has_gaps,
            "mayIgnoreFailures": self.may_ignore_failures,
        }

    def _credit_to_no_test(self, lines: Lines) -> None:
        for path, numbers in lines.items():
            self._outside[path] = sorted({*self._outside.get(path, []), *numbers})
