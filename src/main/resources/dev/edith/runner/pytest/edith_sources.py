"""The project's source files, and a cache of their bytecode that cannot be stale."""

from __future__ import annotations

import marshal
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from importlib.machinery import SourceFileLoader
from importlib.util import source_hash
from io import FileIO
from pathlib import Path
from types import CodeType
from typing import Any

from _pytest.assertion import rewrite


def read(file: str) -> bytes:
    with FileIO(file) as stream:
        return stream.readall()


def is_installed(file: str) -> bool:
    return not {"site-packages", "dist-packages"}.isdisjoint(file.split(os.sep))


def compiles(source: bytes) -> bool:
    try:
        compile(source, "<source>", "exec", dont_inherit=True)
    except (SyntaxError, ValueError, RecursionError):
        return False
    return True


def nested(code: CodeType) -> list[CodeType]:
    return [constant for constant in code.co_consts if isinstance(constant, CodeType)]


def walk(code: CodeType) -> Iterator[CodeType]:
    yield code
    for inner in nested(code):
        yield from walk(inner)


class Sources:
    """Loads the project's modules by their content.

    Python trusts a .pyc while its source keeps its size and its second, as a mutant often does, and
    under PYTHONDONTWRITEBYTECODE it would compile every test and library for every mutant.
    """

    def __init__(self, root: str, scratch: str) -> None:
        self.root = root
        self._cache = os.path.join(scratch, "bytecode")
        self._paths: dict[str, str | None] = {}
        self._loading = False
        # The unchanged text of each file that mutants change, by its path from the root.
        self.originals: dict[str, bytes] = {}
        # The files that differ on disk, and whether imports get their unchanged text all the same.
        self.changed: list[str] = []
        self.hide_changes = False
        # Whether no mutant has been on disk yet, so that what the baseline cached can be trusted.
        self.is_pristine = False
        # Hears of each module's code, by its path from the root, before that runs.
        self.on_load: Callable[[str, CodeType], None] = lambda path, code: None
        os.makedirs(self._cache, exist_ok=True)

    @property
    def is_loading(self) -> bool:
        """Whether it is an import that opens a file just now."""
        return self._loading

    def file(self, path: str) -> str:
        return os.path.join(self.root, path)

    def path(self, file: str) -> str | None:
        """The path from the root, if the file is the project's and no installed package's."""
        if file not in self._paths:
            real = "" if file.startswith("<") else os.path.realpath(file)
            path = real[len(self.root) + 1 :] if real.startswith(self.root + os.sep) else None
            self._paths[file] = None if path and is_installed(path) else path
        return self._paths[file]

    def target(self, file: str) -> str | None:
        """Likewise, if mutants change the file."""
        path = self.path(file)
        return path if path in self.originals else None

    def remember(self, paths: Iterable[str]) -> None:
        """Keeps the text of these files, which must be unchanged, also for later servers."""
        for path in paths:
            Path(self._entry("source", path, b"")).write_bytes(read(self.file(path)))

    def recall(self, paths: Iterable[str]) -> None:
        self.originals = {path: read(self._entry("source", path, b"")) for path in paths}

    def install(self) -> None:
        get_code = SourceFileLoader.get_code
        to_code: Any = SourceFileLoader.source_to_code
        read_pyc, rewrite_test = rewrite._read_pyc, rewrite._rewrite_test

        def cached_code(loader: SourceFileLoader, fullname: str) -> CodeType | None:
            file = loader.get_filename(fullname)
            path = self.path(file)
            # A subclass may compile in a way of its own, as type checkers at run time do.
            if path is None or type(loader) is not SourceFileLoader:
                return get_code(loader, fullname)
            code = self._compile(path, file)
            self.on_load(path, code)
            return code

        def cached_library(
            loader: SourceFileLoader, data: Any, file: str, *rest: Any, **more: Any
        ) -> Any:
            # Python gets here for an installed module that has no .pyc.
            if rest or more or not isinstance(data, bytes) or not is_installed(str(file)):
                return to_code(loader, data, file, *rest, **more)
            entry = self._entry("module", file, data)
            code = self._find(entry)
            if code is None:
                code = to_code(loader, data, file)
                self._store(None, entry, code)
            return code

        def cached_test(source: Path, *rest: Any) -> CodeType | None:
            path = self.path(str(source))
            entry = self._entry("test", str(source), read(str(source)))
            code = self._find(entry)
            if path is None:
                return code or read_pyc(source, *rest)
            if code is None and self.is_pristine and (code := read_pyc(source, *rest)):
                self._store(path, entry, code)
            return code

        def caching_rewrite(source: Path, *rest: Any) -> tuple[os.stat_result, CodeType]:
            # Tracing would make rewriting several times as slow.
            tracer = sys.gettrace()
            sys.settrace(None)
            try:
                stat, code = rewrite_test(source, *rest)
            finally:
                sys.settrace(tracer)
            path = self.path(str(source))
            if path is not None or is_installed(str(source)):
                self._store(path, self._entry("test", str(source), read(str(source))), code)
            return stat, code

        SourceFileLoader.get_code = cached_code  # type: ignore[assignment,method-assign]
        SourceFileLoader.source_to_code = cached_library  # type: ignore[assignment,method-assign]
        rewrite._read_pyc = cached_test  # type: ignore[assignment]
        rewrite._rewrite_test = caching_rewrite  # type: ignore[assignment]

    def _compile(self, path: str, file: str) -> CodeType:
        self._loading = True
        try:
            hidden = self.hide_changes and path in self.changed
            source = self.originals[path] if hidden else read(file)
        finally:
            self._loading = False
        entry = self._entry("module", file, source)
        code = self._find(entry)
        if code is None:
            code = compile(source, file, "exec", dont_inherit=True)
            self._store(path, entry, code)
        return code

    def _entry(self, kind: str, file: str, source: bytes) -> str:
        key = source_hash(os.fsencode(file) + b"\0" + source).hex()
        return os.path.join(self._cache, f"{kind}-{key}")

    @staticmethod
    def _find(entry: str) -> CodeType | None:
        try:
            code: CodeType = marshal.loads(read(entry))
        except (OSError, EOFError):
            return None
        return code

    def _store(self, path: str | None, entry: str, code: CodeType) -> None:
        # The cache would otherwise grow with every mutant.
        if path not in self.changed:
            with FileIO(entry, "w") as stream:
                stream.write(marshal.dumps(code))
