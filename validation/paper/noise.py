"""Figure 3: the inverse on perturbed roots of unity, and the gain of 6.12."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

import gvan_exact as gv

from . import plots, printed
from .markdown import Picture, Section, span, table
from .settings import COMBINATIONS, LEJA, PROPOSED, RIVALS, Effort
from .table1 import score
from .verdicts import Claim, by_reading, range_claim

N = printed.SAMPLES
K = np.arange(1, N + 1)
METHODS = (*COMBINATIONS, LEJA)
MEASURES = ("companion score", "true error")
GAIN_SLACK = 0.5
IMPROVEMENT = 0.5

Model = Callable[[np.ndarray, np.ndarray], np.ndarray]


def as_printed(shift: np.ndarray, magnitude: np.ndarray) -> np.ndarray:
    return np.exp(2j * np.pi * K / N + shift) + magnitude


def in_radians(shift: np.ndarray, magnitude: np.ndarray) -> np.ndarray:
    return np.exp(1j * (2 * np.pi * K / N + shift)) + magnitude


def in_spacings(shift: np.ndarray, magnitude: np.ndarray) -> np.ndarray:
    return np.exp(-2j * np.pi * (K + shift) / N) + magnitude


class Setting(NamedTuple):
    name: str
    model: Model
    variances: bool
    in_text: bool


AUTHORS = Setting("authors' model, deviations", in_spacings, False, False)
SETTINGS = (
    Setting("printed model, variances", as_printed, True, True),
    Setting("printed model, deviations", as_printed, False, True),
    Setting("shift in radians, variances", in_radians, True, True),
    Setting("shift in radians, deviations", in_radians, False, True),
    Setting("authors' model, variances", in_spacings, True, False),
    AUTHORS,
)


def mean_logs(model: Model, shift: float, magnitude: float, draws: int) -> np.ndarray:
    """The mean of log₁₀ over seeded draws, as [measure, method]."""
    figures = []
    for seed in range(draws):
        along, across = np.random.default_rng(seed).standard_normal((2, N))
        report = gv.audit(model(shift * along, magnitude * across), METHODS)
        figures.append([(score(report[name]), report[name].error) for name in METHODS])
    return np.log10(figures).mean(axis=0).T


def gain(logs: np.ndarray, rivals: tuple[str, ...] = RIVALS) -> float:
    """The decades by which the paper's method beats the best rival."""
    by_name = dict(zip(METHODS, logs))
    return float(min(by_name[name] for name in rivals) - by_name[PROPOSED])


def gain_claim(gains: Mapping[Setting, float]) -> Claim:
    agrees = {s: abs(found - printed.GAIN) <= GAIN_SLACK for s, found in gains.items()}
    closest = min(gains, key=lambda s: abs(gains[s] - printed.GAIN))
    return Claim(
        f"Under noise the gain over the best rival is {printed.GAIN} decades",
        printed=str(printed.GAIN),
        ours=f"{span((g for s, g in gains.items() if s.in_text), '.1f')} from the text; "
        f"{gains[closest]:.1f} with the {closest.name}",
        rule="reading",
        test=f"the gain in score is within {GAIN_SLACK} of {printed.GAIN}",
        cases={s.name: passed for s, passed in agrees.items()},
        verdict=by_reading(
            (passed for s, passed in agrees.items() if s.in_text),
            (passed for s, passed in agrees.items() if not s.in_text),
        ),
    )


def robustness_claim(maps: np.ndarray) -> Claim:
    """`maps` is [magnitude, shift, measure, method]."""
    column = METHODS.index
    gains = {
        f"`{esp}`, {measure}": np.median(
            maps[..., m, column(f"eisinberg/{esp}")] - maps[..., m, column(f"closed-form/{esp}")]
        )
        for esp in ("traub", "yang")
        for m, measure in enumerate(MEASURES)
    }
    return range_claim(
        "Under noise, Theorem 2.2 gets more from the older ESP methods than Eisinberg's inverse",
        printed="Figure 3",
        ours=f"{span(gains.values(), '.1f')} decades",
        test=f"the median gain over the map is at least {IMPROVEMENT} decades",
        cases={name: bool(found >= IMPROVEMENT) for name, found in gains.items()},
    )


def _draw(maps: np.ndarray, shifts: np.ndarray, magnitudes: np.ndarray) -> Figure:
    figure, axes = plots.panels(2, len(METHODS), 12, 4, sharex=True, sharey=True)
    limits = {"vmin": np.floor(maps.min()), "vmax": np.ceil(maps[np.isfinite(maps)].max())}
    for (m, column), ax in np.ndenumerate(axes):
        mesh = ax.pcolormesh(shifts, magnitudes, maps[..., m, column], cmap="cividis", **limits)
        ax.plot(printed.GAIN_SHIFT, printed.GAIN_MAGNITUDE, "o", ms=5, mfc="white", mec="black")
        ax.set_xticks(
            [0, printed.GAIN_SHIFT, shifts[-1]], ["0", f"{printed.GAIN_SHIFT}", f"{shifts[-1]}"]
        )
        plots.describe(
            ax,
            "" if m else METHODS[column].replace("/", "/\n"),
            "shift s" if m else "",
            "" if column else f"{MEASURES[m]}\nmagnitude m",
        )
    figure.colorbar(mesh, ax=axes, label="mean of log₁₀", pad=0.01)
    return figure


def section(effort: Effort) -> Section:
    level = np.array([printed.GAIN_SHIFT, printed.GAIN_MAGNITUDE])
    shifts, magnitudes = np.linspace(0, 2 * level, effort.noise_levels).T
    maps = np.array(
        [[mean_logs(in_spacings, s, m, effort.noise_draws) for s in shifts] for m in magnitudes]
    )
    logs = {}
    for setting in SETTINGS:
        shift, magnitude = np.sqrt(level) if setting.variances else level
        logs[setting] = mean_logs(setting.model, shift, magnitude, effort.gain_draws)
    gains = {s: gain(scores) for s, (scores, _) in logs.items()}
    rows = (
        [s.name, *(f"{g:.1f}" for g in (gain(scores), gain(errors), gain(errors, (LEJA,))))]
        for s, (scores, errors) in logs.items()
    )
    return Section(
        "Figure 3: perturbed roots",
        [
            f"The maps use the model of the authors' experiments, exp(−2πi(k + s·g)/N) + m·g′ with "
            f"N = {N} and g, g′ real standard normal. A cell is the mean of log₁₀ over "
            f"{effort.noise_draws} seeded draws. The dot marks the level that the paper quotes.",
            Picture("figure3", "Score and true error under noise", _draw(maps, shifts, magnitudes)),
            "The text gives another model, exp(2πik/N + η_S) + η_M, and describes η_S as a shift "
            "along the circle, which would be exp(i(2πk/N + η_S)) + η_M. It writes the levels "
            f"{level[0]} and {level[1]} as variances, and calls the axes standard deviations. "
            "Below is the gain of `closed-form/balanced` in decades for each reading, over "
            f"{effort.gain_draws} draws. The rivals are the combinations without `balanced`.",
            table(["Setting", "In score", "In true error", f"In true error, over `{LEJA}`"], rows),
        ],
        [gain_claim(gains), robustness_claim(maps)],
        credits=[
            (
                abs(gains[AUTHORS] - printed.GAIN) <= GAIN_SLACK,
                f"With the noise that the authors' experiments use, the gain of {printed.GAIN} "
                f"decades is real: ours is {gains[AUTHORS]:.1f} in score, and "
                f"{gain(logs[AUTHORS][1]):.1f} in true error",
            )
        ],
    )
