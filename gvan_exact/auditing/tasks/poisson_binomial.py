"""Auditing the distribution of a count of successes. The nodes are the probabilities."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from functools import reduce

import numpy as np

from ...jobs.poisson_binomial import poisson_binomial
from ..measuring.builtin import Builtin, from_scipy
from ..measuring.case import Case
from ..measuring.conventions import Convention, reverse
from ..measuring.task import AuditTask


class PoissonBinomial(AuditTask):
    function = staticmethod(poisson_binomial)
    nodes = "probabilities"
    interval = (0, 1)

    def conventions(self, case: Case) -> Iterable[Convention]:
        return Convention().varied({"reversed": reverse})

    def builtins(self, case: Case, layout: str) -> dict[str, Builtin]:
        p, tail = case.nodes, case.option("tail")

        def summed(masses: np.ndarray) -> np.ndarray:
            if tail is None:
                return masses
            return masses.cumsum() if tail == "lower" else masses[::-1].cumsum()[::-1]

        def convolve() -> np.ndarray:
            return summed(reduce(np.convolve, np.column_stack([1 - p, p])))

        def fft() -> np.ndarray:
            """From the generating function's values at the roots of unity."""
            roots = np.exp(2j * np.pi * np.arange(len(p) + 1, dtype=p.dtype) / (len(p) + 1))
            values = reduce(lambda product, q: product * (1 - q + q * roots), p, roots**0)
            return summed(np.fft.fft(values).real / len(roots))

        def scipy() -> np.ndarray:
            from scipy.stats import poisson_binom

            law, counts = poisson_binom(p), np.arange(len(p) + 1)
            if tail is None:
                return law.pmf(counts)
            return law.cdf(counts) if tail == "lower" else law.sf(counts - 1)

        return {
            "numpy/convolve": Builtin(convolve),
            "numpy/fft": Builtin(fft),
            "scipy/poisson_binom": replace(from_scipy("stats", scipy), operations=len(p) ** 3),
        }
