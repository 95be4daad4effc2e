"""What a worker measures as it runs the unchanged suite."""

from time import perf_counter

from edith_effects import EFFECTS
from edith_fork import Channel, Message
from edith_sources import SOURCES
from edith_state import SharedState
from edith_suite import SUITE
from edith_tracer import TRACER, Places, by_file, executable_lines


class Coverage:
    def __init__(self, parent: Channel) -> None:
        self._parent = parent
        self._outside: Places = set()
        self.state = SharedState()
        self.may_ignore_failures = False

    def before_test(self) -> None:
        self._outside |= TRACER.take()
        self._began = perf_counter()

    def after_test(self, name: str, file: str, passed: bool, failed: bool) -> None:
        micros = int((perf_counter() - self._began) * 1e6)
        places = TRACER.take()
        TRACER.stop()
        EFFECTS.stop()
        in_memory = self.state.has_changed()
        changes = "files" if EFFECTS.has_left_files() else "memory" if in_memory else ""
        if passed or failed:
            SUITE.names.append(name)
            test = {"name": name, "file": SOURCES.path(file) or file, "failed": failed}
            measured = {"micros": micros, "changes": changes, "lines": by_file(places)}
            self._parent.send({"event": "test", **test, **measured})
        else:
            # What a skipped test or an expected failure runs is covered, but by no known test.
            self._outside |= places
        EFFECTS.start()
        TRACER.start()

    def finish(self) -> Message:
        self._outside |= TRACER.take()
        TRACER.stop()
        SUITE.save()
        return {
            "lines": by_file(self._outside),
            "executable": {path: executable_lines(text) for path, text in SUITE.originals.items()},
            "partial": EFFECTS.started_program or TRACER.has_gaps,
            "mayIgnoreFailures": self.may_ignore_failures,
        }
