"""The arguments of a sweep or a search, where the nodes differ from one audit to the next."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from ...parsing.objects import read_vector
from ...support.errors import InputError
from ...values.scalars import read_count
from .case import Options
from .posing import read_options
from .task import AuditTask

OptionsOrFunction = Options | Callable[[np.ndarray], Options] | None


@dataclass(frozen=True)
class DeferredOptions:
    task: AuditTask
    options: OptionsOrFunction
    basis: object
    multiplicities: object

    def at(self, nodes: np.ndarray) -> Options:
        given = self.options(nodes) if callable(self.options) else self.options
        options = read_options(
            self.task, given, basis=self.basis, multiplicities=self.multiplicities
        )
        if getattr(options.get("basis"), "variables", None):
            raise InputError("sweep and stress take a basis in one variable; use gv.audit")
        return {**self.task.usual_options(nodes), **options}


def read_sizes(sizes: Iterable[int]) -> list[int]:
    values = read_vector("sizes", sizes).values
    whole = (int(n.p) if getattr(n, "q", 0) == 1 else n for n in values)
    return sorted({read_count("a size", n, 1) for n in whole})
