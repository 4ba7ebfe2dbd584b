"""The one reader behind every command. A file's content, not its name, decides its format."""

from __future__ import annotations

import json
import os
import re
import typing
from collections.abc import Iterable
from functools import partial

import numpy as np
from flint import fmpq

from ..arithmetic.floats import FloatBackend
from ..fields.equality import load
from ..parsing.literals import Literal
from ..parsing.objects import read_array
from ..support.errors import GvanError, InputError, ReadWarning, brief, check_choice, warn
from ..support.files import PathLike, read_file
from ..values.precision import collector_paused
from ..values.scalars import INFINITY, read_count, read_flag, to_fraction, to_sympy
from . import matlab_files, numpy_files
from .dates import date_object
from .delimited import read_text
from .json_files import is_json, read_json
from .names import pick
from .octave_text import is_octave_text, read_octave_text
from .packed import ZIP, is_workbook, unpack
from .plain_rows import plain_fractions
from .sheet import Cell, DateOrder, DecimalMark, Options, Pairs, Sheet, Variables
from .workbooks import read_workbook

_CONTROL_CHARACTERS = [chr(code) for code in (*range(9), *range(14, 26))]
_VALUES = {"yes": True, "no": False, "tab": "\t", "space": " "}
_FLAG = re.compile(
    r"--(decimal|delimiter|header|index|pairs|date-order|skip-lines|encoding) (\d+\.\.\d+|[\w-]+|,)"
)


def read(
    path: PathLike,
    *,
    read_as: typing.Literal["decimal", "double"] = "decimal",
    delimiter: str | None = None,
    decimal: DecimalMark | None = None,
    skip_lines: Iterable[int] = (),
    flatten: bool = False,
    header: bool | None = None,
    index: bool | None = None,
    pairs: Pairs | None = None,
    date_order: DateOrder | None = None,
    missing: typing.Literal["raise", "keep"] = "raise",
    encoding: str | None = None,
) -> np.ndarray:
    """The numbers in a text, CSV, JSON, `.xlsx`, `.npy`, `.npz` or `.mat` file, packed or not.

    The keywords from `delimiter` to `date_order` settle a file that has two readings. The error
    for such a file names the one that is needed.

    Parameters
    ----------
    path : str or path
        `FILE:NAME` picks a column, a variable, a field (`s.x`) or a sheet; `FILE:t,a,b` several.
    read_as : {"decimal", "double"}
        Take text as exact decimals, or as the nearest doubles.
    delimiter : str, optional
        The character between cells.
    decimal : {"point", "comma"}, optional
    skip_lines : iterable of int
        Lines to leave out, counted from 1.
    flatten : bool
        Read all numbers of a text file as one list.
    header, index : bool, optional
        Whether the first row names the columns, and whether the first column labels the rows.
    pairs : {"complex", "rows"}, optional
        What `(1, 2)` is.
    date_order : {"day-first", "month-first"}, optional
        How to read `01/02/2024`.
    missing : {"raise", "keep"}
        With "keep", an empty cell, NA or a spreadsheet's error is `None` (NaN among doubles),
        which `fit(..., missing="drop")` leaves out.
    encoding : str, optional
        That of a text file which is neither Unicode nor Windows-1252, such as "shift-jis".

    Returns
    -------
    numpy.ndarray
        Flat for one row or column. Columns headed x and y come in that order. Binary files keep
        their dtype. Text gives `Fraction`s, sympy numbers where those will not do, and `date`s or
        `datetime`s; a time finer than a microsecond stays ISO text.

    Raises
    ------
    InputError
        If the file is damaged, has two readings, or has a cell that is no number.
    LimitError
        If it is past one of the `limits`.
    OSError
        If it cannot be opened.

    Warns
    -----
    ReadWarning
        For lines, columns and variables that are left out, and for each choice that was made.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "points.csv")
    ...     _ = path.write_text("y;x\\n0,25;0,5\\n4;2\\n")
    ...     read(path, read_as="double").tolist()
    [[0.5, 0.25], [2.0, 4.0]]
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path must name a file, not {brief(path)!r}")
    check_choice("read_as", read_as, ("decimal", "double"))
    options = Options(
        delimiter,
        decimal,
        frozenset(read_count("a line to skip", line, 1) for line in skip_lines),
        bool(flatten),
        None if header is None else read_flag("header", header),
        None if index is None else read_flag("index", index),
        pairs,
        date_order,
        encoding,
        keeps_gaps=check_choice("missing", missing, ("raise", "keep")) == "keep",
        gap_option='missing="keep"',
    )
    file, name = split_name(path)
    try:
        sheet = read_content(read_file(file), file, name, options)
    except InputError as error:
        raise type(error)(_with_keywords(str(error))) from None
    for note in sheet.notes:
        warn(_with_keywords(note), ReadWarning)
    if not sheet.is_text:
        return sheet.squeezed
    if read_as == "double":
        return _nearest_doubles(sheet, str(path))
    return plain_fractions(sheet.squeezed) if sheet.is_plain else _public_values(sheet.squeezed)


def _with_keywords(message: str) -> str:
    """Messages name the command's options; this adds how `read` spells them."""
    keywords = ["flatten=True"] * ("--flatten" in message)
    for flag, word in _FLAG.findall(message):
        value = repr([int(word)] if word.isdigit() else _VALUES.get(word, word))
        value = f"range(1, {int(word[3:]) + 1})" if word.startswith("1..") else value
        keywords.append(f"{flag.replace('-', '_')}={value}")
    return f"{message} (in gv.read: {' or '.join(keywords)})" if keywords else message


def as_doubles(cells: object, name: str) -> np.ndarray:
    numbers, shape = read_array(name, cells)
    return load(FloatBackend("float64"), numbers)[0].reshape(shape)


def _nearest_doubles(sheet: Sheet, where: str) -> np.ndarray:
    if sheet.is_plain and np.isfinite(doubles := sheet.squeezed.astype(float)).all():
        return doubles + 0.0  # Python rounds a decimal correctly, and an exact zero has no sign.
    cells = sheet.with_literals().squeezed
    is_number = np.array([type(cell) is Literal for cell in cells.flat]).reshape(cells.shape)
    doubles = as_doubles(cells[is_number], where) if is_number.any() else np.zeros(0)
    has_dates = any(isinstance(cell, str) for cell in cells.flat)
    result = np.full(cells.shape, np.nan, object if has_dates else doubles.dtype)
    result[is_number] = doubles
    result[~is_number] = [np.nan if c is None else date_object(c) for c in cells[~is_number]]
    return result


@partial(np.vectorize, otypes=[object])
def _public_values(cell: Cell) -> object:
    if not isinstance(cell, Literal):
        return cell and date_object(cell)
    if isinstance(cell.value, fmpq):
        return to_fraction(cell.value)
    import sympy

    return sympy.oo if cell.value is INFINITY else to_sympy(cell.value)


def split_name(spec: PathLike) -> tuple[str, str | None]:
    """`FILE` and `NAME`. A file whose own name has a colon comes first."""
    text = os.fspath(spec)
    path, colon, name = text.rpartition(":")
    return (
        (path, name)
        if colon and not os.path.exists(text) and os.path.exists(path)
        else (text, None)
    )


def read_content(content: bytes, where: str, name: str | None, options: Options) -> Sheet:
    try:
        content = unpack(content, where)
        if not content.strip(b"\xef\xbb\xbf\xff\xfe\0"):  # At most a byte-order mark.
            raise InputError(f"{where} holds no numbers")
        if is_workbook(content):
            return read_workbook(content, where, name, options)
        if (found := _arrays_in(content, where)) is not None:
            return pick(found, where, name, options)
        text = _with_plain_lines(_decode(content, options.encoding), where, options)
        if is_octave_text(text):
            return pick(read_octave_text(text, where), where, name, options)
    except GvanError:
        raise
    except Exception as error:  # Each library fails in its own many ways on a damaged file.
        reason = brief(error, 120) or type(error).__name__
        raise InputError(f"{where} is damaged: {reason}") from None
    if is_json(text, where):
        return read_json(text, where, name, options)
    with collector_paused():
        return read_text(text, where, name, options)


def _arrays_in(content: bytes, where: str) -> Sheet | Variables | None:
    if content.startswith(b"\x93NUMPY"):
        return numpy_files.read_npy(content, where)
    if content.startswith(ZIP):
        return numpy_files.read_npz(content, where)
    if content.startswith(b"\x89HDF", 512):
        return matlab_files.read_hdf5_mat(content, where)
    is_mat = matlab_files.is_version_5(content) or matlab_files.is_version_4(content)
    return matlab_files.read_mat(content, where) if is_mat else None


def _decode(content: bytes, encoding: str | None) -> str:
    from bs4 import UnicodeDammit

    if encoding:
        return content.decode(encoding, "replace")
    # `detect_encoding` goes by four bytes of ASCII, which a table has at one end or the other.
    likely = [*map(json.detect_encoding, (content[-4:], content)), "cp1252", "latin-1"]
    return UnicodeDammit(content, user_encodings=likely).unicode_markup or ""


def _with_plain_lines(text: str, where: str, options: Options) -> str:
    """Each line ends in a line feed, and those to be skipped are empty."""
    if any(character in text for character in _CONTROL_CHARACTERS):
        raise InputError(
            f"{where} is in a form that is not read; save it as text, .npy, .npz, .mat (-v7) or "
            ".xlsx without a password. If it is text, name its encoding, as in --encoding utf-16-le"
        )
    text = text.strip("\x1a\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    if not options.skip_lines:
        return text
    lines = enumerate(text.split("\n"), 1)
    return "\n".join("" if number in options.skip_lines else line for number, line in lines)
