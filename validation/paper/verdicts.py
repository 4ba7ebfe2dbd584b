"""The four verdicts, and the rules that lead from measurements to them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum


class Verdict(StrEnum):
    HOLDS = "holds"
    CONDITIONAL = "holds with conditions"
    UNREPRODUCIBLE = "cannot be reproduced from the text"
    FAILS = "does not hold"


@dataclass(frozen=True)
class Claim:
    """`test` says when a case passes; `cases` says which did."""

    statement: str
    printed: str
    ours: str
    rule: str
    test: str
    cases: Mapping[str, bool]
    verdict: Verdict
    required: bool = False


RULES = {
    "strict": "holds if every case passes; otherwise does not hold.",
    "range": "holds if every case passes, does not hold if none does, and otherwise holds with "
    "conditions.",
    "reading": "for a figure whose setting the text leaves open. Holds if it comes out under "
    "every reading of the text that is tried, does not hold if it comes out under no setting "
    "tried, and otherwise cannot be reproduced from the text.",
}


def strict(cases: Iterable[bool]) -> Verdict:
    return Verdict.HOLDS if over_range(cases) is Verdict.HOLDS else Verdict.FAILS


def over_range(cases: Iterable[bool]) -> Verdict:
    passed = list(cases)
    if not passed:
        raise ValueError("a verdict needs at least one case")
    if all(passed):
        return Verdict.HOLDS
    return Verdict.CONDITIONAL if any(passed) else Verdict.FAILS


def by_reading(in_text: Iterable[bool], beyond_text: Iterable[bool] = ()) -> Verdict:
    verdict = over_range(in_text)
    if verdict is Verdict.CONDITIONAL or (verdict is Verdict.FAILS and any(beyond_text)):
        return Verdict.UNREPRODUCIBLE
    return verdict


def weakest(verdicts: Iterable[Verdict]) -> Verdict:
    return max(verdicts, key=list(Verdict).index)


def within(ours: float, printed: float, factor: float) -> bool:
    return bool(printed / factor <= ours <= printed * factor)


def strict_claim(
    statement: str,
    *,
    printed: str,
    ours: str,
    test: str,
    cases: Mapping[str, bool],
    required: bool = False,
) -> Claim:
    return Claim(statement, printed, ours, "strict", test, cases, strict(cases.values()), required)


def range_claim(
    statement: str, *, printed: str, ours: str, test: str, cases: Mapping[str, bool]
) -> Claim:
    return Claim(statement, printed, ours, "range", test, cases, over_range(cases.values()))
