"""Answers, for each line of pattern, replacement and text in hexadecimal, what re.sub gives."""
import re
import sys
import warnings

warnings.simplefilter("ignore")


def decode(field):
    return bytes.fromhex(field).decode("utf-8", "surrogateescape")


print(*sys.version_info[:3])
for line in open(sys.argv[1]):
    pattern, replacement, text = map(decode, line.rstrip("\n").split(","))
    try:
        result = re.sub(pattern, replacement, text)
        print("=" + result.encode("utf-8", "surrogateescape").hex())
    except (re.error, IndexError, OverflowError, ValueError):
        print("refused")
    except SystemError:  # A fault of Python's own, with captures under possessive repeats.
        print("unknown")
