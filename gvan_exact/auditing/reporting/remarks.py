"""What a report says beside its verdict: on conventions, on the paper's score, and on its input."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ...support.errors import brief
from ..measuring.measurement import Measurement
from .tables import short_number
from .verdicts import grouped, listed

_MOST_LISTED = 20  # Of more nodes, a document gives the first and the last.


def on_presentation(measurements: Sequence[Measurement]) -> list[str]:
    """The layouts, conventions and notes."""
    layouts = grouped((m for m in measurements if m.layout), lambda m: m.layout)
    remarks = [
        f'The layout{f" of {listed(group)}" * (len(layouts) > 1)} is "{layout}".'
        for layout, group in layouts.items()
        if layout != "increasing"
    ]
    for convention, group in grouped(measurements, lambda m: m.convention).items():
        follow = "follows" if len(group) == 1 else "follow"
        remarks += [f'{listed(group)} {follow} the convention "{convention}".'] * bool(convention)
    notes = grouped(measurements, lambda m: m.note)
    return remarks + [f"{listed(group)}: {note}" for note, group in notes.items() if note]


def on_the_companion_score(measurements: Sequence[Measurement]) -> list[str]:
    """If the paper's score condemns a right inverse, or prefers a much worse one."""
    scored = [(m, m.companion_nmse) for m in measurements if m.companion_nmse is not None]
    for good, score in scored:
        if good.error < 1e-12 and score > 1e-6:
            shown = short_number(score)
            return [f"The companion score misleads: {good.name} is accurate, yet scores {shown}."]
    for good, score in scored:
        for bad, lower in reversed(scored):
            if bad.error > 1000 * max(good.error, 1e-16) and 2 * lower < score:
                return [f"The companion score misleads: it ranks {bad.name} above {good.name}."]
    return []


def on_the_input(nodes: Sequence[object] | None, options: Mapping[str, object]) -> list[str]:
    """`nodes` is `None` if a family's name says what they are."""
    settings = [f"{name} = {brief(value, 60)}" for name, value in options.items()]
    remarks = [f"Options: {', '.join(settings)}."] * bool(settings)
    if nodes is None:
        return remarks
    shown = nodes if len(nodes) <= _MOST_LISTED else [*nodes[:3], "...", nodes[-1]]
    return [f"Nodes: {', '.join(brief(node, 60) for node in shown)}.", *remarks]


def on_versions(versions: Mapping[str, str]) -> str:
    return f"Versions: {', '.join(f'{name} {number}' for name, number in versions.items())}."
