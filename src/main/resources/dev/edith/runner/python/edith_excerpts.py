"""Cuts a module down to the top-level statement that a mutant changes, which compiles sooner."""

from __future__ import annotations

import ast


class Excerpts:
    def __init__(self, original: bytes) -> None:
        self._lines = original.splitlines(keepends=True)
        # Each statement's lines, as a range of indexes.
        self._spans: list[range] = []
        # Imports and the encoding alter how the rest is compiled.
        self._frame = [line if line.startswith(b"#") else b"\n" for line in self._lines]
        for node in ast.parse(original).body:
            first = min(each.lineno for each in [node, *getattr(node, "decorator_list", [])])
            span = range(first - 1, node.end_lineno or first)
            self._spans.append(span)
            if isinstance(node, (ast.Import, ast.ImportFrom)):
                self._frame[span.start : span.stop] = self._lines[span.start : span.stop]

    def of(self, mutant: bytes) -> tuple[bytes, bytes] | None:
        """The statement before and after, on its own lines; None if more than that differs."""
        lines = mutant.splitlines(keepends=True)
        if len(lines) != len(self._lines):
            return None
        differing = [index for index, line in enumerate(lines) if line != self._lines[index]]
        for span in self._spans:
            if differing and differing[0] in span and differing[-1] in span:
                head = b"".join(self._frame[: span.start])
                before, after = (each[span.start : span.stop] for each in (self._lines, lines))
                return head + b"".join(before), head + b"".join(after)
        return None
