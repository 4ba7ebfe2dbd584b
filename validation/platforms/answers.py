"""Run by another platform's Python: the bits of its answers to the cases in a file."""

import pickle
import sys
from pathlib import Path

from ..same_bits import bits

if __name__ == "__main__":
    cases, output = map(Path, sys.argv[1:])
    drawn = pickle.loads(cases.read_bytes())  # noqa: S301 (The caller has just written it.)
    output.write_text("".join(f"{bits(case).hex()}\n" for case in drawn))
