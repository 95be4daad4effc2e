"""Python imports this as it starts, in every process of the baseline of a unittest suite."""

import contextlib
import importlib
import sys

from edith_probe import watch_unittest

watch_unittest()

# This module has hidden any other of its name.
_own = sys.modules.pop(__name__)
with contextlib.suppress(ModuleNotFoundError):
    importlib.import_module(__name__)
sys.modules.setdefault(__name__, _own)
