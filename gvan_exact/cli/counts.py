"""Whole numbers in arguments."""

from __future__ import annotations

from flint import fmpq

from ..parsing.literals import Literal
from ..parsing.text import parse_number
from ..reading.brackets import read_list
from ..support.errors import InputError, brief


def whole_number(text: str | Literal, what: str) -> int:
    """An integer in any spelling: `1000`, `10^3`, `0x11D`."""
    value = (parse_number(text) if isinstance(text, str) else text).value
    if not isinstance(value, fmpq) or value.q != 1:
        raise InputError(f"{what} must be a whole number, not {brief(value)}")
    return int(value.p)


def whole_numbers(text: str, what: str) -> list[int]:
    return [whole_number(cell, what) for cell in read_list(text).cells.flat]
