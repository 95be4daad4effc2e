"""Measures which lines and functions of the project run."""

import dis
import inspect
import json
import os
import sys
import threading
from types import CodeType, FrameType
from typing import Any

from edith_sources import SOURCES, compiled, read, walk
from edith_suite import SCRATCH, SUITE

# Each is a file and a line.
Places = set[tuple[str, int]]

# It is faster than sys.settrace, but came only with Python 3.12.
MONITORING: Any = getattr(sys, "monitoring", None)
# Python reserves the identifiers 0, 1, 2 and 5 for debuggers, coverage, profilers and optimisers.
TOOL = 4
# What runs in a test's own forks is passed on through this file.
FORKED = os.path.join(SCRATCH, "forked-lines")


def by_file(places: Places) -> dict[str, list[int]]:
    lines: dict[str, list[int]] = {}
    for file, line in places:
        if line:
            lines.setdefault(SOURCES.path(file) or "", []).append(line)
    return lines


def executable_lines(source: bytes) -> list[int]:
    module, _ = compiled(source)
    # Since Python 3.14 annotations are such functions, on the lines of default values.
    codes = [code for code in walk(module) if code.co_name != "__annotate__"] if module else []
    return sorted({line for code in codes for _, line in dis.findlinestarts(code) if line})


class Tracer:
    def __init__(self) -> None:
        self._lines: Places = set()
        # The code that has run, by identity: equal code may stand in two places.
        self.started: dict[int, CodeType] = {}
        # Whether another tracer has displaced this one.
        self.has_gaps = False
        self.measures_lines = False

    def start(self) -> None:
        self._pid = os.getpid()
        if MONITORING is None:
            threading.settrace(self._on_call)
            sys.settrace(self._on_call)
            return
        events = MONITORING.events
        if MONITORING.get_tool(TOOL) is None:
            MONITORING.use_tool_id(TOOL, "edith")
        MONITORING.register_callback(TOOL, events.PY_START, self._on_start)
        MONITORING.register_callback(TOOL, events.LINE, self._on_line)
        MONITORING.set_events(TOOL, events.PY_START)
        # Each place reports once, and would otherwise be credited to its first test alone.
        MONITORING.restart_events()

    def take(self) -> Places:
        """The lines that ran since the last call."""
        taken, self._lines = self._lines, set()
        if MONITORING is not None:
            MONITORING.restart_events()
        if os.path.exists(FORKED):
            taken.update(tuple(json.loads(place)) for place in read(FORKED).splitlines())
            os.remove(FORKED)
        # Another thread may still be adding to it.
        return taken.copy()

    def entered(self) -> dict[str, list[int]]:
        """Each file that has been loaded, with the lines of its functions that have run."""
        lines: dict[str, list[int]] = {}
        for code in list(self.started.values()):
            own = lines.setdefault(SOURCES.path(code.co_filename) or "", [])
            if code.co_flags & inspect.CO_OPTIMIZED:
                own += {line for _, line in dis.findlinestarts(code) if line}
        return lines

    def stop(self) -> None:
        if MONITORING is None:
            self.has_gaps |= sys.gettrace() != self._on_call
            threading.settrace(None)  # type: ignore[arg-type,unused-ignore]
            sys.settrace(None)
        else:
            MONITORING.set_events(TOOL, 0)
            # Each line then costs one call that does nothing.
            MONITORING.register_callback(
                TOOL, MONITORING.events.LINE, lambda *_: MONITORING.DISABLE
            )

    def _on_start(self, code: CodeType, _offset: int) -> object:
        if id(code) not in self.started and SOURCES.path(code.co_filename):
            self.started[id(code)] = code
            if self._has_lines(code):
                MONITORING.set_local_events(TOOL, code, MONITORING.events.LINE)
        return MONITORING.DISABLE

    def _has_lines(self, code: CodeType) -> bool:
        return self.measures_lines and SOURCES.path(code.co_filename) in SUITE.originals

    def _note(self, place: tuple[str, int]) -> None:
        if place not in self._lines:
            self._lines.add(place)
            if os.getpid() != self._pid:
                with open(FORKED, "a", encoding="ascii") as file:
                    file.write(json.dumps(place) + "\n")

    def _on_line(self, code: CodeType, line: int) -> object:
        self._note((code.co_filename, line))
        return MONITORING.DISABLE

    def _on_call(self, frame: FrameType, _event: str, _argument: object) -> Any:
        code = frame.f_code
        if SOURCES.path(code.co_filename) is None:
            return None
        self.started[id(code)] = code
        return self._on_event if self._has_lines(code) else None

    def _on_event(self, frame: FrameType, event: str, _argument: object) -> Any:
        if event == "line":
            self._note((frame.f_code.co_filename, frame.f_lineno))
        return self._on_event


TRACER = Tracer()
