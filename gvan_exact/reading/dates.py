"""Dates as files spell them, rewritten in ISO's form."""

from __future__ import annotations

import datetime
import re
from collections.abc import Sequence

from ..support.errors import InputError, brief
from .sheet import DateOrder

_MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july", "august"),
    *("september", "october", "november", "december"),
)
_MONTH = "|".join(f"{name}|{name[:3]}" for name in _MONTHS)
_DAY = (
    r"(?:(?P<year_first>[0-9]{4}(?P<a>[-/.])[0-9]{1,2}(?P=a)[0-9]{1,2})"
    r"|(?P<year_last>[0-9]{1,2}(?P<b>[-/.])[0-9]{1,2}(?P=b)(?:[0-9]{2}){1,2})"
    rf"|(?P<named>(?:[0-9]{{1,2}}\.?[- ](?:{_MONTH})|(?:{_MONTH})\.? [0-9]{{1,2}}),?[- ]"
    r"(?:[0-9]{2}){1,2}))"
)
_CLOCK = (
    r"(?P<hour>[0-9]{1,2})(?P<minute>:[0-9]{2})(?:(?P<second>:[0-9]{2})(?P<part>[.,][0-9]{1,30})?)?"
    r"(?: ?(?P<half>[AP]M))?(?: ?(?P<zone>Z|UTC|[+-][0-9]{2}(?::?[0-9]{2})?))?"
)
DATE = re.compile(rf"{_DAY}(?:(?:T|,? +){_CLOCK})?", re.IGNORECASE)
DURATION = re.compile(r"-?[0-9]+ days?(?:,? \+?[0-9:.]+)?")  # As pandas and Python print one.


def read_dates(
    cells: Sequence[tuple[str, str]], order: DateOrder | None, notes: list[str]
) -> list[str]:
    """ISO's form for each cell of one column, given after its place. It may add a note."""
    matches = []
    for place, cell in cells:
        if (match := DATE.fullmatch(cell)) is None:
            raise InputError(f"{place}: {brief(cell)!r} is no date, but others in its column are")
        matches.append((place, match))
    days = [(place, match["year_last"]) for place, match in matches if match["year_last"]]
    for place, day in days:  # A number past 12 is a day.
        first, second, _ = map(int, re.findall(r"[0-9]+", day))
        if order is None and max(first, second) > 12:
            order = "day-first" if first > 12 else "month-first"
            notes.append(f"{place}: to fit {day}, the dates are read {order}")
    if days and order is None:
        raise InputError(
            f"{days[0][0]}: the date {days[0][1]} may be day-first or month-first; say which with "
            "--date-order day-first or --date-order month-first"
        )
    return [_iso(match, order, place) for place, match in matches]


def _iso(match: re.Match[str], order: DateOrder | None, place: str) -> str:
    fields = re.findall(r"[0-9]+", match["year_first"] or match["year_last"] or match["named"])
    if match["year_first"]:
        year, month, day = fields
    elif match["named"]:
        day, year = fields
        month = next(k for k, name in enumerate(_MONTHS, 1) if name[:3] in match[0].lower())
    else:
        day, month, year = fields if order == "day-first" else (fields[1], fields[0], fields[2])
    if len(year) < 4:
        raise InputError(f"{place}: the date {match[0]} has no century; write years in full")
    text = f"{year}-{int(month):02}-{int(day):02}"
    if match["hour"]:
        hour = int(match["hour"])
        if match["half"] and hour <= 12:
            hour = hour % 12 + 12 * (match["half"].upper() == "PM")
        part, zone = (match["part"] or "").replace(",", "."), (match["zone"] or "").upper()
        text += f"T{hour:02}{match['minute']}{match['second'] or ''}{part}"
        text += zone.replace("UTC", "Z")
    try:
        datetime.datetime.fromisoformat(text)
    except ValueError as error:
        raise InputError(f"{place}: {match[0]} is no date: {error}") from None
    return text


def date_object(iso: str) -> datetime.date | str:
    """A `date` or a `datetime`; the text itself where those would round it."""
    if "T" not in iso:
        return datetime.date.fromisoformat(iso)
    is_finer = re.search(r"\.[0-9]{6}0*[1-9]", iso)  # `datetime` counts microseconds.
    return iso if is_finer else datetime.datetime.fromisoformat(iso)
