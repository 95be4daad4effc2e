"""Forks, and the lines of JSON that pass between edith, the server and them."""

from __future__ import annotations

import contextlib
import fcntl
import mmap
import os
import signal
from collections.abc import Iterator
from json import dumps, loads
from os import read, write
from select import select
from typing import Any, ClassVar

Message = dict[str, Any]

# Above the descriptors that tests open, duplicate onto or close.
FIRST_DESCRIPTOR = 200
POLL_SECONDS = 0.1
MOST_FAILURES = 1 << 20


class Channel:
    """One end of a conversation over two pipes."""

    open: ClassVar[list[Channel]] = []

    def __init__(self, incoming: int, outgoing: int) -> None:
        self._incoming = _move_up(incoming)
        self._outgoing = _move_up(outgoing)
        self._buffer = bytearray()
        self.at_end = False
        Channel.open.append(self)

    def fileno(self) -> int:
        return self._incoming

    def send(self, message: Message) -> None:
        rest = memoryview((dumps(message) + "\n").encode("ascii"))
        while rest:
            rest = rest[write(self._outgoing, rest) :]

    def receive(self, seconds: float | None = None) -> Message | None:
        """The next message; None at the end of the file, or after that much silence."""
        while (end := self._buffer.find(b"\n")) < 0:
            if self.at_end or not select([self], [], [], seconds)[0]:
                return None
            piece = read(self._incoming, 1 << 16)
            self.at_end = not piece
            self._buffer += piece
        message: Message = loads(self._buffer[:end])
        del self._buffer[: end + 1]
        return message

    def __iter__(self) -> Iterator[Message]:
        return iter(self.receive, None)

    def close(self) -> None:
        Channel.open.remove(self)
        os.close(self._incoming)
        os.close(self._outgoing)


class Cell:
    """The indexes of PROGRESS. From the last one on, it holds the tests that have failed."""

    WORKER, STOPPED, RUNNING, FAILURES, FIRST_FAILURE = range(5)


# How far the current worker has got, in memory that all forks share, so that it outlives a kill.
PROGRESS = memoryview(mmap.mmap(-1, 4 * MOST_FAILURES)).cast("i")


def failures() -> list[int]:
    return PROGRESS[Cell.FIRST_FAILURE :][: PROGRESS[Cell.FAILURES]].tolist()


class Forked(BaseException):
    """Raised in a new fork, to leave its parent's loop and go on with the test framework."""

    def __init__(self, parent: Channel, request: Message) -> None:
        self.parent = parent
        self.request = request


class Fork:
    """A fork as its parent sees it. Making one raises Forked in the child."""

    def __init__(self, request: Message) -> None:
        down, up = os.pipe(), os.pipe()
        self.pid = os.fork()
        mine, theirs = (up[0], down[1]), (down[0], up[1])
        if self.pid == 0:
            mine, theirs = theirs, mine
            for inherited in list(Channel.open):
                inherited.close()
        for descriptor in theirs:
            os.close(descriptor)
        self.channel = Channel(*mine)
        if self.pid == 0:
            raise Forked(self.channel, request)

    def answer(self, asker: Channel) -> Message:
        """Passes its events on to the asker until it answers, and obeys a request to stop."""
        has_ended = False
        while True:
            while (message := self.channel.receive(0)) is not None:
                if "event" not in message:
                    return message
                asker.send(message)
            if has_ended or self.channel.at_end:
                return unsupported("a test ends or crashes the Python process")
            if asker.receive(0) is not None or asker.at_end:
                PROGRESS[Cell.STOPPED] = 1
                if worker := PROGRESS[Cell.WORKER]:
                    with contextlib.suppress(ProcessLookupError):
                        os.kill(worker, signal.SIGKILL)
                if asker.at_end:
                    os._exit(0)
            if not select([self.channel, asker], [], [], POLL_SECONDS)[0]:
                # Its own forks may keep the pipe open after its death.
                has_ended = os.waitpid(self.pid, os.WNOHANG)[0] != 0

    def end(self) -> None:
        self.channel.close()
        with contextlib.suppress(ChildProcessError):
            os.waitpid(self.pid, 0)


def work(request: Message, asker: Channel, cold: bool) -> Message:
    """Returns the answer of a new worker, in which it raises Forked."""
    worker = Fork(request)
    PROGRESS[Cell.WORKER] = worker.pid
    if request["op"] == "run":
        asker.send({"event": "started", "cold": cold})
    answer = worker.answer(asker)
    PROGRESS[Cell.WORKER] = 0
    worker.end()
    return answer


def unsupported(reason: str) -> Message:
    return {"status": "unsupported", "reason": reason}


def _move_up(descriptor: int) -> int:
    moved = fcntl.fcntl(descriptor, fcntl.F_DUPFD_CLOEXEC, FIRST_DESCRIPTOR)
    os.close(descriptor)
    return moved
