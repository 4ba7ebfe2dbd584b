"""Print the benchmark tables as Markdown. Run it on an idle machine; it takes about ten minutes."""

from __future__ import annotations

import argparse
from collections.abc import Iterable

from . import digits, exact, floats, growth, harness

GROUPS = {"floats": floats.rows, "digits": digits.rows, "exact": exact.rows}


def _print_table(title: str, header: list[str], rows: Iterable[list[str]]) -> None:
    print(f"### {title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for cells in rows:
        print(f"| {' | '.join(cells)} |", flush=True)
    print()


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m validation.benchmarks", description=__doc__)
    parser.add_argument("--only", choices=[*GROUPS, "growth"], help="run one table")
    only = parser.parse_args().only
    for name, rows in GROUPS.items():
        if only in (None, name):
            _print_table(name.capitalize(), harness.HEADER, (row.cells() for row in rows()))
    if only in (None, "growth"):
        _print_table("Growth", growth.HEADER, growth.rows())


if __name__ == "__main__":
    main()
