"""One run of tests in a fork, as its parent sees it."""

from __future__ import annotations

import mmap
import os
import signal
from collections.abc import Callable
from dataclasses import dataclass, field

from edith_channel import Channel, Message, unsupported
from edith_watchdog import STUCK_SIGNAL

POLL_SECONDS = 0.05
# A loop that appends would take the machine's memory long before any limit of time.
MEMORY_ALLOWANCE = 1 << 30


@dataclass
class Suite:
    """What the survey found. Times are CPU seconds."""

    files: list[str] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    seconds: list[float] = field(default_factory=list)
    collection_seconds: float = 0
    peak_bytes: int = 0
    has_snapshot: bool = False
    # The files whose mutants the snapshot cannot take.
    opaque: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        # Not in each fork, which would copy every page that holds a test's name.
        self.indexes = {name: index for index, name in enumerate(self.names)}
        self.slowest = max(self.seconds, default=0)


@dataclass
class Job:
    """Without tests, it runs the whole suite in its own order."""

    suite: Suite
    tests: list[int] | None = None
    repeat: bool = False
    measures: bool = False
    # Ends the run after this test.
    last: int | None = None
    # Puts the mutant into the imported modules, or takes it out, where that is possible.
    switch: Callable[[bool], None] | None = None

    @staticmethod
    def of(request: Message, suite: Suite) -> Job:
        tests = request.get("tests")
        is_alone_unchanged = tests is not None and len(tests) == 1 and not request["changed"]
        return Job(suite, tests, request.get("repeat", False), measures=is_alone_unchanged)


class Progress:
    """The index of the running test, in memory that a fork shares with its parent."""

    def __init__(self) -> None:
        self._cell = memoryview(mmap.mmap(-1, 4)).cast("i")
        self.set(None)

    def set(self, test: int | None) -> None:
        self._cell[0] = -1 if test is None else test

    def get(self) -> int | None:
        return None if self._cell[0] < 0 else self._cell[0]


class Forked(BaseException):
    """Raised in a new fork, to leave its parent's loop and go on with pytest."""

    def __init__(self, job: Job | None, parent: Channel, progress: Progress) -> None:
        """A fork without a job is to become the snapshot."""
        self.job = job
        self.parent = parent
        self.progress = progress


def run_in_fork(job: Job) -> Message:
    """Returns the answer in the parent, and raises Forked in the child."""
    progress = Progress()
    pid, channel = Channel.fork()
    if pid == 0:
        raise Forked(job, channel, progress)
    try:
        return _await(pid, channel, job, progress)
    finally:
        channel.close()


def _await(pid: int, channel: Channel, job: Job, progress: Progress) -> Message:
    while (answer := channel.receive(POLL_SECONDS)) is None:
        # Its own forks may keep the pipe open after its death.
        ended, status = os.waitpid(pid, 0 if channel.at_end else os.WNOHANG)
        if ended:
            return channel.receive(0) or _death(status, progress)
        if job.suite.names and _resident(pid) > 2 * job.suite.peak_bytes + MEMORY_ALLOWANCE:
            os.kill(pid, signal.SIGKILL)
            os.waitpid(pid, 0)
            return _timeout(progress, "its memory grew by more than 1 GiB")
    os.waitpid(pid, 0)
    return answer


def _death(status: int, progress: Progress) -> Message:
    if os.WIFSIGNALED(status) and os.WTERMSIG(status) == STUCK_SIGNAL:
        return _timeout(progress, "one call into native code did not return")
    return unsupported("a test ends or crashes the Python process")


def _timeout(progress: Progress, output: str) -> Message:
    return {"status": "timeout", "test": progress.get(), "output": output}


def _resident(pid: int) -> int:
    """Zero where there is no /proc."""
    try:
        with open(f"/proc/{pid}/statm", encoding="ascii") as file:
            return int(file.read().split()[1]) * mmap.PAGESIZE
    except OSError:
        return 0
