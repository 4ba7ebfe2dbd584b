"""`python -m validation.tutorials`: the tutorials' pictures, drawn by the code that they show."""

from __future__ import annotations

import contextlib
import doctest
import sys
from pathlib import Path

import matplotlib

TUTORIALS = Path(__file__).resolve().parents[1] / "docs" / "tutorials"


def draw(folder: Path) -> int:
    """Run each tutorial in `folder`, and return the number of examples that failed."""
    matplotlib.use("agg")
    matplotlib.rc("figure", figsize=(7.2, 4.2), dpi=150)
    with contextlib.chdir(folder):
        return sum(
            doctest.testfile(
                str(page), module_relative=False, optionflags=doctest.ELLIPSIS, encoding="utf-8"
            ).failed
            for page in sorted(TUTORIALS.glob("*.md"))
        )


if __name__ == "__main__":
    sys.exit(draw(TUTORIALS / "figures") > 0)
