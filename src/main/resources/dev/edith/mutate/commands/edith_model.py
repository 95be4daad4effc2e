"""Prints, as one line of JSON, what this Python and its pytest make of the current folder."""

from __future__ import annotations

import json
import os
import re
import sys
from collections.abc import Iterator
from importlib import metadata, util
from typing import Any
from urllib.parse import unquote, urlparse


def project_name(requirement: str) -> str:
    return re.sub(r"[-_.]+", "-", re.split(r"[^\w.-]", requirement)[0]).lower()


def editable() -> dict[str, list[str]]:
    """The folder of each editable install, with those of the others that it requires."""
    found = {}
    for each in metadata.distributions():
        origin = json.loads(each.read_text("direct_url.json") or "{}")
        if origin.get("dir_info", {}).get("editable"):
            folder = os.path.realpath(unquote(urlparse(origin["url"]).path))
            found[project_name(each.metadata["Name"])] = folder, each.requires or []
    return {
        folder: [found[name][0] for name in map(project_name, requires) if name in found]
        for folder, requires in found.values()
    }


def answer(**of_pytest: object) -> None:
    path = [os.path.realpath(entry) for entry in sys.path if entry]
    django = util.find_spec("pytest_django") is not None
    print(json.dumps({"editable": editable(), "path": path, "django": django, **of_pytest}))
    sys.stdout.flush()
    os._exit(0)


if util.find_spec("pytest"):
    import pytest

    class Question:
        # By now pytest has read its settings, and has imported nothing of the project.
        @pytest.hookimpl(hookwrapper=True, tryfirst=True)
        def pytest_load_initial_conftests(self, early_config: Any) -> Iterator[None]:
            file = early_config.inipath
            # It falls back on any pyproject.toml, also one that does not speak of it.
            configured = bool(file) and (
                "pytest" in file.name or "tool.pytest" in file.read_text() or file.suffix != ".toml"
            )
            answer(pytest=True, configured=configured, addopts=early_config.getini("addopts"))
            yield

    sys.exit(pytest.main([], plugins=[Question()]))
answer()
