"""Puts a mutant into modules that are imported already, where that equals importing it."""

from __future__ import annotations

import gc
import inspect
from types import AsyncGeneratorType, CodeType, CoroutineType, FunctionType, GeneratorType

from edith_effects import EFFECTS
from edith_sources import SOURCES, compiled, nested, walk
from edith_suite import SUITE
from edith_tracer import TRACER

Patch = list[tuple[FunctionType, CodeType]]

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
        patch: Patch = []
        for path in SOURCES.changed:
            for module in SOURCES.imported.get(path, []):
                mutant, complaints = compiled(SOURCES.text(path), module.co_filename)
                # The project's filters decide what a new warning does.
                is_quiet = complaints <= compiled(SUITE.originals[path], module.co_filename)[1]
                if not (mutant and is_quiet and self._pair(module, mutant, patch)):
                    return None
        return patch if SUITE.opaque.isdisjoint(SOURCES.changed) else None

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


def _outside(code: CodeType) -> object:
    """What a function shows of its code without being called: its signature, kind and docstring."""
    first = code.co_consts[0] if code.co_consts else None
    # Before Python 3.14, a function without a docstring has None for its first constant.
    documented = code.co_flags & getattr(inspect, "CO_HAS_DOCSTRING", -1)
    return (
        code.co_name,
        inspect.getargs(code),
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
