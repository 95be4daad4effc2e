"""What edith says of the project, and what the coverage run has found."""

import marshal
import sys
from pathlib import Path

# The top of the working copy, and whether the scenario's build is "none", "syntax" or "real".
FRAMEWORK, ROOT, BUILD = sys.argv[1:]
SCRATCH = Path(__file__).parent.parent
SAVED = SCRATCH / "suite"


class Suite:
    """It is kept in a file, for the other forks and for later servers."""

    def __init__(self) -> None:
        # The unchanged text of each file that mutants change, by its path from the root.
        self.originals: dict[str, bytes] = {}
        self.names: list[str] = []
        self.has_snapshot = False
        # The files whose mutants the snapshot cannot take.
        self.opaque: set[str] = set()
        self.load()

    def load(self) -> None:
        if SAVED.exists():
            vars(self).update(marshal.loads(SAVED.read_bytes()))
        # Not in each fork, which would copy every page that holds a test's name.
        self.indexes = {name: index for index, name in enumerate(self.names)}

    def save(self) -> None:
        SAVED.write_bytes(marshal.dumps(vars(self)))


SUITE = Suite()
