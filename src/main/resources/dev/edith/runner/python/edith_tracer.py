"""Measures which lines and functions of the project run."""

from __future__ import annotations

import dis
import inspect
import json
import os
import sys
import threading
from types import CodeType, FrameType
from typing import Any

from edith_sources import Sources, read, walk

Lines = dict[str, list[int]]

# Python reserves the identifiers 0, 1, 2 and 5 for debuggers, coverage, profilers and optimisers.
MONITORING_TOOL = 4


def executable_lines(source: bytes) -> list[int]:
    try:
        module = compile(source, "<source>", "exec", dont_inherit=True)
    except (SyntaxError, ValueError):
        return []
    # Since Python 3.14 annotations are such functions, on the lines of default values.
    codes = [code for code in walk(module) if code.co_name != "__annotate__"]
    return sorted({line for code in codes for _, line in dis.findlinestarts(code) if line})


class Tracer:
    """Uses sys.monitoring where Python has it (3.12), as that is faster than sys.settrace."""

    def __init__(self, sources: Sources, scratch: str) -> None:
        # What runs in a test's own forks is passed on through this file.
        self._forked = os.path.join(scratch, "forked-lines")
        self._pid = 0
        self._sources = sources
        self._lines: set[tuple[str, int]] = set()
        self._monitoring: Any = getattr(sys, "monitoring", None)
        # The code that has run, by identity: equal code may stand in two places.
        self.started: dict[int, CodeType] = {}
        # Whether another tracer has displaced this one.
        self.has_gaps = False
        self.measures_lines = False

    def start(self) -> None:
        self._pid = os.getpid()
        if self._monitoring is None:
            threading.settrace(self._on_call)
            sys.settrace(self._on_call)
            return
        events = self._monitoring.events
        if self._monitoring.get_tool(MONITORING_TOOL) is None:
            self._monitoring.use_tool_id(MONITORING_TOOL, "edith")
        self._monitoring.register_callback(MONITORING_TOOL, events.PY_START, self._on_start)
        self._monitoring.register_callback(MONITORING_TOOL, events.LINE, self._on_line)
        self._monitoring.set_events(MONITORING_TOOL, events.PY_START)
        # Each place reports once, and would otherwise be credited to its first test alone.
        self._monitoring.restart_events()

    def take(self) -> Lines:
        """The lines that ran since the last call."""
        taken, self._lines = self._lines, set()
        if self._monitoring is not None:
            self._monitoring.restart_events()
        if os.path.exists(self._forked):
            taken |= {
                (file, line) for file, line in map(json.loads, read(self._forked).splitlines())
            }
            os.remove(self._forked)
        lines: Lines = {}
        for file, line in list(taken):
            if line:
                lines.setdefault(self._sources.target(file) or "", []).append(line)
        return lines

    def entered(self) -> Lines:
        """Each file that has been loaded, with the lines of its functions that have run."""
        lines: Lines = {}
        for code in list(self.started.values()):
            own = lines.setdefault(self._sources.path(code.co_filename) or "", [])
            if code.co_flags & inspect.CO_OPTIMIZED:
                own += {line for _, line in dis.findlinestarts(code) if line}
        return lines

    def stop(self) -> None:
        if self._monitoring is None:
            self.has_gaps |= sys.gettrace() != self._on_call
            threading.settrace(None)  # type: ignore[arg-type,unused-ignore]
            sys.settrace(None)
        else:
            self._monitoring.set_events(MONITORING_TOOL, 0)
            # Each line then costs one call that does nothing.
            self._monitoring.register_callback(
                MONITORING_TOOL, self._monitoring.events.LINE, lambda *_: self._monitoring.DISABLE
            )

    def _on_start(self, code: CodeType, _offset: int) -> object:
        if id(code) not in self.started and self._sources.path(code.co_filename):
            self.started[id(code)] = code
            if self._has_lines(code):
                line = self._monitoring.events.LINE
                self._monitoring.set_local_events(MONITORING_TOOL, code, line)
        return self._monitoring.DISABLE

    def _has_lines(self, code: CodeType) -> bool:
        return self.measures_lines and self._sources.target(code.co_filename) is not None

    def _note(self, place: tuple[str, int]) -> None:
        if place not in self._lines:
            self._lines.add(place)
            if os.getpid() != self._pid:
                with open(self._forked, "a", encoding="ascii") as file:
                    file.write(json.dumps(place) + "\n")

    def _on_line(self, code: CodeType, line: int) -> object:
        self._note((code.co_filename, line))
        return self._monitoring.DISABLE

    def _on_call(self, frame: FrameType, _event: str, _argument: object) -> Any:
        code = frame.f_code
        if self._sources.path(code.co_filename) is None:
            return None
        self.started[id(code)] = code
        return self._on_event if self._has_lines(code) else None

    def _on_event(self, frame: FrameType, event: str, _argument: object) -> Any:
        if event == "line":
            self._note((frame.f_code.co_filename, frame.f_lineno))
        return self._on_event
