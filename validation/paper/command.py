"""Run every experiment, write the page, and print the verdicts."""

from __future__ import annotations

import argparse
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

from threadpoolctl import threadpool_limits

from . import (
    companion,
    conditioning,
    cost,
    counterexamples,
    eisinberg,
    figure4,
    figure5,
    generality,
    misprints,
    noise,
    page,
    published,
    table1,
    theorems,
    unit_circle,
)
from .markdown import Section
from .settings import FULL, QUICK, Effort

DOCS = Path(__file__).resolve().parents[2] / "docs" / "explanation"
EXPERIMENTS = (
    theorems.section,
    unit_circle.section,
    table1.section,
    noise.section,
    figure4.section,
    figure5.section,
    cost.section,
    generality.section,
    eisinberg.section,
    counterexamples.section,
    conditioning.section,
    companion.section,
    misprints.section,
    published.section,
)


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="python -m validation",
        description="Measure the paper's claims again and write paper.md with its figures. "
        "Exits with 1 if a theorem, Table 1, a counterexample, a misprint check or a published "
        "result fails.",
    )
    parser.add_argument("--quick", action="store_true", help="coarser grids; leaves docs/ alone")
    parser.add_argument(
        "--output", type=Path, metavar="FOLDER", help="default: the manual, or a new one if --quick"
    )
    options = parser.parse_args(arguments)
    folder = options.output or (Path(tempfile.mkdtemp(prefix="gvan-")) if options.quick else DOCS)
    if options.quick and folder.resolve() == DOCS:
        parser.error("--quick does not write over docs/; choose another --output")
    try:
        (folder / "figures").mkdir(parents=True, exist_ok=True)
    except OSError as error:
        parser.error(f"cannot write to {folder}: {error.strerror}")

    effort = QUICK if options.quick else FULL
    sections = _run(effort)
    written = page.write(sections, effort, folder)
    for section in sections:
        for claim in section.claims:
            print(f"{claim.verdict:<36}{claim.statement}")
    print(f"\nWrote {written}")
    failures = [failure for section in sections for failure in section.failures]
    for failure in failures:
        print(f"FAILED: {failure}", file=sys.stderr)
    return 1 if failures else 0


def _run(effort: Effort) -> list[Section]:
    sections = []
    with threadpool_limits(1):
        for experiment in EXPERIMENTS:
            start = time.perf_counter()
            sections.append(experiment(effort))
            print(f"{time.perf_counter() - start:5.1f} s  {sections[-1].title}", file=sys.stderr)
    return sections
