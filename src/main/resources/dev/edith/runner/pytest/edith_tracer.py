"""Measures which lines and functions of the mutated files run."""

from __future__ import annotations

import dis
import sys
import threading
from types import CodeType, FrameType
from typing import Any

from edith_sources import Sources, walk

Lines = dict[str, list[int]]

# Python reserves the identifiers 0, 1, 2 and 5 for debuggers, coverage, profilers and optimisers.
MONITORING_TOOL = 4


def executable_lines(source: bytes) -> list[int]:
    try:
        module = compile(source, "<source>", "exec", dont_inherit=True)
    except (SyntaxError, ValueError):
        return []
    return sorted({line for code in walk(module) for _, line in dis.findlinestarts(code) if line})


class Tracer:
    """Uses sys.monitoring where Python has it (3.12), as that is faster than sys.settrace."""

    def __init__(self, sources: Sources) -> None:
        self._sources = sources
        self._lines: set[tuple[str, int]] = set()
        self._monitoring: Any = getattr(sys, "monitoring", None)
        # The code that has run, by identity: equal code may stand in two places.
        self.started: dict[int, CodeType] = {}
        # Whether another tracer has displaced this one.
        self.has_gaps = False

    def start(self) -> None:
        if self._monitoring is None:
            threading.settrace(self._on_call)
            sys.settrace(self._on_call)
            return
        events = self._monitoring.events
        self._monitoring.use_tool_id(MONITORING_TOOL, "edith")
        self._monitoring.register_callback(MONITORING_TOOL, events.PY_START, self._on_start)
        self._monitoring.register_callback(MONITORING_TOOL, events.LINE, self._on_line)
        self._monitoring.set_events(MONITORING_TOOL, events.PY_START)

    def take(self) -> Lines:
        """The lines that ran since the last call."""
        taken, self._lines = self._lines, set()
        if self._monitoring is not None:
            # Each line reports once, and would otherwise be credited to its first test alone.
            self._monitoring.restart_events()
        elif sys.gettrace() != self._on_call:
            self.has_gaps = True
            sys.settrace(self._on_call)
        lines: Lines = {}
        for file, line in list(taken):
            if line:
                lines.setdefault(self._sources.target(file) or "", []).append(line)
        return lines

    def stop(self) -> None:
        if self._monitoring is None:
            threading.settrace(None)  # type: ignore[arg-type,unused-ignore]
            sys.settrace(None)
            return
        for code in self.started.values():
            self._monitoring.set_local_events(MONITORING_TOOL, code, 0)
        self._monitoring.set_events(MONITORING_TOOL, 0)
        self._monitoring.free_tool_id(MONITORING_TOOL)
        self._monitoring.restart_events()

    def _on_start(self, code: CodeType, _offset: int) -> object:
        if id(code) not in self.started and self._sources.target(code.co_filename):
            self.started[id(code)] = code
            self._monitoring.set_local_events(MONITORING_TOOL, code, self._monitoring.events.LINE)
        return self._monitoring.DISABLE

    def _on_line(self, code: CodeType, line: int) -> object:
        self._lines.add((code.co_filename, line))
        return self._monitoring.DISABLE

    def _on_call(self, frame: FrameType, _event: str, _argument: object) -> Any:
        code = frame.f_code
        if self._sources.target(code.co_filename) is None:
            return None
        self.started[id(code)] = code
        return self._on_event

    def _on_event(self, frame: FrameType, event: str, _argument: object) -> Any:
        if event == "line":
            self._lines.add((frame.f_code.co_filename, frame.f_lineno))
        return self._on_event
