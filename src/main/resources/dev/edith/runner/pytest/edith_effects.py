"""Watches what importing and collecting the tests does besides filling the process's memory."""

from __future__ import annotations

import functools
import operator
import os
import stat
import sys
import threading
from types import CodeType, FunctionType
from typing import Any

from edith_sources import Sources

PROCESS_EVENTS = frozenset(
    {"subprocess.Popen", "os.system", "os.fork", "os.forkpty", "os.posix_spawn", "os.spawn"}
)
CONNECTION_EVENTS = frozenset({"socket.connect", "socket.sendto", "mmap.__new__"})
# Which argument of an event is the path that it makes.
MAKING_EVENTS = {"os.mkdir": 0, "os.rename": 1, "os.link": 1, "os.symlink": 1, "sqlite3.connect": 0}
CACHE_FOLDERS = frozenset({"__pycache__", ".pytest_cache", ".hypothesis"})
# They read a function's code only for its signature, kind and position.
SIGNATURE_READERS = frozenset({"inspect", "_pytest", "pluggy", "doctest", "asyncio", "typing"})


class Effects:
    """An audit hook. Forks share what lies outside a process, and edith removes new files."""

    def __init__(self, sources: Sources, scratch: str) -> None:
        self._sources = sources
        self._scratch = scratch
        self._descriptors = _descriptors()
        self._threads = threading.active_count()
        self._made: list[str] = []
        self._reached_out = False
        # The mutated files that were read other than by a plain import, as by inspect.getsource.
        self.read: set[str] = set()
        # The code that was taken from its function, by its identity.
        self.inspected: dict[int, CodeType] = {}
        self._hook: Any = functools.partial(self._hear)
        sys.addaudithook(self._hook)

    def allow_standard_streams(self) -> None:
        """pytest has just pointed them at the files that capture output."""
        self._descriptors |= _descriptors(["0", "1", "2"])

    def stop(self) -> bool:
        """Says whether each fork of this process is as good as a process that got here itself."""
        # An audit hook cannot be removed, but it can become a built-in that costs next to nothing.
        self._hook.__setstate__((operator.is_, (), None, None))
        made = (file for file in self._made if CACHE_FOLDERS.isdisjoint(file.split(os.sep)))
        return not (
            self._reached_out
            or threading.active_count() > self._threads
            or _descriptors() - self._descriptors
            or any(os.path.lexists(file) for file in made)
        )

    def _hear(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open":
            self._opened(arguments[0], arguments[2])
        elif event == "object.__getattr__":
            if arguments[1] == "__code__" and type(arguments[0]) is FunctionType:
                reader = sys._getframe(1).f_globals.get("__name__", "")
                if reader != __name__ and reader.partition(".")[0] not in SIGNATURE_READERS:
                    code = arguments[0].__code__
                    self.inspected[id(code)] = code
        elif event in MAKING_EVENTS:
            self._makes(arguments[MAKING_EVENTS[event]])
        elif event in PROCESS_EVENTS or event in CONNECTION_EVENTS:
            self._reached_out = True

    def _opened(self, file: object, flags: int) -> None:
        if flags & (os.O_WRONLY | os.O_RDWR):
            self._makes(file)
        elif isinstance(file, (str, bytes, os.PathLike)) and not self._sources.is_loading:
            path = self._sources.target(os.path.abspath(os.fsdecode(file)))
            if path:
                self.read.add(path)

    def _makes(self, file: object) -> None:
        if isinstance(file, (str, bytes, os.PathLike)):
            absolute = os.path.abspath(os.fsdecode(file))
            if not absolute.startswith((self._scratch + os.sep, "/dev/null")):
                self._made.append(absolute)


def _descriptors(names: list[str] | None = None) -> set[tuple[int, int]]:
    """The open files, pipes and sockets, whose offsets and contents forks would share."""
    found = set()
    for name in names or os.listdir("/dev/fd"):
        try:
            status = os.fstat(int(name))
        except OSError:
            continue
        if not stat.S_ISCHR(status.st_mode):
            found.add((status.st_dev, status.st_ino))
    return found
