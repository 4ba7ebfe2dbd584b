"""The plot for the README: true error against N, where the paper's method wins and loses."""

from __future__ import annotations

from typing import Any

from matplotlib.figure import Figure

import gvan_exact as gv

from . import plots
from .settings import FLOOR, LAPACK, LEJA, PROPOSED, TRAUB, Effort

LABELS = {
    PROPOSED: "balanced (the paper)",
    TRAUB: "Traub",
    LEJA: "Traub, Leja order",
    LAPACK: "LAPACK",
    FLOOR: "correctly rounded",
}


def draw(effort: Effort) -> Figure:
    figure, (axes,) = plots.panels(1, 2, 9.6, 4, sharey=True)
    figure.set_dpi(140)
    families: dict[str, dict[int, Any]] = {
        "N roots of unity": {n: gv.nodes.roots_of_unity(n) for n in effort.sizes(5, 80, 3)},
        "Nodes 1, 2, …, N": {n: range(1, n + 1) for n in effort.sizes(4, 42, 2)},
    }
    for ax, (title, node_sets) in zip(axes, families.items()):
        reports = [gv.audit(nodes, list(LABELS)) for nodes in node_sets.values()]
        for index, (name, label) in enumerate(LABELS.items()):
            errors = [r[name].error for r in reports]
            # Markers take turns, as three curves coincide.
            turns = (index % 3 + index // 3, 3)
            plots.curve(ax, list(node_sets), errors, name, label, markevery=turns, markersize=6)
        plots.describe(ax, title, "N")
        ax.set_yticks([10.0**power for power in range(-16, 5, 4)])
        ax.set_ylim(3e-18, 1e5)
    axes[0].set_ylabel("true relative error of the float64 inverse")
    plots.legend(figure, len(LABELS))
    return figure
