"""The outcome of an audit."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from ...support.files import PathLike
from ..measuring.measurement import COLUMNS, ENTRIES, FIGURES, Cell, Measurement, OnDemand, Settles
from . import remarks, selection, storage, tables, terminal, verdicts
from .versions import library_versions

if TYPE_CHECKING:
    from matplotlib.figure import Figure


ROW_HEADER = ("method", "error in norm", "worst entry", "ulps")
CSV_COLUMNS = (*COLUMNS, "worst_index", "worst_found", "worst_true")


@dataclass(frozen=True, eq=False, repr=False)
class Report(tables.Tabular, Settles, Mapping[str, Measurement]):
    """A mapping from names to measurements, from the smallest true error to the largest.

    Attributes
    ----------
    task, dtype : str
    nodes, rhs : ndarray
        The floats that the methods received.
    options : dict
        The task's other arguments, as numbers, lists and text.
    exact_nodes : str, tuple of str, or None
        The family, or the nodes as they were given, if they were not such floats.
    against : {"doubles", "exact"}
        Whether the truth is the answer for those floats, or for the input as it was given.
    input_error : float or None
        How far rounding the input moved the true answer.
    condition : float or None
        To first order, a relative change of at most ε in every node and datum moves the answer by
        at most ε times this, normwise. It is computed when first read.
    verdict : str
        In words: whether the errors are what that allows, and where they are.
    candidates : tuple of str
        The names that are not built-in methods.
    named : tuple of str
        Those, and the built-in methods that were asked for by name. `print` always shows them.
    versions : dict
        Of this package, and of the libraries that it and the measured functions use.

    Examples
    --------
    >>> import gvan_exact as gv
    >>> report = gv.audit([2.0, 3.0], ["numpy"], task="det")
    >>> list(report), round(report.condition, 2)
    (['numpy'], 5.0)
    """

    task: str
    measurements: tuple[Measurement, ...]
    nodes: np.ndarray
    rhs: np.ndarray | None = None
    exact_nodes: str | tuple[str, ...] | None = None
    input_error: float | None = None
    versions: dict[str, str] = field(default_factory=library_versions)
    options: Mapping[str, object] = field(default_factory=dict)
    dtype: str = "float64"
    candidates: tuple[str, ...] = ()
    condition: OnDemand[float] = OnDemand()  # noqa: RUF009
    against: str = "doubles"
    named: tuple[str, ...] = ()

    def __setstate__(self, state: dict[str, object]) -> None:
        vars(self).update({"options": {}} | state)  # A pickle of release 1.0 has none.

    @property
    def verdict(self) -> str:
        return " ".join(self._verdict(self._first_screen()))

    def __getitem__(self, name: str) -> Measurement:
        for measurement in self.measurements:
            if measurement.name == name:
                return measurement
        raise KeyError(f"{name!r} is not in this report, which has {', '.join(self)}")

    def __iter__(self) -> Iterator[str]:
        return (measurement.name for measurement in self.measurements)

    def __len__(self) -> int:
        return len(self.measurements)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Report) and self._document() == other._document()

    def __repr__(self) -> str:
        return self.to_text()

    def to_text(self, all_rows: bool = False) -> str:
        """What `print` shows: one screen, with the telling methods. `all_rows` shows every one."""
        shown = self._first_screen()
        return "\n".join(self._lines(self.measurements if all_rows else shown, shown))

    def _first_screen(self) -> list[Measurement]:
        needed, wanted = selection.select(list(self), (*self.candidates, *self.named))
        while True:
            shown = [m for m in self.measurements if m.name in needed or m.name in wanted]
            if not wanted or len(self._lines(shown, shown)) <= terminal.HEIGHT:
                return shown
            wanted.pop()

    def _lines(self, rows: Sequence[Measurement], judged: Sequence[Measurement]) -> list[str]:
        extra = terminal.extra_figure(rows, self.candidates)
        return [
            *terminal.wrap(self._title()),
            *terminal.table(rows, self.candidates, extra),
            *terminal.more_rows(len(self) - len(rows), "report"),
            *[""] * (len(rows) == len(self)),
            *terminal.wrap(*terminal.legend([m.name for m in rows], self.candidates, extra)),
            "",
            *terminal.wrap(*self._verdict(judged), " ".join(self._remarks(rows, extra))),
        ]

    @property
    def _family(self) -> str | None:
        return self.exact_nodes if isinstance(self.exact_nodes, str) else None

    def _title(self, subject: str | None = None) -> str:
        noun = ("moment" if self.task == "from_moments" else "node") + "s" * (len(self.nodes) > 1)
        subject = subject or self._family or f"{len(self.nodes)} {noun}"
        if self.task == "gauss":  # It has no input to round.
            return f"gauss on {subject}, against the true rule"
        floats = "doubles" if self.dtype == "float64" else f"{self.dtype} values"
        if self.against == "exact":
            single = " in float32" * (self.dtype == "float32")
            return f"{self.task}{single} on {subject}, against the answer for the exact input"
        return f"{self.task} on {subject}, against the exact answer for the {floats}"

    def _verdict(self, shown: Sequence[Measurement]) -> list[str]:
        problem = self.condition, self.dtype, len(self.nodes)
        jury = verdicts.Jury(*problem, self.candidates, self.against, self.input_error)
        names = {m.name for m in shown}
        return jury.verdict(shown, [m for m in self.measurements if m.name not in names])

    def _remarks(self, rows: Sequence[Measurement], extra: str) -> list[str]:
        found = remarks.on_presentation(rows)
        if extra == "companion_nmse":
            found += remarks.on_the_companion_score(rows)
        return found

    def _page(self) -> tables.Page:
        own, extra = self.candidates, terminal.extra_figure(self.measurements, self.candidates)
        header = (*ROW_HEADER, terminal.EXTRA_FIGURES[extra][0])
        rows = [[*self._row(m), getattr(m, extra)] for m in self.measurements]
        failures = verdicts.grouped(self.measurements, lambda m: m.failure)
        paragraphs = [
            *(f"{verdicts.listed(group)}: {why}." for why, group in failures.items() if why),
            " ".join(terminal.legend(list(self), own, extra)),
            *self._findings(),
            remarks.on_versions(self.versions),
        ]
        return tables.Page(self._title(), header, rows, paragraphs)

    def _row(self, m: Measurement) -> list[Cell]:
        figures = (None if m.failure else x for x in (m.error, m.max_relative_error, m.max_ulps))
        return [selection.label(m.name, self.candidates), *figures]

    def _findings(self) -> list[str]:
        """The paragraphs of a document that say what was found, and on which input."""
        extra = terminal.extra_figure(self.measurements, self.candidates)
        nodes = None if self._family else self.exact_nodes or self.nodes.tolist()
        parts = (
            [self.verdict],
            self._remarks(self.measurements, extra),
            remarks.on_the_input(nodes, self.options),
        )
        return list(filter(None, map(" ".join, parts)))

    def plot(
        self, path: PathLike | None = None, *, kind: str | None = None, name: str | None = None
    ) -> Figure:
        """Draw the report, with your own candidates in front.

        Parameters
        ----------
        path : str or Path, optional
            A .png, .pdf, .svg or .eps file to write.
        kind : {"errors", "companion", "entries"}, optional
            Each method's error beside what the problem allows; error against the paper's score; or
            a heat map of one method's entries. By default the errors, or with `name` the heat map.
        name : str, optional
            The method of the heat map.

        Returns
        -------
        matplotlib.figure.Figure
        """
        from . import plots

        allowed = verdicts.allowed_error(self.condition, self.dtype)
        rows, own = self.measurements, self.candidates
        figure = plots.report_figure(self._title(), rows, own, allowed, kind, name)
        return plots.deliver(figure, path)

    def to_json(self) -> str:
        return storage.dump("report", self._document())

    @classmethod
    def load(cls, path: PathLike) -> Report:
        """Read what `save` wrote, in this release or an earlier one; else raise `InputError`."""
        return storage.load(path, "report", cls._from_document)

    def _table(self) -> tuple[Sequence[str], list[list[Cell]]]:
        return CSV_COLUMNS, [[*m._cells().values(), *_worst_cells(m)] for m in self.measurements]

    def _document(self) -> storage.Document:
        rows = (
            m._cells() | {name: getattr(m, name) for name in ENTRIES} for m in self.measurements
        )
        return {
            "task": self.task,
            "against": self.against,
            "measurements": [{name: storage.encode(row[name]) for name in row} for row in rows],
            "condition": storage.encode(self.condition),
            "input_error": storage.encode(self.input_error),
            "candidates": list(self.candidates),
            "named": list(self.named),
            "options": self.options,
            "dtype": self.dtype,
            "nodes": storage.encode_doubles(self.nodes),
            "rhs": None if self.rhs is None else storage.encode_doubles(self.rhs),
            "exact_nodes": self.exact_nodes,
            "versions": self.versions,
        }

    @classmethod
    def _from_document(cls, document: storage.Document) -> Report:
        exact, moved = document["exact_nodes"], document["input_error"]
        dtype, condition = document["dtype"], document["condition"]
        return cls(
            task=document["task"],
            measurements=tuple(map(_decode_measurement, document["measurements"])),
            nodes=storage.decode_doubles(document["nodes"], dtype),
            rhs=None if document["rhs"] is None else storage.decode_doubles(document["rhs"], dtype),
            exact_nodes=tuple(exact) if isinstance(exact, list) else exact,
            input_error=None if moved is None else float(moved),
            versions=dict(document["versions"]),
            options=dict(document["options"]),
            dtype=dtype,
            candidates=tuple(document["candidates"]),
            condition=None if condition is None else float(condition),
            against=document["against"],
            named=tuple(document["named"]),
        )

    def _changing(self, names: Sequence[str], **changes: object) -> Report:
        rows = (m._with(**changes) if m.name in names else m for m in self.measurements)
        return self._with(measurements=tuple(rows))


def _worst_cells(m: Measurement) -> list[Cell]:
    if m.worst is None:
        return [None] * 3
    values = (m.worst.found, m.worst.true)
    return [
        str(list(m.worst.index)),
        *(z if isinstance(z, float) else f"({z.real}{z.imag:+}j)" for z in values),
    ]


def _decode_measurement(cells: storage.Document) -> Measurement:
    present = {name: cells[name] for name in COLUMNS if cells[name] is not None}
    for name in present.keys() & {*FIGURES, "seconds"}:
        present[name] = float(present[name])
    present |= {name: storage.decode_entry(cells[name]) for name in ENTRIES if cells[name]}
    return Measurement(**present)
