"""Tells an endless loop from slow work, by CPU time and by where that is spent."""

from __future__ import annotations

import ast
import signal
from collections.abc import Callable
from signal import ITIMER_PROF, ITIMER_VIRTUAL, setitimer
from types import FrameType

from edith_sources import Sources, read

# The kernel ends a process with this signal if one call into C takes so long that Python's own
# handler never runs, as in sum(itertools.count()).
STUCK_SIGNAL = signal.SIGPROF
STUCK_FACTOR = 3

# How often it looks at the stack in the course of one budget.
SAMPLES = 10


class Watchdog:
    """Calls back once one call of a function has spent most of a budget in a loop that may not end.

    Recursion and loops over a range are finite, so they get the real command's whole time limit.
    """

    def __init__(self, sources: Sources, on_endless: Callable[[str], None]) -> None:
        self._sources = sources
        self._on_endless = on_endless
        self._budget = 0.0
        self._samples = 0
        self._loops: dict[str, list[tuple[int, int]]] = {}
        signal.signal(signal.SIGVTALRM, self._sample)

    def arm(self, seconds: float) -> None:
        self._budget = seconds
        self._wind()

    def disarm(self) -> None:
        setitimer(ITIMER_VIRTUAL, 0)
        setitimer(ITIMER_PROF, 0)

    def _wind(self) -> None:
        setitimer(ITIMER_VIRTUAL, self._budget / SAMPLES)
        setitimer(ITIMER_PROF, self._budget * STUCK_FACTOR)

    def _sample(self, _signal: int, frame: FrameType | None) -> None:
        self._samples += 1
        while frame is not None:
            path = self._sources.path(frame.f_code.co_filename)
            for first, last in self._loops_in(path) if path else []:
                if first <= (frame.f_lineno or 0) <= last:
                    seen = _sightings(frame).setdefault(first, self._samples)
                    if self._samples - seen >= SAMPLES - 1:
                        self._on_endless(f"{path}:{first}: this loop ran for {self._budget:.1f} s")
            frame = frame.f_back
        self._wind()

    def _loops_in(self, path: str) -> list[tuple[int, int]]:
        if path not in self._loops:
            try:
                nodes = list(ast.walk(ast.parse(read(self._sources.file(path)))))
            except (OSError, SyntaxError, ValueError, RecursionError):
                nodes = []
            mutated = path in self._sources.changed
            self._loops[path] = [
                (node.lineno, node.end_lineno or node.lineno)
                for node in nodes
                if isinstance(node, (ast.stmt, ast.expr)) and _may_not_end(node, mutated)
            ]
        return self._loops[path]


class _Sightings(dict[int, int]):
    """For the first line of each loop, the sample in which a frame was first seen in it."""

    def __call__(self, *_event: object) -> None:
        """It sits in the frame's slot for a trace function, and traces nothing."""


def _sightings(frame: FrameType) -> dict[int, int]:
    """They are kept in the frame, as holding a frame would keep its variables alive."""
    if frame.f_trace is None:
        frame.f_trace = _Sightings()
    return frame.f_trace if isinstance(frame.f_trace, _Sightings) else {}


def _may_not_end(node: ast.AST, mutated: bool) -> bool:
    """Outside the mutant's files, a for loop is most likely a test's list of cases."""
    if isinstance(node, ast.While):
        return True
    loops = [node] if isinstance(node, (ast.For, ast.AsyncFor)) else getattr(node, "generators", [])
    return mutated and any(not _is_range(loop.iter) for loop in loops)


def _is_range(node: ast.expr) -> bool:
    return isinstance(node, ast.Call) and getattr(node.func, "id", "") == "range"
