"""Starts a test framework as the real command did."""

import importlib
import json
import os
import sys

from edith_effects import EFFECTS
from edith_sources import SOURCES
from edith_suite import FRAMEWORK, SCRATCH

framework = importlib.import_module(f"edith_{FRAMEWORK}")
recorded = json.loads(next(SCRATCH.glob("probe/*.json")).read_bytes())
sys.argv = recorded["argv"]
del sys.path[0]
if not getattr(sys.flags, "safe_path", False):
    script = os.path.realpath(sys.argv[0])
    sys.path.insert(0, os.getcwd() if recorded["module"] else os.path.dirname(script))
# Nobody reads the tests' progress, and each dot would wake edith.
with open(os.devnull, "wb") as nowhere:
    os.dup2(nowhere.fileno(), 1)
SOURCES.install()
EFFECTS.install()
framework.run(recorded)
