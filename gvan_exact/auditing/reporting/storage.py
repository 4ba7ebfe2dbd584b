"""The JSON in which reports and sweeps are saved."""

from __future__ import annotations

import json
import math
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import numpy as np

from ...support.errors import InputError
from ...support.files import PathLike, read_file
from ..measuring.case import same_precision
from ..measuring.measurement import ENTRIES, Entry

T = TypeVar("T")

Document = dict[str, Any]

# A file of any earlier version must keep opening: add to `_MIGRATIONS` when this rises.
FORMAT_VERSION = 3


def dump(kind: str, content: Document) -> str:
    document = {"format": f"gvan-exact {kind}", "format_version": FORMAT_VERSION, **content}
    return json.dumps(document, indent=1, allow_nan=False) + "\n"


def load(path: PathLike, kind: str, build: Callable[[Document], T]) -> T:
    content = read_file(path)
    try:
        document = json.loads(content)
        found, version = document["format"], document["format_version"]
    except (ValueError, KeyError, TypeError, RecursionError):
        raise InputError(f"{path} is not a saved {kind}") from None
    if found != f"gvan-exact {kind}":
        raise InputError(f"{path} holds a {found}, not a {kind}")
    if version not in range(1, FORMAT_VERSION + 1):
        raise InputError(
            f"{path} has format version {version}, and this release reads up to "
            f"{FORMAT_VERSION}: upgrade gvan-exact"
        )
    try:
        for migrate in _MIGRATIONS[version - 1 :]:
            migrate(document)
        return build(document)
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise InputError(f"{path} is a damaged {kind}: {type(error).__name__}: {error}") from None


def _from_version_1(document: Document) -> None:
    """Version 1 had no options, float32, conventions, condition numbers or backward errors."""
    if "settings" in document:
        document["settings"] |= {"dtype": "float64", "convention": None}
    for report in document.get("points", [document]):
        report |= {"options": {}, "dtype": "float64", "candidates": [], "condition": None}
        for row in report["measurements"]:
            row |= dict.fromkeys(["backward_error", "excess", "entry_excess", "convention"])


def _from_version_2(document: Document) -> None:
    """Version 2 had one truth, and did not say where the errors are. Its figures are kept."""
    if "settings" in document:
        document["settings"] |= {"against": "doubles"}
    for report in document.get("points", [document]):
        report |= {"against": "doubles", "named": report["candidates"]}
        for row in report["measurements"]:
            row |= dict.fromkeys(ENTRIES)


_MIGRATIONS = (_from_version_1, _from_version_2)


def encode(value: object) -> object:
    """A figure or an entry as JSON holds it, which has neither infinity nor complex numbers."""
    if isinstance(value, Entry):
        fields = {name: encode(field) for name, field in vars(value).items()}
        return fields | {"index": list(value.index)}
    return repr(value) if isinstance(value, complex) or value in (math.inf, -math.inf) else value


def decode_entry(fields: Document) -> Entry:
    texts = (str(fields[name]) for name in ("found", "true"))
    found, true = (complex(text) if "j" in text else float(text) for text in texts)
    index = tuple(map(int, fields["index"]))
    return Entry(index, found, true, float(fields["error"]), float(fields["largest"]))


def describe_options(options: Mapping[str, object]) -> Document:
    """As JSON holds them: numbers and lists as they are, and anything else as its text."""

    def plain(value: object) -> object:
        if isinstance(value, np.ndarray) and value.dtype == float and np.isfinite(value).all():
            return value.tolist()
        if isinstance(value, np.ndarray | np.generic):
            value = value.tolist()
        if isinstance(value, list | tuple | range):
            return list(map(plain, value))
        is_finite = isinstance(value, float) and math.isfinite(value)
        if value is None or is_finite or isinstance(value, str | int):
            return value
        return getattr(value, "__name__", None) or repr(value)

    return {name: plain(value) for name, value in options.items()}


def encode_doubles(array: np.ndarray) -> list[Any]:
    """Python's shortest decimals, which read back to the same bits."""
    if array.ndim > 1:
        return [encode_doubles(row) for row in array]
    return [repr(value) for value in array.tolist()]


def decode_doubles(texts: list[Any], dtype: str) -> np.ndarray:
    cells = np.array(texts, str)
    kind = complex if any("j" in text for text in cells.flat) else float
    values = np.array([kind(text) for text in cells.flat]).reshape(cells.shape)
    return values.astype(same_precision(values, dtype))
