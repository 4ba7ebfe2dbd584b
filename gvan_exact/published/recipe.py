"""A choice of method, ESP method and node order: its name and its cost."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ..support.errors import InputError, check_choice
from .entries import CallSize, EspUse, Method
from .ordering import ORDERS
from .registry import DEFAULT_ESP, ESPS, METHODS


@dataclass(frozen=True)
class Recipe:
    """`task` is a key of `METHODS`. A method that takes no `esp=` ignores it."""

    task: str
    method: str
    esp: str = DEFAULT_ESP
    order: str = "given"

    def __post_init__(self) -> None:
        table = METHODS[self.task]
        check_choice("ESP method" if table is ESPS else "method", self.method, table)
        check_choice("ESP method", self.esp, ESPS)
        check_choice("order", self.order, ORDERS)
        if self.entry.refuses_leave_one_out_esp and ESPS[self.esp].on_subsets:
            *others, last = (name for name, sigma in ESPS.items() if not sigma.on_subsets)
            raise InputError(
                f"{self.method} needs the ESPs of the whole node set, and {self.esp} is a method "
                f"for leave-one-out ESPs; use {', '.join(others)} or {last}"
            )

    @property
    def entry(self) -> Method:
        return METHODS[self.task][self.method]

    @property
    def _entries(self) -> list[Method]:
        return [self.entry] if self.entry.esp_use is EspUse.NONE else [self.entry, ESPS[self.esp]]

    @property
    def name(self) -> str:
        plain = "/".join(entry.name for entry in self._entries)
        return plain if self.order == "given" else f"{plain}+{self.order}"

    @property
    def source(self) -> str:
        return "; ESPs by ".join(entry.source for entry in self._entries)

    @property
    def order_matters(self) -> bool:
        return all(entry.order_matters for entry in self._entries)

    @property
    def arguments(self) -> dict[str, str]:
        """The keywords that choose this recipe in its function of `gv.methods`."""
        arguments = dict(zip(("method", "esp"), (entry.name for entry in self._entries)))
        return arguments if self.order == "given" else arguments | {"order": self.order}

    def reordered(self, order: str) -> Recipe:
        return replace(self, order=order)

    def operations(self, n: int, points: int = 1, terms: int = 1) -> int:
        """The count of multiplications on n nodes, up to a constant factor."""
        return self.entry.cost(CallSize(n, points, terms, ESPS[self.esp].cost(CallSize(n))))

    @property
    def cost_exponent(self) -> int:
        """The k of O(N^k), read off the cost at N = 2^64."""
        return self.operations(1 << 64).bit_length() // 64


def recipes(task: str) -> list[Recipe]:
    """Every method of a task, in the given order, with each ESP method that is made for it."""
    found = []
    for name, entry in METHODS[task].items():
        if entry.esp_use is EspUse.NONE:
            found.append(Recipe(task, name))
            continue
        for esp, sigma in ESPS.items():
            if entry.esp_use is EspUse.LEAVE_ONE_OUT or not sigma.on_subsets:
                found.append(Recipe(task, name, esp))
    return found
