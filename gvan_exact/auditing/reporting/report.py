"""The outcome of an audit."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from ...support.files import PathLike, write_atomically
from ..measuring.measurement import COLUMNS, FIGURES, Cell, Measurement, OnDemand, Settles
from . import storage, tables, terminal, verdicts

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Tabular(tables.Exports):
    """What reports and sweeps share: they are saved whole, and exported as tables."""

    def to_json(self) -> str:
        raise NotImplementedError

    def save(self, path: PathLike) -> None:
        """Write JSON that `load` reads. The file is replaced whole or not at all."""
        write_atomically(path, self.to_json())

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))


@dataclass(frozen=True, eq=False, repr=False)
class Report(Tabular, Settles, Mapping[str, Measurement]):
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
    input_error : float or None
        How far rounding the input moved the true answer.
    condition : float or None
        To first order, a relative change of at most ε in every node and datum moves the answer by
        at most ε times this, normwise. It is computed when first read.
    verdict : str
        Whether the errors are what that allows.
    candidates : tuple of str
        The names that are not built-in methods.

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
    versions: dict[str, str] = field(default_factory=storage.library_versions)
    options: Mapping[str, object] = field(default_factory=dict)
    dtype: str = "float64"
    candidates: tuple[str, ...] = ()
    condition: OnDemand[float] = OnDemand()  # noqa: RUF009

    def __setstate__(self, state: dict[str, object]) -> None:
        vars(self).update({"options": {}} | state)  # A pickle of release 1.0 has none.

    @property
    def verdict(self) -> str:
        return verdicts.verdict(
            self.measurements, self.candidates, self.condition, self.dtype, len(self.nodes)
        )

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
        subject = (
            self.exact_nodes if isinstance(self.exact_nodes, str) else f"{len(self.nodes)} nodes"
        )
        title = f"{self.task} on {subject}"
        return terminal.report_text(
            title, self.dtype, self.measurements, self.input_error, self.verdict
        )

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
            a heat map of one method's entries. By default the companion scores if several methods
            have one, and otherwise the heat map.
        name : str, optional
            The method of the heat map.

        Returns
        -------
        matplotlib.figure.Figure
        """
        from . import plots

        def allowed() -> float | None:
            return verdicts.allowed_error(self.condition, self.dtype)

        figure = plots.report_figure(self.measurements, self.candidates, allowed, kind, name)
        return plots.deliver(figure, path)

    def to_json(self) -> str:
        return storage.dump("report", self._document())

    @classmethod
    def load(cls, path: PathLike) -> Report:
        """Read what `save` wrote, in this release or an earlier one; else raise `InputError`."""
        return storage.load(path, "report", cls._from_document)

    def _table(self) -> tuple[Sequence[str], list[list[Cell]]]:
        return COLUMNS, [list(m._cells().values()) for m in self.measurements]

    def _document(self) -> storage.Document:
        return {
            "task": self.task,
            "measurements": [
                {name: _encode(value) for name, value in m._cells().items()}
                for m in self.measurements
            ],
            "condition": _encode(self.condition),
            "input_error": _encode(self.input_error),
            "candidates": list(self.candidates),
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
        )

    def _changing(self, names: Sequence[str], **changes: object) -> Report:
        rows = (m._with(**changes) if m.name in names else m for m in self.measurements)
        return self._with(measurements=tuple(rows))


def _encode(value: Cell) -> Cell:
    return "inf" if isinstance(value, float) and math.isinf(value) else value  # JSON has no inf.


def _decode_measurement(cells: storage.Document) -> Measurement:
    present = {name: cells[name] for name in COLUMNS if cells[name] is not None}
    for name in present.keys() & {*FIGURES, "seconds"}:
        present[name] = float(present[name])
    return Measurement(**present)
