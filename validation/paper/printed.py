"""The figures that the paper prints. Nothing here is a result of ours."""

from __future__ import annotations

from typing import NamedTuple

# Columns as in `settings.COMBINATIONS`.
TABLE_1 = {
    5: (5.68e-16, 6.00e-16, 3.67e-16, 3.62e-16, 3.62e-16, 3.55e-16, 3.31e-16),
    10: (1.57e-14, 1.49e-14, 8.54e-16, 4.51e-15, 4.51e-15, 4.09e-15, 7.01e-16),
    15: (3.19e-13, 3.21e-13, 1.45e-15, 7.51e-14, 7.51e-14, 7.62e-14, 1.06e-15),
    20: (5.65e-12, 7.02e-12, 1.83e-15, 1.18e-12, 1.18e-12, 1.43e-12, 1.43e-15),
    25: (1.12e-10, 1.47e-10, 2.28e-15, 2.12e-11, 2.12e-11, 2.80e-11, 1.84e-15),
    30: (2.09e-09, 3.01e-09, 3.12e-15, 3.74e-10, 3.74e-10, 5.39e-10, 2.41e-15),
    35: (3.72e-08, 6.34e-08, 3.62e-15, 6.46e-09, 6.46e-09, 1.05e-08, 2.90e-15),
    40: (6.93e-07, 1.17e-06, 4.04e-15, 1.16e-07, 1.16e-07, 1.92e-07, 3.38e-15),
    45: (1.44e-05, 2.33e-05, 4.99e-15, 2.22e-06, 2.22e-06, 3.67e-06, 4.03e-15),
    50: (2.25e-04, 4.66e-04, 5.22e-15, 3.55e-05, 3.55e-05, 6.91e-05, 4.50e-15),
}

FIGURE_1_SIZES = (50, 64, 70)
BREAKDOWN = 64
POINTS_ROOTS, POINTS = 70, 36
ESP_TIMING_SIZES = (40, 85)

SAMPLES = 37  # N in Figure 3, and on real nodes in Figure 5.
GAIN, GAIN_SHIFT, GAIN_MAGNITUDE = 6.12, 0.2, 0.1
BOUNDARY = 7
FALLS_BEHIND = 30


class Pair(NamedTuple):
    function: str
    family: str
    n: int
    proposed: float
    eisinberg: float


FIGURE_5 = (
    Pair("cos", "equidistant", SAMPLES, 1.38e-1, 9.1e-2),
    Pair("cos", "Chebyshev", SAMPLES, 6.49e-4, 6.72e-5),
    Pair("cos", "roots of unity", 100, 5.74e-15, 5.46e-7),
    Pair("tanh", "equidistant", SAMPLES, 5.24e-1, 2.83e-1),
    Pair("tanh", "extended Chebyshev", SAMPLES, 6.4e-4, 2.62e-5),
    Pair("tanh", "roots of unity", 70, 4.09e-4, 4.52e-1),
    Pair("exp", "equidistant", SAMPLES, 3.01e-2, 1.11e-2),
    Pair("exp", "Gauss-Lobatto", SAMPLES, 6.78e-4, 2.23e-4),
    Pair("exp", "roots of unity", 85, 4.13e-15, 1.73e-6),
)
