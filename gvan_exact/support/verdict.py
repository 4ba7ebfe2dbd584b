"""The outcome of a test that may fail to decide."""

from __future__ import annotations

import enum
from typing import NoReturn


class Verdict(enum.Enum):
    YES = enum.auto()
    NO = enum.auto()
    UNKNOWN = enum.auto()

    @classmethod
    def of(cls, proved: bool) -> Verdict:
        return cls.YES if proved else cls.NO

    def __bool__(self) -> NoReturn:
        raise TypeError("a Verdict may be UNKNOWN, so it has no truth value: compare it with `is`")
