"""Print the benchmark tables as Markdown, and each missed target to stderr."""

from __future__ import annotations

import argparse
import importlib
import re
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

from threadpoolctl import threadpool_limits

from . import harness

# Each is a module with a function `rows`.
TABLES = (
    "rounded",
    "cliffs",
    "digits",
    "functions",
    "exact",
    "bases",
    "rules",
    "rectangular",
    "variables",
    "floats",
    "audits",
    "reading",
)
_SWEEPS = ("growth", "neighbours")  # These have columns of their own.


_PAGE = Path(__file__).parents[2] / "docs" / "explanation" / "benchmarks.md"


def _table(header: list[str], rows: Iterable[list[str]]) -> Iterator[str]:
    yield f"| {' | '.join(header)} |"
    yield f"|{'---|' * len(header)}"
    yield from (f"| {' | '.join(cells)} |" for cells in rows)


def _checked(rows: Iterable[harness.Row]) -> Iterator[list[str]]:
    for row in rows:
        yield row.cells()
        if shortfall := row.shortfall():
            print(f"missed: {shortfall}", file=sys.stderr)


def _put_on_the_page(title: str, lines: list[str]) -> None:
    """In place of the first table under that heading."""
    text = _PAGE.read_text(encoding="utf-8")
    old = re.search(rf"^## {title}\n(?:(?![|#]).*\n)*((?:\|.*\n)+)", text, re.MULTILINE)
    if old is None:
        raise SystemExit(f"{_PAGE} has no table under the heading {title}")
    table = "".join(f"{line}\n" for line in lines)
    _PAGE.write_text(text[: old.start(1)] + table + text[old.end(1) :], encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m validation.benchmarks", description=__doc__)
    parser.add_argument("--only", action="append", choices=[*TABLES, *_SWEEPS], help="one table")
    parser.add_argument("--page", action="store_true", help="also write the manual's tables")
    options = parser.parse_args()
    for name in options.only or [*TABLES, *_SWEEPS]:
        module, lines = importlib.import_module(f".{name}", __package__), []
        header = module.HEADER if name in _SWEEPS else harness.HEADER
        print(f"\n## {name.capitalize()}\n")
        with threadpool_limits(1):
            rows = module.rows() if name in _SWEEPS else _checked(module.rows())
            for line in _table(header, rows):
                print(line, flush=True)
                lines.append(line)
        if options.page:
            _put_on_the_page(name.capitalize(), lines)


if __name__ == "__main__":
    main()
