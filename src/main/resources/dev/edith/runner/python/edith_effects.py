"""Watches what the project does besides filling the process's memory."""

from __future__ import annotations

import _posixsubprocess
import contextlib
import functools
import operator
import os
import re
import stat
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from time import time
from types import CodeType, FunctionType
from typing import Any

from edith_sources import SOURCES
from edith_suite import ROOT, SCRATCH

PROCESS_EVENTS = frozenset(
    {"subprocess.Popen", "os.system", "os.fork", "os.forkpty", "os.posix_spawn", "os.spawn"}
)
CONNECTION_EVENTS = frozenset({"socket.connect", "socket.sendto", "mmap.__new__"})
# Which argument of an event is the path that it makes.
MAKING_EVENTS = {"os.mkdir": 0, "os.rename": 1, "os.link": 1, "os.symlink": 1, "sqlite3.connect": 0}
CACHE_FOLDERS = frozenset({"__pycache__", ".pytest_cache", ".hypothesis"})
# A file's time may lag the clock by this many seconds.
CLOCK_TICK = 0.02
OWN_FOLDER = re.compile(r"/pytest-of-[^/]+(/|$)")
# They have no audit event.
LOOKING_FUNCTIONS = ("stat", "lstat", "access")
# They read a function's code only for its signature, kind and position.
SIGNATURE_READERS = frozenset({"inspect", "_pytest", "pluggy", "doctest", "asyncio", "typing"})


class Effects:
    """An audit hook. Forks share what lies outside a process, and edith removes new files."""

    def __init__(self) -> None:
        self._descriptors: set[tuple[int, int]] = set()
        self._made: list[str] = []
        self._first_spawn = 0.0
        self._is_on = False
        # Before the tests are collected, plug-ins may ask git or the like about the machine.
        self.is_configuring = False
        self.started_program = False
        self.reached_out = False
        # The project's files that were opened other than by a plain import, as by
        # inspect.getsource, the folders that were listed, and what was looked for in vain.
        self.read: set[str] = set()
        # The code that was taken from its function, by its identity.
        self.inspected: dict[int, CodeType] = {}
        self._hook: Any = functools.partial(operator.is_)

    def install(self) -> None:
        sys.addaudithook(self._hook)
        for name in LOOKING_FUNCTIONS:
            setattr(os, name, self._watched(getattr(os, name)))
        # multiprocessing spawns without an audit event.
        _posixsubprocess.fork_exec = functools.partial(self._spawn, _posixsubprocess.fork_exec)
        self.start()

    def start(self) -> None:
        self._is_on = True
        self._hook.__setstate__((self._hear, (), None, None))

    def stop(self) -> None:
        self._is_on = False
        # An audit hook cannot be removed, but it can become a built-in that costs next to nothing.
        self._hook.__setstate__((operator.is_, (), None, None))

    def begin(self) -> None:
        """What the process has done so far is not the project's doing."""
        self._descriptors = _descriptors()
        self._threads = threading.active_count()
        self._made.clear()
        self.started_program = self.reached_out = False

    def allow_standard_streams(self) -> None:
        """pytest has just pointed them at the files that capture output."""
        self._descriptors |= _descriptors(["0", "1", "2"])

    def can_fork(self) -> bool:
        """Whether each fork of this process is as good as a process that got here itself."""
        return not (
            self.has_left_files()
            or self.reached_out
            or threading.active_count() > self._threads
            or _descriptors() - self._descriptors
        )

    def has_left_files(self) -> bool:
        """Since the last call. Caches do not count, nor does the folder of a single test."""
        made, self._made = self._made, []
        since, self._first_spawn = self._first_spawn, 0.0
        if since:
            # No event tells what another process writes.
            made += _changed_since(since, [ROOT, os.environ.get("TMPDIR", "")])
        return any(
            CACHE_FOLDERS.isdisjoint(file.split(os.sep))
            and not OWN_FOLDER.search(file)
            and os.path.lexists(file)
            for file in made
        )

    def _hear(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open":
            if arguments[2] & (os.O_WRONLY | os.O_RDWR):
                self._makes(arguments[0])
            if not arguments[2] & os.O_WRONLY:
                self._reads(arguments[0])
        elif event == "object.__getattr__":
            if arguments[1] == "__code__" and type(arguments[0]) is FunctionType:
                reader = sys._getframe(1).f_globals.get("__name__", "")
                if reader != __name__ and reader.partition(".")[0] not in SIGNATURE_READERS:
                    code = arguments[0].__code__
                    self.inspected[id(code)] = code
        elif event in ("os.listdir", "os.scandir"):
            self._reads(arguments[0] or ".")
        elif event in MAKING_EVENTS:
            self._makes(arguments[MAKING_EVENTS[event]])
            self._reads(arguments[0])
        elif event in PROCESS_EVENTS and (not self.is_configuring or _in_project()):
            self.started_program |= event != "os.fork"
            self.reached_out = True
            self._first_spawn = self._first_spawn or time() - CLOCK_TICK
        elif event in CONNECTION_EVENTS:
            self.reached_out = True

    def _spawn(self, function: Callable[..., Any], *arguments: Any) -> Any:
        if self._is_on:
            self._hear("os.spawn", ())
        return function(*arguments)

    def _watched(self, function: Any) -> Any:
        """Whether a file exists depends on the list of its folder."""

        def look(path: Any, *rest: Any, **more: Any) -> Any:
            if self._is_on and not SOURCES.is_loading and (file := _absolute(path)):
                with SOURCES.loading():
                    is_in_folder = os.path.isdir(os.path.dirname(file))
                self._reads(os.path.dirname(file) if is_in_folder else None)
            return function(path, *rest, **more)

        # Like a built-in, and unlike a function, it does not become a method in a class.
        watched = functools.update_wrapper(functools.partial(look), function)
        for name in "fd", "dir_fd", "follow_symlinks", "effective_ids":
            if function in (supporters := getattr(os, f"supports_{name}")):
                supporters.add(watched)
        return watched

    def _reads(self, file: object) -> None:
        if not SOURCES.is_loading and (absolute := _absolute(file)):
            path = "." if absolute == ROOT else SOURCES.path(absolute)
            if path and CACHE_FOLDERS.isdisjoint(path.split(os.sep)):
                self.read.add(path)

    def _makes(self, file: object) -> None:
        absolute = _absolute(file)
        if absolute and not absolute.startswith((f"{SCRATCH}/", "/dev/null")):
            self._made.append(absolute)


def _in_project() -> bool:
    return any(SOURCES.path(frame.f_code.co_filename) for frame, _ in traceback.walk_stack(None))


def _changed_since(moment: float, tops: list[str]) -> Iterator[str]:
    for top in tops:
        for folder, folders, files in os.walk(top):
            folders[:] = [name for name in folders if name not in (".git", "site-packages")]
            paths = (os.path.join(folder, name) for name in files + folders)
            with contextlib.suppress(OSError):
                yield from (path for path in paths if os.lstat(path).st_ctime >= moment)


def _absolute(file: object) -> str | None:
    is_path = isinstance(file, (str, bytes, os.PathLike))
    return os.path.abspath(os.fsdecode(file)) if is_path else None  # type: ignore[arg-type]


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


EFFECTS = Effects()
