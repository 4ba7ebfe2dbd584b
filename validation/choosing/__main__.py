"""Measure every method on every kind of nodes, and write the page."""

import argparse
from pathlib import Path

from threadpoolctl import threadpool_limits

from . import page
from .jobs import JOBS
from .measuring import measure

if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m validation.choosing", description=__doc__)
    default = Path(__file__).resolve().parents[2] / "docs" / "explanation" / "choosing.md"
    parser.add_argument("--output", type=Path, default=default, metavar="FILE")
    path = parser.parse_args().output
    if path.is_dir() or not path.parent.is_dir():
        parser.error(f"cannot write to {path}")
    with threadpool_limits(1):
        text = page.text([measure(job) for job in JOBS])
    path.write_text(text, encoding="utf-8")
    print(f"Wrote {path}")
