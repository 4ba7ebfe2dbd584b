"""What an entry of the page must say."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

# An entry's code may use these names. A snippet gets the imports that it needs.
IMPORTS = {
    "Fraction": "from fractions import Fraction",
    "math": "import math",
    "mpmath": "import mpmath",
    "np": "import numpy as np",
    "scipy": "import scipy",
    "sympy": "import sympy",
    "quadrature": "from sympy.integrals import quadrature",
}


@dataclass(frozen=True)
class Input:
    """Inputs of growing size. `code` makes one from `n`, without this package."""

    label: str  # For the table.
    words: str
    code: str
    sizes: Sequence[int]


@dataclass(frozen=True)
class Witness:
    """One number of the `result`, and code that finds its `true` value by other means."""

    words: str
    found: str
    true: str


@dataclass(frozen=True)
class Routine:
    """The audit and the snippet on the page run the same code: an input's, and then `call`."""

    name: str  # As it is imported.
    call: str
    question: Callable[[SimpleNamespace], dict[str, Any]]  # From the variables to `gv.audit`'s.
    hard: Input
    easy: Input | None = None  # One that shows what it is good for.
    witness: Witness | None = None  # Needed if it goes wrong.
    quote: str | None = None  # The warning in its docstring, word for word.
    remark: str = ""
    by_entry: bool = False  # Judge the worst entry, and not the norm.
