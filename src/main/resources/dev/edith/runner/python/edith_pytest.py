"""The plugin that pauses pytest, and then runs its tests for a worker."""

from __future__ import annotations

import contextlib
import functools
import importlib.util
import os
import sys
import traceback
from collections.abc import Generator
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any, NoReturn

import pytest
from _pytest.assertion import rewrite
from edith_effects import EFFECTS
from edith_fork import Message, unsupported
from edith_server import SNAPSHOT, serve
from edith_sources import SOURCES, is_installed
from edith_suite import BUILD
from edith_worker import WORKER

HookWrapper = Generator[None, Any, None]

MOST_FRAMES = 10


class Plugin:
    """The same hooks run in the server, the snapshot and the workers, which are its forks."""

    def __init__(self, stage: str) -> None:
        self._stage = stage
        EFFECTS.is_configuring = True
        # Of the current test.
        self._has_passed = False
        self._failure: str | None = None

    def reach(self, stage: str) -> None:
        if stage == self._stage:
            serve()

    def fail(self, name: str, output: str) -> None:
        if WORKER.pid:
            WORKER.fail(name, output)
            WORKER.finish()

    @pytest.hookimpl(trylast=True, hookwrapper=True)
    def pytest_load_initial_conftests(self) -> HookWrapper:
        self.reach("conftest")
        EFFECTS.allow_standard_streams()
        outcome = yield
        if outcome.excinfo:
            self.fail("importing conftest.py", str(outcome.excinfo[1]))

    @pytest.hookimpl(tryfirst=True)
    def pytest_collection(self, session: pytest.Session) -> None:
        EFFECTS.is_configuring = False
        session.config.option.maxfail = 0
        for hook in session.config.hook.pytest_terminal_summary.get_hookimpls():
            # It only prints, but imports all of Hypothesis for that, in any project.
            if hook.function.__module__ == "_hypothesis_pytestplugin":
                hook.function = lambda reporter: None  # type: ignore[misc]
        self.reach("collection")

    @pytest.hookimpl(tryfirst=True)
    def pytest_pycollect_makeitem(self, collector: pytest.Collector, name: str) -> list[Any] | None:
        """Every test module is imported, whichever tests are chosen."""
        return [] if WORKER.chosen and f"{collector.nodeid}::{name}" not in self._wanted else None

    @functools.cached_property
    def _wanted(self) -> set[str]:
        """The node IDs of the chosen tests' classes and functions, without their parameters."""
        found = set()
        for name in WORKER.chosen:
            file, _, rest = name.partition("::")
            parts = rest.partition("[")[0].split("::")
            found |= {"::".join([file, *parts[: end + 1]]) for end in range(len(parts))}
        return found

    def pytest_collectreport(self, report: pytest.CollectReport) -> None:
        if report.failed:
            self.fail(f"collecting {report.nodeid}", _last_line_first(str(report.longrepr)))

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtestloop(self, session: pytest.Session) -> None:
        """Returns if the whole suite is to run, which pytest's own loop then does."""
        by_name = {item.nodeid: item for item in session.items}
        for item in session.items if SNAPSHOT.fork else []:
            # It is cached, and each fork would otherwise work it out again.
            _ = item.location
        SNAPSHOT.serve()
        if timeouts := session.config.pluginmanager.get_plugin("timeout"):
            # The deadline of pytest-timeout's session counts from this call.
            timeouts.pytest_configure(session.config)
        if WORKER.coverage:
            # A plugin or a conftest.py has a chance to overrule pytest's exit code.
            hooks = session.config.hook.pytest_sessionfinish.get_hookimpls()
            are_own = (str(hook.function.__module__).startswith("_pytest.") for hook in hooks)
            WORKER.coverage.may_ignore_failures = not all(are_own)
        if WORKER.chosen:
            # A mutant may rename the cases of a parametrised test.
            items = [by_name[name] for name in WORKER.chosen if name in by_name]
            for item, following in zip(items, [*items[1:], None]):
                item.config.hook.pytest_runtest_protocol(item=item, nextitem=following)
            WORKER.finish()

    @pytest.hookimpl(hookwrapper=True)
    def pytest_fixture_setup(self, fixturedef: Any) -> HookWrapper:
        outcome = yield
        if WORKER.coverage and fixturedef.scope in ("session", "package") and not outcome.excinfo:
            WORKER.coverage.state.watch(outcome.get_result())

    @pytest.hookimpl(tryfirst=True, hookwrapper=True)
    def pytest_runtest_protocol(self, item: pytest.Item) -> HookWrapper:
        self._has_passed, self._failure = False, None
        WORKER.before_test(item.nodeid)
        outcome = yield
        name, file = item.nodeid, str(item.path)
        if not (outcome.excinfo or WORKER.after_test(name, file, self._has_passed, self._failure)):
            with contextlib.suppress(BaseException):
                item.session._setupstate.teardown_exact(None)
            WORKER.finish()

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        self._has_passed |= report.when == "call" and report.passed
        if report.failed and self._failure is None:
            self._failure = str(report.longrepr)


def run(recorded: Message) -> NoReturn:
    # multiprocessing imports the main module again in the processes that it spawns.
    main = sys.modules["__main__"] = ModuleType("__main__")
    main.__file__ = sys.argv[0]
    main.__spec__ = importlib.util.find_spec(recorded["module"]) if recorded["module"] else None
    _cache_rewritten_tests()
    pytest.Item._repr_failure_py = _describe  # type: ignore[assignment,method-assign]
    # The latest point of pytest's start-up at which nothing of the project has been loaded.
    clean = (stage for stage, files in recorded["loaded"] if not any(map(SOURCES.path, files)))
    stages = ["start", *clean] if BUILD != "real" else ["start"]
    plugin = Plugin(stages[-1])
    plugin.reach("start")
    try:
        exit_code = pytest.main(recorded["arguments"], plugins=[plugin])
    except Exception as error:
        # It comes from importing a plugin, or from a warning that a filter has made an error.
        plugin.fail("pytest", repr(error))
        raise
    if not WORKER.pid:
        os._exit(exit_code)
    if exit_code == pytest.ExitCode.TESTS_FAILED:
        plugin.fail("the session", "a hook has set pytest's exit code to 1")
    if exit_code != pytest.ExitCode.OK:
        WORKER.exit(unsupported(f"pytest ends with exit code {int(exit_code)}"))
    WORKER.finish()


def _describe(item: pytest.Item, failure: pytest.ExceptionInfo[BaseException], **_: object) -> str:
    """pytest's own traceback takes more time to format than most tests take to run."""
    places = [(frame.f_code.co_filename, line) for frame, line in traceback.walk_tb(failure.tb)]
    own = [
        f"  at {file}:{line}" for file, line in places[:-MOST_FRAMES:-1] if not is_installed(file)
    ]
    return "\n".join([failure.exconly(), *own])


def _last_line_first(text: str) -> str:
    *rest, error = text.strip().split("\n")
    return "\n".join([error.removeprefix("E").strip(), *rest])


def _cache_rewritten_tests() -> None:
    """pytest trusts its own cache of them by time and size, as Python does."""
    read_pyc, rewrite_test = rewrite._read_pyc, rewrite._rewrite_test

    def cached(source: Path, *rest: Any) -> CodeType | None:
        file = str(source)
        with SOURCES.loading():
            code = SOURCES.find("test", file, source.read_bytes())
            if SOURCES.path(file) is None:
                return code or read_pyc(source, *rest)
            if code is None and SOURCES.is_pristine and (code := read_pyc(source, *rest)):
                SOURCES.store("test", file, source.read_bytes(), code)
            return code

    def caching(source: Path, *rest: Any) -> tuple[os.stat_result, CodeType]:
        # Tracing would make rewriting several times as slow.
        tracer = sys.gettrace()
        sys.settrace(None)
        try:
            with SOURCES.loading():
                stat, code = rewrite_test(source, *rest)
                if SOURCES.path(str(source)) or is_installed(str(source)):
                    SOURCES.store("test", str(source), source.read_bytes(), code)
        finally:
            sys.settrace(tracer)
        return stat, code

    rewrite._read_pyc = cached  # type: ignore[assignment]
    rewrite._rewrite_test = caching  # type: ignore[assignment]
