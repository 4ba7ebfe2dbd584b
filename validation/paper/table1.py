"""Table 1: the companion score of the seven combinations on roots of unity."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import gvan_exact as gv

from .markdown import Section, sci, span, table
from .printed import TABLE_1
from .settings import COMBINATIONS, Effort, authors_roots
from .verdicts import Claim, strict_claim, within

FACTOR = 4
AUTHORS = "exp(−2πik/N) in float64"
CONVENTIONS: dict[str, Callable[[int], Any]] = {
    AUTHORS: authors_roots,
    "`gv.nodes.roots_of_unity`": gv.nodes.roots_of_unity,
}


def measure(nodes: Callable[[int], Any]) -> dict[int, gv.Report]:
    return {n: gv.audit(nodes(n), COMBINATIONS) for n in TABLE_1}


def score(measurement: gv.Measurement) -> float:
    """The companion score; infinite for a method that failed."""
    found = measurement.companion_nmse
    return float("inf") if found is None else found


def ratios(reports: Mapping[int, gv.Report]) -> list[float]:
    return [
        score(reports[n][name]) / entry
        for n, row in TABLE_1.items()
        for name, entry in zip(COMBINATIONS, row)
    ]


def claim(by_convention: Mapping[str, Sequence[float]]) -> Claim:
    everything = [ratio for found in by_convention.values() for ratio in found]
    return strict_claim(
        "Table 1 can be reproduced",
        printed=f"{len(TABLE_1) * len(COMBINATIONS)} entries",
        ours=f"{span(everything, '.2f')} times the printed entry",
        test=f"every entry is within a factor of {FACTOR}",
        cases={
            name: all(within(ratio, 1, FACTOR) for ratio in found)
            for name, found in by_convention.items()
        },
        required=True,
    )


def section(effort: Effort) -> Section:
    reports = {name: measure(nodes) for name, nodes in CONVENTIONS.items()}
    found = {name: ratios(measured) for name, measured in reports.items()}
    rows = (
        [n]
        + [
            f"{sci(entry, 3)}<br>**{sci(score(report[name]))}**<br>*{sci(report[name].error)}*"
            for name, entry in zip(COMBINATIONS, TABLE_1[n])
        ]
        for n, report in reports[AUTHORS].items()
    )
    ranges = ", and ".join(f"{span(values, '.2f')} on {name}" for name, values in found.items())
    return Section(
        "Table 1: the inverse on roots of unity",
        [
            "Each cell has the printed companion score, **our score**, and *the true error*, on "
            f"{AUTHORS} with k = 1 … N. Our score over the printed one is {ranges}.",
            table(["N", *(name.replace("/", "/<br>") for name in COMBINATIONS)], rows),
        ],
        [claim(found)],
    )
