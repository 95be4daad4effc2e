"""Starts a test framework as the real command did.

Its arguments are the framework, the root of the working copy, the scratch folder, the probe's
recording, and the kind of the scenario's build.
"""

from __future__ import annotations

import importlib
import json
import os
import sys
from pathlib import Path

from edith_session import Session


def main(framework: str, root: str, scratch: str, recording: str, build: str) -> None:
    run = importlib.import_module(f"edith_{framework}").run
    recorded = json.loads(Path(recording).read_bytes())
    sys.argv = recorded["argv"]
    del sys.path[0]
    if not getattr(sys.flags, "safe_path", False):
        script = os.path.realpath(sys.argv[0])
        sys.path.insert(0, os.getcwd() if recorded["module"] else os.path.dirname(script))
    # Nobody reads the tests' progress, and each dot would wake edith.
    with open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), 1)
    run(Session(root, scratch, build), recorded)


main(*sys.argv[1:])
