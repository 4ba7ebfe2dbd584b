"""`python -m validation.super_resolution`: σ_min of a cluster of nodes against its width."""

from __future__ import annotations

from pathlib import Path

import numpy as np

import gvan_exact as gv

from .paper import plots

_TERMS = 20
_LOOKS = {2: (plots.BLUE, "o"), 3: (plots.VERMILION, "s"), 5: (plots.GREEN, "^")}


def draw(path: Path) -> None:
    figure, ((ax,),) = plots.panels(1, 1, 7.2, 4.4)
    widths = 2.0 ** -np.arange(4, 31, 2)
    for size, (colour, marker) in _LOOKS.items():
        clusters = np.exp(1j * np.outer(widths, np.linspace(0, 1, size)))
        true = gv.singular_values(clusters, terms=_TERMS, to="float64", axis=1)[:, -1]
        seen = np.linalg.svd(clusters[..., None] ** np.arange(_TERMS), compute_uv=False)[:, -1]
        slope = np.polyfit(np.log(widths), np.log(true), 1)[0]
        ax.loglog(widths, true, color=colour, label=f"{size} nodes: slope {slope:.2f}")
        ax.loglog(
            widths, seen, marker, color=colour, fillstyle="none", label=f"{size} nodes, NumPy"
        )
    title = f"A cluster on the unit circle, {_TERMS} powers"
    plots.describe(ax, title, "width of the cluster", "smallest singular value")
    plots.legend(figure, 3)
    plots.save(figure, path)


if __name__ == "__main__":
    draw(Path(__file__).parents[1] / "docs" / "how-to" / "figures" / "super-resolution.png")
