"""Starts pytest as the real command did, and pauses it to serve before it loads the project.

Its arguments are the root of the working copy, the scratch folder, the probe's recording, the
stage at which to pause ("start", "conftest" or "collection"), the kind of the scenario's build
("none", "syntax" or "real"), and further arguments for pytest.
"""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Generator
from pathlib import Path
from typing import Any

import pytest
from edith_channel import Channel
from edith_job import Forked
from edith_server import Server
from edith_snapshot import Snapshot
from edith_sources import Sources
from edith_surveyor import Surveyor
from edith_worker import Worker, failed

HookWrapper = Generator[None, Any, None]


class Plugin:
    """The same hooks run in the server, the snapshot and the workers, which are its forks."""

    def __init__(self, root: str, scratch: str, stage: str, build: str) -> None:
        self._scratch = scratch
        self._sources = Sources(root, scratch)
        self._stage = stage
        self._server = Server(Channel(3, 4), self._sources, scratch, build)
        self._early: list[str] = []
        self._sources.on_load = lambda path, code: self._early.append(path)
        self._sources.install()
        self._snapshot: Snapshot | None = None
        self._items: dict[str, pytest.Item] = {}
        self.worker: Worker | None = None

    def pause(self, stage: str) -> None:
        """At the chosen stage, it returns only in forks."""
        if stage == self._stage:
            self._sources.on_load = lambda path, code: None
            try:
                self._server.serve(self._obstacle())
            except Forked as fork:
                self._become(fork)

    def _obstacle(self) -> str | None:
        files = (vars(each).get("__file__") for each in _plain_modules())
        loaded = [self._sources.path(file) for file in files if isinstance(file, str)]
        early = next(filter(None, [*self._early, *loaded]), None)
        return f"Python loads {early} as it starts" if early else None

    def _become(self, fork: Forked) -> None:
        if fork.job is None:
            self._snapshot = Snapshot(fork.parent, self._sources, self._scratch)
        else:
            kind = Surveyor if fork.job.measures else Worker
            self.worker = kind(fork.job, fork.parent, fork.progress, self._sources)

    @pytest.hookimpl(trylast=True, hookwrapper=True)
    def pytest_load_initial_conftests(self) -> HookWrapper:
        self.pause("conftest")
        if self._snapshot:
            self._snapshot.effects.allow_standard_streams()
        outcome = yield
        if self.worker and outcome.excinfo:
            self.worker.answer(failed("importing conftest.py", str(outcome.excinfo[1])))

    @pytest.hookimpl(tryfirst=True)
    def pytest_collection(self, session: pytest.Session) -> None:
        # A long traceback takes more time to format than most tests take to run.
        session.config.option.tbstyle = "line"
        for hook in session.config.hook.pytest_terminal_summary.get_hookimpls():
            # It only prints, but imports all of Hypothesis for that, in any project.
            if hook.function.__module__ == "_hypothesis_pytestplugin":
                hook.function = lambda reporter: None  # type: ignore[misc]
        self.pause("collection")

    @pytest.hookimpl(tryfirst=True)
    def pytest_pycollect_makeitem(self, collector: pytest.Collector, name: str) -> list[Any] | None:
        return [] if self.worker and not self.worker.wants(f"{collector.nodeid}::{name}") else None

    def pytest_collectreport(self, report: pytest.CollectReport) -> None:
        if self.worker and report.failed:
            self.worker.answer(failed(f"collecting {report.nodeid}", str(report.longrepr)))

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtestloop(self, session: pytest.Session) -> None:
        self._items = {item.nodeid: item for item in session.items}
        if self._snapshot:
            for item in session.items:
                # It is cached, and each fork would otherwise work it out again.
                _ = item.location
            try:
                self._snapshot.serve(self._server.suite)
            except Forked as fork:
                self._become(fork)
        if self.worker:
            self.worker.run_chosen(session, self._items)

    @pytest.hookimpl(tryfirst=True, hookwrapper=True)
    def pytest_runtest_protocol(
        self, item: pytest.Item, nextitem: pytest.Item | None
    ) -> HookWrapper:
        assert self.worker is not None
        self.worker.before_test(item)
        outcome = yield
        if not outcome.excinfo:
            self.worker.after_test(item, nextitem)

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        assert self.worker is not None
        self.worker.on_report(report)


def _plain_modules() -> list[object]:
    return [each for each in list(sys.modules.values()) if type(each) is type(sys)]


def main(root: str, scratch: str, recording: str, stage: str, build: str, *more: str) -> None:
    recorded = json.loads(Path(recording).read_bytes())
    sys.argv = recorded["argv"]
    if not getattr(sys.flags, "safe_path", False):
        program = os.path.realpath(sys.argv[0])
        sys.path[0] = os.getcwd() if program.endswith("__main__.py") else os.path.dirname(program)
    # Nobody reads pytest's progress, and each dot would wake edith.
    with open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), 1)
    plugin = Plugin(root, scratch, stage, build)
    plugin.pause("start")
    arguments = recorded["arguments"]
    end = arguments.index("--") if "--" in arguments else len(arguments)
    try:
        exit_code = pytest.main([*arguments[:end], *more, *arguments[end:]], plugins=[plugin])
    except Exception as error:
        # It comes from importing a plugin, or from a warning that a filter has made an error.
        if plugin.worker:
            plugin.worker.answer(failed("pytest", repr(error)))
        raise
    if plugin.worker:
        plugin.worker.finish(int(exit_code))
    os._exit(exit_code)


if __name__ == "__main__":
    main(*sys.argv[1:])
