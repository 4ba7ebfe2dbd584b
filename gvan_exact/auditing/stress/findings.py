"""The outcome of a search."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..measuring.comparison import ALLOWED_EXCESS
from ..measuring.conventions import describe
from ..measuring.measurement import Cell
from ..reporting import remarks, storage, terminal
from ..reporting.tables import Page, Tabular, short_number
from .trials import Finding

_FEW_TRIALS = 100
_FIGURES = ("error", "max_relative_error", "digits", "condition", "excess", "entry_excess")


@dataclass(frozen=True, repr=False, eq=False)
class Findings(Tabular):
    """What `stress` found. It is true if the method is at fault anywhere.

    Attributes
    ----------
    worst : Finding
        The input with the largest error for its condition number, or one on which the method fails.
    smallest : Finding or None
        The simplest input that is as bad in kind. `None` if nothing was found against the method.
    by_kind : dict
        For each kind of nodes, the worst `Finding` among those drawn.
    counts : dict
        For each kind, how many were drawn, and on how many the method is at fault.
    test : str or None
        A pytest test that fails on `smallest` until the method is mended.
    seed, trials : int
        With the other arguments, they reproduce the search.
    name, task, dtype, domain, layout, convention : str or None
        What was searched.
    entrywise : bool
        Whether each entry was judged, or the norm alone. The printed excess is of that kind.
    versions : dict
        As in a `Report`.

    Examples
    --------
    >>> import gvan_exact as gv
    >>> found = gv.stress("correctly-rounded", "esp", sizes=[3], trials=20)
    >>> bool(found), found.smallest, found.trials
    (False, None, 20)
    """

    name: str
    task: str
    dtype: str
    domain: str
    layout: str | None
    convention: str | None
    seed: int
    trials: int
    worst: Finding
    smallest: Finding | None
    by_kind: dict[str, Finding]
    counts: dict[str, tuple[int, int]]
    test: str | None
    notes: tuple[str, ...] = ()
    versions: dict[str, str] | None = None
    entrywise: bool = True

    def __bool__(self) -> bool:
        return self.smallest is not None

    @property
    def _title(self) -> str:
        return (
            f"{self.name} as {self.task} in {self.dtype}, domain {self.domain}: {self.trials} "
            f"trial(s) with seed {self.seed}"
        )

    def __repr__(self) -> str:
        lines = terminal.wrap(self._title)
        header = ["drawn", "at fault", "N", "error", "max rel", "condition", "excess"]
        lines += ["", _row("kind of nodes", header)]
        for kind, found in self.by_kind.items():
            excess = found.entry_excess if self.entrywise else found.excess
            figures = (found.error, found.max_relative_error, found.condition, excess)
            cells = (*self.counts[kind], len(found.nodes), *figures)
            lines.append(_row(kind, list(map(short_number, cells))))
        lines += ["", *terminal.wrap(*self._sentences())]
        return "\n".join(lines + (["", self.test.rstrip()] if self.test else []))

    def _page(self) -> Page:
        header, rows = self._table()
        versions = remarks.on_versions(self.versions or {})
        titles = [name.replace("_", " ") for name in header]
        return Page(self._title, titles, rows, [*self._sentences(), versions])

    def _sentences(self) -> list[str]:
        sentences = list(self.notes)
        if self.convention or self.layout not in (None, "increasing"):
            sentences.append(f"It is measured with {describe(self.layout, self.convention)}.")
        if self.smallest is None:
            sentences.append(
                f"Nothing was found: no error is more than {ALLOWED_EXCESS} times what its problem "
                "allows." + " So few trials prove little." * (self.trials < _FEW_TRIALS)
            )
        else:
            sentences += [_told("worst", self.worst), _told("smallest", self.smallest)]
        return sentences

    def _table(self) -> tuple[Sequence[str], list[list[Cell]]]:
        rows: list[list[Cell]] = [
            [kind, *self.counts[kind], len(f.nodes), *(getattr(f, n) for n in _FIGURES), f.failure]
            for kind, f in self.by_kind.items()
        ]
        return ("kind", "drawn", "at_fault", "n", *_FIGURES, "failure"), rows

    def to_json(self) -> str:
        kinds = [
            {"drawn": self.counts[kind][0], "at_fault": self.counts[kind][1], **_document(found)}
            for kind, found in self.by_kind.items()
        ]
        document = {name: value for name, value in vars(self).items() if name != "counts"}
        smallest = self.smallest and _document(self.smallest)
        document |= {"worst": _document(self.worst), "smallest": smallest, "by_kind": kinds}
        return storage.dump("search", document)


def _row(name: str, cells: Sequence[str]) -> str:
    return name.ljust(13) + "".join(
        cell.rjust(w) for cell, w in zip(cells, (7, 10, 5, 10, 10, 11, 10))
    )


def _told(which: str, found: Finding) -> str:
    start = f"The {which} case has {len(found.nodes)} node(s), grown from the kind {found.kind}:"
    if found.failure:
        return f"{start} {found.failure}."
    return (
        f"{start} the error is {short_number(found.error)}, and "
        f"{short_number(found.max_relative_error)} in the worst entry, though the condition "
        f"number is {short_number(found.condition)}."
    )


def _document(found: Finding) -> storage.Document:
    figures = {name: getattr(found, name) for name in _FIGURES}
    return {
        "kind": found.kind,
        "nodes": storage.encode_doubles(found.nodes),
        "rhs": None if found.rhs is None else storage.encode_doubles(found.rhs),
        "options": storage.describe_options(found.options),
        **{name: storage.encode(value) for name, value in figures.items()},
        "failure": found.failure,
    }
