"""Lines of JSON between edith, the server and its forks."""

from __future__ import annotations

import fcntl
import os
from collections.abc import Iterator
from json import dumps, loads
from os import read, write
from select import select
from typing import Any, ClassVar

Message = dict[str, Any]

# Above the descriptors that tests open, duplicate onto or close.
FIRST_DESCRIPTOR = 200


class Channel:
    """One end of a conversation over two pipes."""

    _open: ClassVar[list[Channel]] = []

    def __init__(self, incoming: int, outgoing: int) -> None:
        self._incoming = _move_up(incoming)
        self._outgoing = _move_up(outgoing)
        self._buffer = bytearray()
        self.at_end = False
        Channel._open.append(self)

    @staticmethod
    def fork() -> tuple[int, Channel]:
        """Like os.fork. The child keeps only its channel to the parent."""
        down, up = os.pipe(), os.pipe()
        pid = os.fork()
        mine, theirs = (up[0], down[1]), (down[0], up[1])
        if pid == 0:
            mine, theirs = theirs, mine
            for inherited in list(Channel._open):
                inherited.close()
        for descriptor in theirs:
            os.close(descriptor)
        return pid, Channel(*mine)

    def send(self, message: Message) -> None:
        rest = memoryview((dumps(message) + "\n").encode("ascii"))
        while rest:
            rest = rest[write(self._outgoing, rest) :]

    def receive(self, seconds: float | None = None) -> Message | None:
        """The next message; None at the end of the file, or after that much silence."""
        while (end := self._buffer.find(b"\n")) < 0:
            if self.at_end or not select([self._incoming], [], [], seconds)[0]:
                return None
            piece = read(self._incoming, 1 << 16)
            self.at_end = not piece
            self._buffer += piece
        message: Message = loads(self._buffer[:end])
        del self._buffer[: end + 1]
        return message

    def __iter__(self) -> Iterator[Message]:
        while (message := self.receive()) is not None:
            yield message

    def close(self) -> None:
        Channel._open.remove(self)
        os.close(self._incoming)
        os.close(self._outgoing)


def unsupported(reason: str) -> Message:
    return {"status": "unsupported", "reason": reason}


def _move_up(descriptor: int) -> int:
    moved = fcntl.fcntl(descriptor, fcntl.F_DUPFD_CLOEXEC, FIRST_DESCRIPTOR)
    os.close(descriptor)
    return moved
