"""Print the benchmark tables as Markdown. On an idle machine it takes 20 minutes."""

from __future__ import annotations

import argparse
import importlib
from collections.abc import Iterable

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


def _print_table(title: str, header: list[str], rows: Iterable[list[str]]) -> None:
    print(f"## {title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for cells in rows:
        print(f"| {' | '.join(cells)} |", flush=True)
    print()


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m validation.benchmarks", description=__doc__)
    parser.add_argument("--only", action="append", choices=[*TABLES, *_SWEEPS], help="one table")
    for name in parser.parse_args().only or [*TABLES, *_SWEEPS]:
        module = importlib.import_module(f".{name}", __package__)
        with threadpool_limits(1):
            if name in _SWEEPS:
                _print_table(name.capitalize(), module.HEADER, module.rows())
            else:
                _print_table(name.capitalize(), harness.HEADER, (r.cells() for r in module.rows()))


if __name__ == "__main__":
    main()
