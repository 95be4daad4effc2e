"""Notices that a test has changed what later tests can see in memory."""

import gc
import operator
import os
import sys
from types import BuiltinFunctionType, CodeType, FrameType, FunctionType, ModuleType

from edith_sources import SOURCES, namespace

# The objects that lie nearest to the project's variables are watched, up to this many.
MOST_OBJECTS = 50_000
CONSTANTS = frozenset({str, bytes, int, float, bool, CodeType, FrameType, BuiltinFunctionType})
# Their objects change with every test.
FRAMEWORKS = frozenset({"_pytest", "pluggy", "unittest", "weakref", "_weakrefset"})


class SharedState:
    """Compares what the project's modules refer to, however indirectly, by identity.

    Of a library's module it watches only the variables, and the containers in the public ones.
    """

    def __init__(self) -> None:
        self._fixtures: list[object] = []
        self._modules = 0
        self._own: dict[str, ModuleType] = {}
        self._holders: list[object] = []
        self._held: list[object] = []
        self._process: object = None
        self._has_changed = False
        self.has_changed()

    def watch(self, fixture: object) -> None:
        self._fixtures.append(fixture)
        self._has_changed |= self._differs()
        self._look()

    def has_changed(self) -> bool:
        """Since the last call."""
        changed, self._has_changed = self._has_changed | self._differs(), False
        if changed:
            self._look()
        return changed

    def _differs(self) -> bool:
        before = self._process, len(self._own)
        self._process = dict(os.environ), os.getcwd(), list(sys.path)
        if len(sys.modules) != self._modules:
            self._modules = len(sys.modules)
            self._own = SOURCES.modules()
        held = gc.get_referents(*self._holders)
        return (
            before != (self._process, len(self._own))
            or len(held) != len(self._held)
            or not all(map(operator.is_, held, self._held))
        )

    def _look(self) -> None:
        holders: list[object] = [*map(namespace, self._own.values()), *self._fixtures]
        shallow: list[object] = []
        seen = set(map(id, [sys, sys.modules, *self._own.values(), *holders]))
        for holder in holders:
            if len(holders) > MOST_OBJECTS:
                break
            for thing in self._parts(holder):
                if type(thing) not in CONSTANTS and id(thing) not in seen:
                    seen.add(id(thing))
                    if issubclass(type(thing), ModuleType):
                        shallow += _containers(namespace(thing))
                    elif self._is_state(thing):
                        holders.append(thing)
        # A function itself changes when its annotations are first looked at.
        self._holders = [each for each in holders if type(each) is not FunctionType] + shallow
        self._held = gc.get_referents(*self._holders)

    @staticmethod
    def _parts(holder: object) -> list[object]:
        if type(holder) is FunctionType:
            return [vars(holder), holder.__closure__, holder.__defaults__, holder.__kwdefaults__]
        if type(holder) is dict and "__builtins__" in holder:
            return [value for name, value in holder.items() if not str(name).startswith("__")]
        return gc.get_referents(holder)

    def _is_state(self, thing: object) -> bool:
        kind = type(thing)
        if kind is FunctionType or issubclass(kind, type):
            return str(getattr(thing, "__module__", "")) in self._own
        return str(kind.__module__).partition(".")[0] not in FRAMEWORKS


def _containers(variables: dict[str, object]) -> list[object]:
    public = (value for name, value in variables.items() if not name.startswith("_"))
    return [variables, *(value for value in public if type(value) in (dict, list, set))]
