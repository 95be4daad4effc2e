"""Answers, for each line of pattern, replacement and text in hexadecimal, what re.sub gives."""

import re
import sys
import warnings
from pathlib import Path

warnings.simplefilter("ignore")

# Early releases of 3.11, such as Debian 12's, get possessive repeats of groups wrong (gh-100061).
POSSESSIVE_GROUP = re.compile(r"\)([*+?]|\{[\d,]*\})\+")
FAULTY = sys.version_info[:2] == (3, 11) and re.match("(?:(?!b).)++", "ab").end() != 1


def decode(field: str) -> str:
    return bytes.fromhex(field).decode("utf-8", "surrogateescape")


print(*sys.version_info[:3])
for line in Path(sys.argv[1]).read_text().splitlines():
    pattern, replacement, text = map(decode, line.split(","))
    if FAULTY and POSSESSIVE_GROUP.search(pattern):
        print("unknown")
        continue
    try:
        result = re.sub(pattern, replacement, text)
        print("=" + result.encode("utf-8", "surrogateescape").hex())
    except (re.error, IndexError, OverflowError, ValueError):
        print("refused")
    except SystemError:  # A fault of Python's own, with captures under possessive repeats.
        print("unknown")
