"""Names that a language accepts, for results and for symbols."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Container, Iterable
from dataclasses import dataclass, field

from ..output import Output

_LONGEST = 56  # MATLAB and Fortran allow 63 characters, which leaves room for suffixes.
_GREEK = re.compile(r"GREEK (SMALL|CAPITAL) LETTER (?:FINAL )?(\w+)")


@dataclass
class Identifiers:
    """Hands out names that differ from each other and from the reserved ones."""

    reserved: Container[str]
    ignores_case: bool = False
    is_ascii: bool = True
    filler: str = "_"
    taken: set[str] = field(default_factory=set)

    def take(self, wanted: str) -> str:
        name = self._legal(wanted)
        while not self._is_free(name):
            name += self.filler
        self.taken.add(self._key(name))
        return name

    def take_all(self, wanted: Iterable[str]) -> list[str]:
        """Those that can stay as they are do so, and the others make way."""
        listed = list(wanted)
        kept = [self.take(w) if self._legal(w) == w and self._is_free(w) else "" for w in listed]
        return [name or self.take(w) for name, w in zip(kept, listed)]

    def of_results(self, outputs: Iterable[Output], default: str = "") -> list[str]:
        """An empty name stands for a bare expression."""
        wanted = [output.name or default for output in outputs]
        return self.take_all(wanted) if all(wanted) else wanted

    def _key(self, name: str) -> str:
        return name.lower() if self.ignores_case else name

    def _is_free(self, name: str) -> bool:
        return self._key(name) not in self.taken and self._key(name) not in self.reserved

    def _legal(self, wanted: str) -> str:
        text = unicodedata.normalize("NFKC", wanted)
        if self.is_ascii:
            letters = unicodedata.normalize("NFD", text)
            text = "".join(spelt_out(c) for c in letters if not unicodedata.combining(c))
        text = "".join(c if self._is_letter_or_digit(c) else "_" for c in text)
        text = (text if wanted.isidentifier() else text.rstrip("_")).replace("_", self.filler)
        return (text if text[:1].isalpha() else f"x{text}")[:_LONGEST]

    def _is_letter_or_digit(self, c: str) -> bool:
        return c.isalnum() and f"x{c}".isidentifier() and (c.isascii() or not self.is_ascii)


def spelt_out(character: str) -> str:
    """A Greek letter's name, such as `alpha` or `Gamma`; any other character as it is."""
    match = _GREEK.fullmatch(unicodedata.name(character, ""))
    if match is None:
        return character
    name = match[2].lower().replace("lamda", "lambda")
    return name if match[1] == "SMALL" else name.capitalize()


def stem_of_steps(result: str) -> str:
    """A script's variables lie among the user's own, so those of a result `w` are `w_t1`, …"""
    return f"{result[: _LONGEST - 10]}_t"


def assigned(name: str, expression: str, end: str = "") -> str:
    return f"{name} = {expression}{end}" if name else expression
