"""Dates and durations, as exact fractions of a unit from an origin."""

from __future__ import annotations

import datetime
import re
from typing import Any, Literal, NamedTuple, get_args

import numpy as np
from flint import fmpq

from ..support.errors import DateWarning, InputError, brief, check_choice, warn
from ..support.limits import check_limit
from ..values.doubles import EXACT_INTEGERS, Multiples
from ..values.numbers import object_array
from .foreign import is_missing, is_time, unwrapped
from .objects import listed, up_to_the_limit

Unit = Literal[
    "weeks", "days", "hours", "minutes", "seconds", "milliseconds", "microseconds", "nanoseconds"
]
Counted = np.ndarray | Multiples  # Times as numbers.

_SECONDS = {"W": 604_800, "D": 86_400, "h": 3600, "m": 60, "s": 1}
_SECONDS_IN = {code: fmpq(seconds) for code, seconds in _SECONDS.items()} | {
    code: fmpq(1, 1000**k) for k, code in enumerate(("ms", "us", "ns", "ps", "fs", "as"), 1)
}
_UNITS = dict(zip(get_args(Unit), _SECONDS_IN))
_ISO = re.compile(
    r"(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d)?)"
    r"(?:(?<=:\d\d:\d\d)[.,](\d{1,30}))? ?(Z|[+-]\d\d(?::?\d\d)?)?)?"
)
_MOST_AXES = 32
_EPOCH = datetime.datetime(1970, 1, 1)
_DATE, _ZONED_DATE, _DURATION = "a date", "a date with a time zone", "a duration"


class Time(NamedTuple):
    seconds: fmpq  # For a date, since 1970 began: in UTC if it has a zone. No leap seconds.
    kind: str


def is_iso_date(cell: object) -> bool:
    return isinstance(cell, str) and _ISO.fullmatch(cell.strip()) is not None


def holds_times(data: Any) -> bool:
    """Judged by the first item that is present, since a mixture is an error either way."""
    for _ in range(_MOST_AXES):
        kind = getattr(getattr(data, "dtype", None), "kind", "O")
        if kind not in "OU":
            return kind in "mM"
        if is_time(data) or is_iso_date(data):
            return True
        if hasattr(data, "to_numpy") or isinstance(data, np.ndarray):
            data = up_to_the_limit(np.asarray(data).flat)
        elif not isinstance(data, list | tuple):
            return False
        data = next((item for item in data if not is_missing(item)), None)
        if isinstance(data, float | int):
            return False
    return False


class TimeAxis(NamedTuple):
    start: Time
    unit: fmpq  # In seconds.

    def read(self, name: str, given: object, times: np.ndarray | None = None) -> Counted:
        """`times` are the same data, if they have been read."""
        ticks, start = _as_ticks(name, given), self.start
        if ticks is not None and (counted := self._in_bulk(ticks)) is not None:
            return counted
        times = _read_times(name, given) if times is None else times
        for kind in {time.kind for time in times.flat if time} - {start.kind}:
            raise InputError(f"{kind} cannot be compared with {start.kind}")
        each = (t and (t.seconds - start.seconds) / self.unit for t in times.flat)
        return object_array(each).reshape(times.shape)

    def _in_bulk(self, ticks: np.ndarray) -> Counted | None:
        """Without an object for each, if they are whole numbers of a step that doubles can hold."""
        tick, kind = _tick_of(ticks)
        zero, counts = self.start.seconds / tick, ticks.view(np.int64)
        if not ticks.size or np.isnat(ticks).any() or kind != self.start.kind or zero.q != 1:
            return None
        ends = [int(end) - int(zero) for end in (counts.min(), counts.max())]
        if max(map(abs, [*ends, int(zero)])) >= 2**63:
            return None
        counts = counts - int(zero)
        common = int(np.gcd.reduce(counts, axis=None)) or 1
        counts, step = counts // common, common * tick / self.unit
        if max(*map(abs, ends), common) // common * int(step.p) > EXACT_INTEGERS:
            return None
        if step.q == 1:
            return np.asarray(counts * int(step))
        return Multiples(counts, step) if ticks.ndim == 1 else None

    def points(self, given: object) -> Counted | None:
        return None if given is None else self.read("the points", listed(given))


def on_a_time_axis(
    origin: object, unit: object, nodes: object, *points: object, matters: str = "origin and unit"
) -> list[Any]:
    """The nodes and any points as numbers, if they are times."""
    return read_time_axis(origin, unit, nodes, *points, matters=matters)[1]


def read_time_axis(
    origin: object, unit: object, nodes: object, *points: object, matters: str = "origin and unit"
) -> tuple[TimeAxis | None, list[Any]]:
    """The axis, if the nodes are times, and the nodes and points on it. Gaps become `None`.

    `matters` names what the answer depends on. If one of those is left to its default, a
    `DateWarning` states it.
    """
    if origin is unit is None and type(nodes) is np.ndarray and nodes.dtype.kind in "fci":
        return None, [nodes, *points]  # The tests below take a tenth of a small call.
    nodes, origin, unit = listed(nodes), _as_scalar(origin), _as_scalar(unit)
    if not holds_times(nodes):
        if origin is not None or unit is not None:
            raise InputError("origin= and unit= go with nodes that are dates or durations")
        return None, [nodes, *points]
    ticks = _as_ticks("nodes", nodes)
    if ticks is not None and ticks.size and not np.isnat(ticks).any():
        times, first = None, int(ticks.argmin())
        start: Time | None = _from_numpy(ticks.flat[first])
    else:
        times = _read_times("nodes", nodes)
        present = [(time, k) for k, time in enumerate(times.flat) if time is not None]
        start, first = min(present, key=lambda pair: pair[0].seconds, default=(None, 0))
    if start is None:
        raise InputError("nodes holds only missing values")
    if origin is not None:
        if (start := _read_time("origin", origin)) is None:
            raise InputError("origin is missing")
    elif start.kind == _DURATION:
        start = Time(fmpq(0), _DURATION)
    axis = TimeAxis(start, _read_unit(unit))
    numbers = [axis.read("nodes", nodes, times), *map(axis.points, points)]
    unstated = ["in days (choose with unit=)"] * (unit is None and "unit" in matters)
    if origin is None and start.kind != _DURATION and "origin" in matters:
        unstated.append(f"from {brief(_cell_at(nodes, first))} (choose with origin=)")
    if unstated:
        warn(f"time is counted {' '.join(unstated)}", DateWarning)
    return axis, numbers


def _as_scalar(data: object) -> object:
    """xarray gives one date as an array without axes."""
    data = unwrapped(data)
    return data[()] if isinstance(data, np.ndarray) else data


def _read_times(name: str, data: object) -> np.ndarray:
    """An array of `Time` and `None`."""
    ticks = _as_ticks(name, data)
    if ticks is None:
        cells = _cells(data)
        return object_array(_read_time(name, cell) for cell in cells.flat).reshape(cells.shape)
    tick, kind = _tick_of(ticks)
    pairs = zip(ticks.astype(np.int64).ravel().tolist(), np.isnat(ticks).ravel().tolist())
    times = (None if is_gap else Time(count * tick, kind) for count, is_gap in pairs)
    return object_array(times).reshape(ticks.shape)


def _tick_of(ticks: np.ndarray) -> Time:
    return _from_numpy(np.ones(1, np.int64).view(ticks.dtype)[0])


def _as_ticks(name: str, data: object) -> np.ndarray | None:
    """NumPy's array, if the data are one in a unit of fixed length. It is read without objects."""
    if isinstance(data, np.ndarray):
        check_limit("result_bytes", data.nbytes, f"the size of {name} in bytes")
    dtype = getattr(data, "dtype", None)
    if not isinstance(dtype, np.dtype) or dtype.kind not in "mM" or np.ma.isMaskedArray(data):
        return None
    is_plain = dtype.isnative and np.datetime_data(dtype)[0] in _SECONDS_IN
    return np.asarray(data) if is_plain else None


def _cell_at(data: object, position: int) -> object:
    if type(data) is np.ndarray:
        return data.flat[position]
    return (
        data.iloc[position]
        if getattr(data, "ndim", 0) == 1 and hasattr(data, "iloc")
        else _cells(data).flat[position]
    )


def _cells(data: Any) -> np.ndarray:
    data = unwrapped(data)
    if isinstance(data, np.ndarray) and data.dtype.kind in "mM":  # As objects they may be rounded.
        return object_array(data.flat).reshape(data.shape)
    if isinstance(data, list | tuple):
        items = list(map(_cells, data))
        if len({item.shape for item in items}) != 1:
            raise InputError("the dates are empty or ragged")
        return np.stack(items)
    if isinstance(data, np.ndarray) or (hasattr(data, "to_numpy") and not is_time(data)):
        return (
            np.ma.filled(data.astype(object), np.nan)
            if isinstance(data, np.ndarray)
            else np.asarray(data.astype(object))
        )
    return object_array([data]).reshape(())


def _read_time(name: str, cell: Any) -> Time | None:
    if is_missing(cell):
        return None
    if hasattr(cell, "to_numpy") and is_time(cell):  # pandas keeps nanoseconds, and gives UTC.
        time = _from_numpy(cell.to_numpy())
        return time._replace(kind=_ZONED_DATE) if getattr(cell, "tzinfo", None) else time
    if isinstance(cell, np.datetime64 | np.timedelta64):
        return _from_numpy(cell)
    if isinstance(cell, datetime.timedelta):
        return Time(fmpq(cell // datetime.timedelta(microseconds=1), 10**6), _DURATION)
    if isinstance(cell, datetime.date):
        return _from_date(cell)
    if isinstance(cell, str) and (match := _ISO.fullmatch(cell.strip())):
        day, clock, fraction, zone = match.groups("")
        try:
            whole = _from_date(datetime.datetime.fromisoformat(f"{day}T{clock or '00:00'}{zone}"))
        except ValueError as error:
            raise InputError(f"{name}: {cell!r} is no date: {error}") from None
        return whole._replace(seconds=whole.seconds + fmpq(int(fraction or 0), 10 ** len(fraction)))
    raise InputError(f"{name}: {brief(cell)} is no date or duration, but the nodes are")


def _from_numpy(cell: Any) -> Time:
    is_date = isinstance(cell, np.datetime64)
    code, step = np.datetime_data(cell.dtype)
    if code not in _SECONDS_IN:
        if not is_date:
            raise InputError(f"the duration {cell} has no fixed length; give it in days")
        return _from_numpy(cell.astype("datetime64[D]"))  # A year or a month, from its first day.
    return Time(
        int(cell.astype(np.int64)) * step * _SECONDS_IN[code], _DATE if is_date else _DURATION
    )


def _from_date(date: datetime.date) -> Time:
    if not isinstance(date, datetime.datetime):
        date = datetime.datetime.combine(date, datetime.time())
    offset = date.utcoffset()
    elapsed = date.replace(tzinfo=None) - _EPOCH - (offset or datetime.timedelta())
    seconds = fmpq(elapsed // datetime.timedelta(microseconds=1), 10**6)
    return Time(seconds, _DATE if offset is None else _ZONED_DATE)


def _read_unit(unit: object) -> fmpq:
    if is_time(unit):
        length = _read_time("unit", unit)
        if length is None or length.kind != _DURATION or length.seconds <= 0:
            raise InputError(f"unit must be a name or a positive duration, not {brief(unit)}")
        return length.seconds
    if isinstance(unit, str) and unit in _SECONDS_IN:
        return _SECONDS_IN[unit]
    name = "days" if unit is None else f"{unit}s" if f"{unit}s" in _UNITS else unit
    return _SECONDS_IN[_UNITS[check_choice("unit", name, _UNITS)]]
