"""The companion score, set against the true error that it stands in for."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np
import sympy
from matplotlib.figure import Figure

import gvan_exact as gv

from . import plots, printed
from .formulas import vandermonde
from .generality import FAMILIES
from .markdown import Picture, Section, sci, span, table
from .settings import EISINBERG, FLOOR, LAPACK, PROPOSED, TRAUB, Effort
from .table1 import score
from .verdicts import Claim, range_claim, strict_claim, within

METHODS = (PROPOSED, TRAUB, EISINBERG, LAPACK, FLOOR)
NODES = ("roots of unity", "Chebyshev", "equidistant", "1 … N")
LARGEST = 70
FACTOR = 1000


def score_claim(ratios: Mapping[str, Sequence[float]]) -> Claim:
    """`ratios` is score over true error, by family."""
    return range_claim(
        "The companion score measures accuracy on any nodes",
        printed="Section 3.2",
        ours="score over true error: "
        + "; ".join(f"{span(ratios[family])} ({family})" for family in NODES[:2]),
        test=f"for each method and N, the score is within a factor of {FACTOR} of the true error",
        cases={
            family: all(within(ratio, 1, FACTOR) for ratio in found)
            for family, found in ratios.items()
        },
    )


def impossibility_claim() -> Claim:
    nodes = range(1, printed.SAMPLES + 1)
    found = gv.inverse(nodes, layout="paper") * vandermonde(nodes) == sympy.eye(len(nodes))
    return strict_claim(
        "Ill-conditioning rules out comparison with the true inverse",
        printed="Section 3.2",
        ours=f"{'an' if found else 'no'} exact inverse at condition number {sci(gv.cond(nodes))}",
        test="`gv.inverse` fails to give a matrix whose product with V is exactly I",
        cases={f"nodes 1 … {len(nodes)}": not found},
    )


def _draw(reports: Mapping[str, Sequence[gv.Report]]) -> Figure:
    figure, (axes,) = plots.panels(1, len(reports), 11, 3.9)
    for ax, (family, found) in zip(axes, reports.items()):
        for name in METHODS:
            errors, scores = [r[name].error for r in found], [score(r[name]) for r in found]
            marker = plots.style(name)["marker"] or "d"
            plots.curve(ax, errors, scores, name, linestyle="", markevery=1, marker=marker)
        ax.set_xscale("log")
        ends = np.array(ax.get_xlim())
        ax.plot(ends, ends, c=plots.GREEN, lw=1, label="score = true error")
        plots.describe(ax, family, "true error")
    axes[0].set_ylabel("companion score")
    plots.legend(figure, 3)
    return figure


def section(effort: Effort) -> Section:
    sizes = effort.sizes(10, LARGEST, 5)
    reports = {f: [gv.audit(FAMILIES[f](n), METHODS) for n in sizes] for f in NODES}
    ratios = {
        family: [score(m) / m.error for r in found for m in r.values() if m.failure is None]
        for family, found in reports.items()
    }
    claim = score_claim(ratios)
    example = reports["Chebyshev"][-1].values()
    return Section(
        "The companion score",
        [
            "The score multiplies the computed inverse by V in float64, so it is a residual, and "
            f"carries rounding errors of its own. The points are for N = {span(sizes, 'd')}.",
            Picture("companion", "Companion score against true error", _draw(reports)),
            f"On {LARGEST} Chebyshev nodes, from the best score to the worst:",
            table(
                ["Method", "Companion score", "True error"],
                ([f"`{m.name}`", sci(score(m)), sci(m.error)] for m in sorted(example, key=score)),
            ),
        ],
        [claim, impossibility_claim()],
        credits=[
            (
                claim.cases[NODES[0]],
                "On roots of unity, where the paper uses it, the companion score follows the "
                f"true error: it is {span(ratios[NODES[0]])} times as large",
            )
        ],
    )
