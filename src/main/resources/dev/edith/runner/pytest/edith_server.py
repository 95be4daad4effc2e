"""The fork server, which speaks edith's runner protocol from inside a paused pytest."""

from __future__ import annotations

import contextlib
import dataclasses
import gc
import json
import os
from pathlib import Path
from typing import NoReturn

from edith_channel import Channel, Message, unsupported
from edith_job import Forked, Job, Progress, Suite, run_in_fork
from edith_snapshot import DECLINED, RETRY
from edith_sources import Sources, compiles, read
from edith_tracer import executable_lines


class Server:
    """It has loaded nothing of the project, so each of its forks imports what is on disk.

    It offers each request to the snapshot first, which is faster where it can take the mutant.
    """

    def __init__(self, edith: Channel, sources: Sources, scratch: str, build: str) -> None:
        self._edith = edith
        self._sources = sources
        self._saved = Path(scratch, "suite.json")
        self._build = build
        self._snapshot: tuple[int, Channel] | None = None
        # The mutant that the snapshot could not judge.
        self._declined: dict[str, bytes] | None = None
        self.suite = Suite()
        if self._saved.exists():
            self.suite = Suite(**json.loads(self._saved.read_bytes()))
            sources.recall(self.suite.files)

    def serve(self, obstacle: str | None) -> NoReturn:
        """Raises Forked in each fork. With an obstacle, it only answers with that."""
        # Collecting garbage in a fork would otherwise copy every page of the server.
        gc.freeze()
        for request in self._edith:
            self._sources.is_pristine = request["op"] == "survey"
            if obstacle:
                answer = unsupported(obstacle)
            elif request["op"] == "survey":
                answer = self._survey(request["files"])
            else:
                answer = self._run(request)
            self._edith.send({"event": "done", **answer})
        os._exit(0)

    def _survey(self, paths: list[str]) -> Message:
        files = [path for path in paths if self._is_module(path)]
        self._sources.remember(files)
        self._sources.recall(files)
        self.suite = Suite(files)
        ready = self._start_snapshot() if self._build != "real" else None
        answer = self._ask_snapshot({"op": "survey"})
        if answer is None or answer["status"] != "passed":
            self._end_snapshot()
            answer = run_in_fork(Job(self.suite, measures=True))
        if answer["status"] != "passed":
            return answer
        tests = answer.pop("tests")
        self.suite = Suite(
            files,
            names=[test["name"] for test in tests],
            seconds=[test.pop("seconds") for test in tests],
            collection_seconds=answer.pop("collectionSeconds"),
            peak_bytes=answer.pop("peakBytes"),
            has_snapshot=self._snapshot is not None,
            opaque=ready["opaque"] if ready else [],
        )
        saved = dataclasses.asdict(self.suite)
        self._saved.write_text(json.dumps(saved), encoding="ascii")
        self._ask_snapshot({"op": "suite", "suite": saved})
        for test in tests:
            self._edith.send({"event": "test", **test})
        loaded = {path for each in [*tests, answer] for path in each["lines"]}
        executable = {path: executable_lines(self._sources.originals[path]) for path in files}
        return {**answer, "loaded": sorted(loaded), "executable": executable, "measuresAlone": True}

    def _run(self, request: Message) -> Message:
        changed = self._sources.changed = request["changed"]
        if not all(path in self.suite.files and self._is_module(path) for path in changed):
            return unsupported("a mutant adds or removes a file, or changes one that is not Python")
        mutant = {path: read(self._sources.file(path)) for path in changed}
        if self._build == "syntax" and not all(map(compiles, mutant.values())):
            # The real build is quick to fail, and knows which files it checks.
            return unsupported("")
        patchable = self.suite.has_snapshot and not set(changed) & set(self.suite.opaque)
        # A control run must not fail only because the snapshot has aged.
        is_control = not changed and "tests" not in request
        if patchable and not is_control and mutant != self._declined:
            if self._snapshot is None:
                self.suite.has_snapshot = self._start_snapshot() is not None
            answer = self._ask_snapshot(request) or {"status": RETRY}
            if answer["status"] not in (DECLINED, RETRY):
                return answer
            self._declined = mutant
            if answer["status"] == RETRY:
                return answer
        return run_in_fork(Job.of(request, self.suite))

    def _is_module(self, path: str) -> bool:
        file = self._sources.file(path)
        return path.endswith(".py") and os.path.isfile(file) and self._sources.path(file) == path

    def _start_snapshot(self) -> Message | None:
        pid, channel = Channel.fork()
        if pid == 0:
            raise Forked(None, channel, Progress())
        self._snapshot = pid, channel
        return self._hear_snapshot(channel)

    def _ask_snapshot(self, request: Message) -> Message | None:
        if self._snapshot is None:
            return None
        _, channel = self._snapshot
        with contextlib.suppress(BrokenPipeError):
            channel.send(request)
        return self._hear_snapshot(channel)

    def _hear_snapshot(self, channel: Channel) -> Message | None:
        while (answer := channel.receive(1)) is None:
            if channel.at_end or self._snapshot_has_ended():
                self._end_snapshot()
                break
        return answer

    def _snapshot_has_ended(self) -> bool:
        """Its pipe stays open if importing the project has forked."""
        assert self._snapshot is not None
        try:
            return os.waitpid(self._snapshot[0], os.WNOHANG)[0] != 0
        except ChildProcessError:
            return True

    def _end_snapshot(self) -> None:
        if self._snapshot is not None:
            pid, channel = self._snapshot
            self._snapshot = None
            channel.close()
            with contextlib.suppress(ChildProcessError):
                os.waitpid(pid, 0)
