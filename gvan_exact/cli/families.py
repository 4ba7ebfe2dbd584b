"""Node families as arguments: `chebyshev:9`, `radau:3:0:1:left`, `zeros:5:jacobi:1:2`."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Sequence

import numpy as np

from .. import bases, nodes
from ..reading.reader import as_doubles
from ..support.errors import InputError, check_choice
from ..systems.basis import Basis
from ..values.family import Family
from .counts import whole_number

MakeFamily = Callable[..., Family | np.ndarray]

BASES: dict[str, Callable[..., Basis]] = {
    name.replace("_", "-"): getattr(bases, name) for name in bases.__all__
}
_ZEROS_USAGE = "write this family as zeros:N:BASIS, as in zeros:5:hermite or zeros:5:jacobi:1:2:A:B"
_ROOTS_USAGE = "give the polynomial, as in polynomial-roots:x^3-2 or polynomial-roots:-2,0,0,1"


def basis_name(text: str) -> str:
    return check_choice("basis", text.strip().lower().replace("_", "-"), BASES)


def basis_parameters(name: str, with_optional: bool = False) -> list[str]:
    found = [
        p for p in inspect.signature(BASES[name]).parameters.values() if p.kind < p.KEYWORD_ONLY
    ]
    return [p.name for p in found if with_optional or p.default is p.empty]


def zeros(n: int, words: Sequence[str] = ()) -> Family:
    """`nodes.zeros` with the size first, like the other families. `words` ends in any interval."""
    if not words:
        raise InputError(_ZEROS_USAGE)
    name = basis_name(words[0])
    count = len(basis_parameters(name, with_optional=len(words) % 2 == 0))
    parameters, ends = words[1 : 1 + count], words[1 + count :]
    if len(parameters) < count or len(ends) not in (0, 2):
        raise InputError(_ZEROS_USAGE)
    return nodes.zeros(BASES[name](*parameters), n, *ends)


FAMILIES: dict[str, MakeFamily] = {
    "roots": nodes.roots_of_unity,
    "perturbed": nodes.perturbed_roots,
    **{name.replace("_", "-"): getattr(nodes, name) for name in nodes.__all__},
    "zeros": zeros,
}


def family_function(text: str) -> MakeFamily:
    name = text.strip().lower().replace("_", "-")
    return FAMILIES[check_choice("node family", name, FAMILIES)]


def read_family(text: str) -> Family | np.ndarray:
    name, *words = text.split(":")
    family = family_function(name)
    if family is nodes.polynomial_roots:
        polynomial = ":".join(words)
        if not polynomial:
            raise InputError(_ROOTS_USAGE)
        return family(polynomial.strip("[] ").split(",") if "," in polynomial else polynomial)
    if family is zeros and not (words and words[0].strip()[:1].isdigit()):
        raise InputError(_ZEROS_USAGE)
    if not words or not words[0]:
        raise InputError(f"say how many nodes, as in {name}:20")
    return family(
        whole_number(words[0], "the number of nodes"), **family_parameters(family, words[1:])
    )


def family_parameters(family: MakeFamily, words: list[str]) -> dict[str, object]:
    """What follows the size, in the order of the function's parameters."""
    if family is zeros:
        return {"words": tuple(words)}
    if family is nodes.polynomial_roots:
        raise InputError("polynomial-roots has no size to vary: its polynomial fixes that")
    _, *names = inspect.signature(family).parameters
    usage = ":".join(("N", *names))
    if "end" in names and len(words) == 1 and words[0] in ("left", "right"):
        return {"end": words[0]}
    if len(words) > len(names):
        raise InputError(f"too many parameters: this family takes {usage}")
    if {"left", "right"} & set(words[:2]):  # They would be read as symbols.
        raise InputError(f"this family takes {usage}")
    return {name: _parameter(name, word) for name, word in zip(names, words)}


def _parameter(name: str, word: str) -> object:
    if name in ("shift", "magnitude"):
        return as_doubles(word, name).item()
    return whole_number(word, name) if name == "seed" else word
