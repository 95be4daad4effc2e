"""Puts a mutant into modules that are imported already, where that equals importing it."""

from __future__ import annotations

import ast
import functools
import gc
import inspect
import warnings
from types import AsyncGeneratorType, CodeType, CoroutineType, FunctionType, GeneratorType

from edith_effects import EFFECTS
from edith_sources import SOURCES, nested, walk
from edith_suite import SUITE
from edith_tracer import TRACER

Patch = list[tuple[FunctionType, CodeType]]
Pairs = list[tuple[CodeType, CodeType]]

SUSPENDED = {GeneratorType: "gi_code", CoroutineType: "cr_code", AsyncGeneratorType: "ag_code"}


class Patcher:
    """Replaces the code of functions, if no changed code has had any effect yet.

    That holds when the mutant changes only the bodies of functions that have never run, and that
    nothing has looked into. The process is then in the state that importing the mutant would have
    left it in, but for those bodies.
    """

    def __init__(self) -> None:
        # The code that has run or was inspected, by its identity.
        self._used = TRACER.started | EFFECTS.inspected
        self._functions: dict[int, list[FunctionType]] = {}
        # A kill asks for its mutant again.
        self._recent = functools.lru_cache(maxsize=16)(self._plan)
        seen = list(self._used.values())
        gc.unfreeze()
        for thing in gc.get_objects():
            kind = type(thing)
            if kind is FunctionType:
                seen.append(thing.__code__)
                self._functions.setdefault(id(thing.__code__), []).append(thing)
            elif type(kind) is type and kind in SUSPENDED:
                code = getattr(thing, SUSPENDED[kind])
                self._used[id(code)] = code
        modules = (module for each in SOURCES.imported.values() for module in each)
        known = {id(code) for module in modules for code in walk(module)}
        # Such code was made in some other way, as by a loader or a decorator that rewrites it.
        foreign = {SOURCES.path(code.co_filename) for code in seen if id(code) not in known}
        SUITE.opaque = {path for path in SUITE.originals if path in foreign or path in EFFECTS.read}

    def plan(self) -> Patch | None:
        """The functions with their new code; None if the mutant has to be imported afresh."""
        return self._recent(*((path, SOURCES.text(path)) for path in SOURCES.changed))

    def _plan(self, *mutant: tuple[str, bytes]) -> Patch | None:
        patch: Patch = []
        return patch if all(self._fits(path, source, patch) for path, source in mutant) else None

    def _fits(self, path: str, source: bytes, patch: Patch) -> bool:
        for module in SOURCES.imported.get(path, []):
            pairs = self._pairs(path, source, module)
            if pairs is None or not all(self._pair(*pair, patch) for pair in pairs):
                return False
        return path not in SUITE.opaque

    def _pairs(self, path: str, source: bytes, module: CodeType) -> Pairs | None:
        """Loaded code beside its mutant, from an excerpt if that compiles to the same code."""
        excerpts = _excerpts(SUITE.originals[path], source)
        if excerpts:
            before = _compile_unchanged(excerpts[0], module.co_filename)
            after = _compile(excerpts[1], module.co_filename)
            loaded = nested(module)
            if before and after and all(loaded.count(code) == 1 for code in nested(before)):
                if _behaviour(before) != _behaviour(after):
                    return None
                return list(zip((loaded[loaded.index(c)] for c in nested(before)), nested(after)))
        whole = _compile(source, module.co_filename)
        return [(module, whole)] if whole else None

    def _pair(self, old: CodeType, new: CodeType, patch: Patch) -> bool:
        if old == new and _line_table(old) == _line_table(new):
            return True
        if _behaviour(old) == _behaviour(new):
            if not all(self._pair(*pair, patch) for pair in zip(nested(old), nested(new))):
                return False
        elif id(old) in self._used or _outside(old) != _outside(new):
            return False
        # Unchanged functions too, since their lines may have moved.
        patch += [(function, new) for function in self._functions.get(id(old), [])]
        return True


def _excerpts(original: bytes, mutant: bytes) -> tuple[bytes, bytes] | None:
    """Both cut down to the one top-level statement that differs, which compiles sooner."""
    before, frame, spans = _outline(original)
    after = mutant.splitlines(keepends=True)
    differing = [index for index, (old, new) in enumerate(zip(before, after)) if old != new]
    for span in spans if differing and len(before) == len(after) else []:
        if span.start <= differing[0] and differing[-1] < span.stop:
            head = b"".join(frame[: span.start])
            return head + b"".join(before[span]), head + b"".join(after[span])
    return None


@functools.cache
def _outline(source: bytes) -> tuple[list[bytes], list[bytes], list[slice]]:
    """Its lines, the same with all but imports and the encoding blanked, and its statements."""
    lines = source.splitlines(keepends=True)
    # Those alter how the rest is compiled.
    frame = [line if line.startswith(b"#") else b"\n" for line in lines]
    spans = []
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        statements = ast.parse(source).body
    for node in statements:
        first = min(each.lineno for each in [node, *getattr(node, "decorator_list", [])])
        spans.append(span := slice(first - 1, node.end_lineno))
        if isinstance(node, (ast.Import, ast.ImportFrom)):
            frame[span] = lines[span]
    return lines, frame, spans


def _compile(source: bytes, file: str) -> CodeType | None:
    """None where the compiler complains, since the project's filters decide what a warning does."""
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        try:
            return compile(source, file, "exec", dont_inherit=True)
        except (SyntaxError, ValueError, RecursionError, Warning):
            return None


_compile_unchanged = functools.lru_cache(maxsize=4)(_compile)


def _outside(code: CodeType) -> object:
    """What a function shows of its code without being called: its signature, kind and docstring."""
    variadic = bool(code.co_flags & inspect.CO_VARARGS) + bool(
        code.co_flags & inspect.CO_VARKEYWORDS
    )
    parameters = code.co_varnames[: code.co_argcount + code.co_kwonlyargcount + variadic]
    first = code.co_consts[0] if code.co_consts else None
    # Before Python 3.14, a function without a docstring has None for its first constant.
    documented = code.co_flags & getattr(inspect, "CO_HAS_DOCSTRING", -1)
    return (
        code.co_name,
        parameters,
        code.co_argcount,
        code.co_posonlyargcount,
        code.co_flags & ~inspect.CO_NOFREE,
        code.co_freevars,
        first if documented and isinstance(first, str) else None,
    )


def _behaviour(code: CodeType) -> object:
    """All of the code but its line numbers and the code nested in it."""
    # The text of a constant tells 0 from False and 0.0, which are equal.
    constants = [
        None if isinstance(each, CodeType) else each if type(each) is str else [repr(each)]
        for each in code.co_consts
    ]
    return (
        _outside(code),
        code.co_code,
        constants,
        code.co_names,
        code.co_varnames,
        code.co_cellvars,
        getattr(code, "co_exceptiontable", b""),
    )


def _line_table(code: CodeType) -> object:
    return getattr(code, "co_linetable", None) or getattr(code, "co_lnotab", None)
