"""The project's source files, and a cache of their bytecode that cannot be stale."""

from __future__ import annotations

import contextlib
import functools
import marshal
import os
import sys
import warnings
from collections.abc import Iterator
from importlib.machinery import SourceFileLoader
from importlib.util import source_hash
from io import FileIO
from types import CodeType, ModuleType
from typing import Any

from edith_suite import ROOT, SCRATCH, SUITE

CACHE = os.path.join(SCRATCH, "bytecode")


def read(file: str) -> bytes:
    with FileIO(file) as stream:
        return stream.readall()


def is_installed(file: str) -> bool:
    return not {"site-packages", "dist-packages"}.isdisjoint(file.split(os.sep))


def namespace(module: object) -> dict[str, Any]:
    """Reading an attribute in the usual way would wake a module that loads lazily."""
    variables: dict[str, Any] = object.__getattribute__(module, "__dict__")
    return variables


# A kill asks for its mutant again.
@functools.lru_cache(maxsize=32)
def compiled(source: bytes, file: str = "<source>") -> tuple[CodeType | None, set[str]]:
    """Its code, unless it is invalid, and what the compiler warns of."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            code = compile(source, file, "exec", dont_inherit=True)
        except (SyntaxError, ValueError, RecursionError):
            code = None
    return code, {str(each.message) for each in caught}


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

    def __init__(self) -> None:
        self._paths: dict[str, str | None] = {}
        # Whether it is an import that opens a file just now.
        self.is_loading = False
        # The files that differ on disk, and whether imports get their unchanged text all the same.
        self.changed: list[str] = []
        self.hide_changes = False
        # Whether no mutant has been on disk yet, so that what the baseline cached can be trusted.
        self.is_pristine = False
        # The code that each file has been imported as, by its path from the root.
        self.imported: dict[str, list[CodeType]] = {}

    def expect(self, request: dict[str, Any]) -> None:
        self.changed = request.get("changed", [])
        self.is_pristine = request["op"] == "coverage"

    @contextlib.contextmanager
    def loading(self) -> Iterator[None]:
        before, self.is_loading = self.is_loading, True
        try:
            yield
        finally:
            self.is_loading = before

    def modules(self) -> dict[str, ModuleType]:
        """The project's modules that are imported, by name."""
        return {
            name: module
            for name, module in list(sys.modules.items())
            if issubclass(type(module), ModuleType)
            and isinstance(file := namespace(module).get("__file__"), str)
            and self.path(file)
        }

    def text(self, path: str) -> bytes:
        return read(os.path.join(ROOT, path))

    def path(self, file: str) -> str | None:
        """The path from the root, if the file is the project's and no installed package's."""
        if file not in self._paths:
            with self.loading():
                real = "" if file.startswith("<") else os.path.realpath(file)
            path = real[len(ROOT) + 1 :] if real.startswith(ROOT + os.sep) else None
            self._paths[file] = None if path and is_installed(path) else path
        return self._paths[file]

    def install(self) -> None:
        os.makedirs(CACHE, exist_ok=True)
        get_code = SourceFileLoader.get_code
        to_code: Any = SourceFileLoader.source_to_code

        def cached_code(loader: SourceFileLoader, fullname: str) -> CodeType | None:
            file = loader.get_filename(fullname)
            path = self.path(file)
            # A subclass may compile in a way of its own, as type checkers at run time do.
            if path is None or type(loader) is not SourceFileLoader:
                return get_code(loader, fullname)
            with self.loading():
                hidden = self.hide_changes and path in self.changed
                code = self._compile(file, SUITE.originals[path] if hidden else read(file))
            self.imported.setdefault(path, []).append(code)
            return code

        def cached_library(
            loader: SourceFileLoader, data: Any, file: str, *rest: Any, **more: Any
        ) -> Any:
            # Python gets here for an installed module that has no .pyc.
            if rest or more or not isinstance(data, bytes) or not is_installed(str(file)):
                return to_code(loader, data, file, *rest, **more)
            return self._compile(file, data)

        SourceFileLoader.get_code = cached_code  # type: ignore[assignment,method-assign]
        SourceFileLoader.source_to_code = cached_library  # type: ignore[assignment,method-assign]

    def find(self, kind: str, file: str, source: bytes) -> CodeType | None:
        with contextlib.suppress(OSError, EOFError):
            entry = read(self._entry(kind, file))
            if entry.startswith(digest := source_hash(source)):
                code: CodeType = marshal.loads(memoryview(entry)[len(digest) :])
                return code
        return None

    def store(self, kind: str, file: str, source: bytes, code: CodeType) -> None:
        """It keeps a file's unchanged code, and that of its last mutant."""
        with FileIO(self._entry(kind, file), "w") as stream:
            stream.write(source_hash(source) + marshal.dumps(code))

    def _compile(self, file: str, source: bytes) -> CodeType:
        code = self.find("module", file, source)
        if code is None:
            code = compile(source, file, "exec", dont_inherit=True)
            self.store("module", file, source, code)
        return code

    def _entry(self, kind: str, file: str) -> str:
        # Another worker, whose root differs, gets a copy of the cache.
        key = source_hash(os.fsencode(file.removeprefix(ROOT))).hex()
        return os.path.join(CACHE, f"{kind}-{key}-{self.path(file) in self.changed}")


SOURCES = Sources()
