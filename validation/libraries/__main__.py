"""Audit routines of NumPy, SciPy, SymPy and mpmath, and write the page."""

import argparse
from pathlib import Path

from threadpoolctl import threadpool_limits

from . import page
from .measuring import StaleEntryError, measure
from .routines import ROUTINES

if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m validation.libraries", description=__doc__)
    default = Path(__file__).resolve().parents[2] / "docs" / "explanation" / "libraries.md"
    parser.add_argument("--output", type=Path, default=default, metavar="FILE")
    path = parser.parse_args().output
    if path.is_dir() or not path.parent.is_dir():
        parser.error(f"cannot write to {path}")
    try:
        with threadpool_limits(1):
            text = page.text([measure(routine) for routine in ROUTINES])
    except StaleEntryError as error:
        parser.exit(1, f"{error}\nMend its entry in routines.py. Nothing was written.\n")
    path.write_text(text, encoding="utf-8")
    print(f"Wrote {path}")
