"""The one reader behind every command. A file's content, not its name, decides its format."""

from __future__ import annotations

import os
import re
import typing
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress

import numpy as np
from flint import fmpq

from ..arithmetic.floats import FloatBackend
from ..fields.equality import load
from ..parsing.literals import Literal
from ..parsing.objects import read_array
from ..support.errors import GvanError, InputError, ReadWarning, brief, check_choice, warn
from ..support.files import PathLike, read_file
from ..values.numbers import object_array
from ..values.scalars import INFINITY, read_count, read_flag, to_fraction, to_sympy
from . import matlab_files, numpy_files
from .dates import date_object
from .delimited import read_text
from .dialect import decode
from .json_files import is_json, read_json
from .names import pick
from .octave_text import is_octave_text, read_octave_text
from .packed import ZIP, is_workbook, unpack
from .plain_rows import as_fractions
from .sheet import RATIO, Cell, DateOrder, DecimalMark, Options, Pairs, Sheet, Variables
from .workbooks import read_workbook

_HDF5 = b"\x89HDF\r\n\x1a\n"
_NOT_READ = {
    (b"Octave-1-", _HDF5): "save it with -v7 or as text",
    (b"\xd0\xcf\x11\xe0",): "save it as .xlsx, without a password, or as CSV",
    (b"\x28\xb5\x2f\xfd", b"7z\xbc\xaf"): "unpack it, or pack it with gzip, bzip2, xz or zip",
    (b"PAR1", b"ARROW1"): "save it as CSV or .npy",
}
_VALUES = {"yes": True, "no": False, "tab": "\t", "space": " "}
_FLAG = re.compile(r"--(decimal|delimiter|header|index|pairs|date-order|skip-lines) ([\w-]+|,)")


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
        keeps_gaps=check_choice("missing", missing, ("raise", "keep")) == "keep",
        gap_option='missing="keep"',
    )
    try:
        sheet = read_sheet(path, options)
    except InputError as error:
        raise type(error)(_with_keywords(str(error))) from None
    for note in sheet.notes:
        warn(_with_keywords(note), ReadWarning)
    if not sheet.is_text:
        return sheet.squeezed
    if read_as == "double":
        return _nearest_doubles(sheet, str(path))
    cells = sheet.squeezed
    if cells.dtype == RATIO:
        return as_fractions(cells)
    return object_array(map(_public_value, cells.flat)).reshape(cells.shape)


def _with_keywords(message: str) -> str:
    """Messages name the command's options; this adds how `read` spells them."""
    keywords = ["flatten=True"] * ("--flatten" in message)
    for flag, word in _FLAG.findall(message):
        value = [int(word)] if word.isdigit() else _VALUES.get(word, word)
        keywords.append(f"{flag.replace('-', '_')}={value!r}")
    return f"{message} (in gv.read: {' or '.join(keywords)})" if keywords else message


def as_doubles(cells: object, name: str) -> np.ndarray:
    numbers, shape = read_array(name, cells)
    return load(FloatBackend("float64"), numbers)[0].reshape(shape)


def _nearest_doubles(sheet: Sheet, where: str) -> np.ndarray:
    if sheet.cells.dtype == RATIO:
        with suppress(OverflowError):  # Python rounds a quotient of integers correctly.
            return (sheet.squeezed["p"] / sheet.squeezed["q"]).astype(float)
    cells = sheet.with_literals().squeezed
    is_number = np.array([type(cell) is Literal for cell in cells.flat]).reshape(cells.shape)
    if is_number.all():
        return as_doubles(cells, where)
    doubles = as_doubles(cells[is_number], where) if is_number.any() else np.zeros(0)
    has_dates = any(isinstance(cell, str) for cell in cells.flat)
    result = np.full(cells.shape, np.nan, object if has_dates else doubles.dtype)
    result[is_number] = doubles
    result[~is_number] = [np.nan if c is None else date_object(c) for c in cells[~is_number]]
    return result


def _public_value(cell: Cell) -> object:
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


def read_sheet(spec: PathLike, options: Options) -> Sheet:
    path, name = split_name(spec)
    return read_content(read_file(path), path, name, options)


def read_content(content: bytes, where: str, name: str | None, options: Options) -> Sheet:
    with _damage_reported(where):
        content = unpack(content, where)
        for signatures, remedy in _NOT_READ.items():
            if content.startswith(signatures):
                raise InputError(f"{where} is in a form that is not read; {remedy}")
        if content.startswith(ZIP) and is_workbook(content):
            return read_workbook(content, where, name, options)
        if (reader := _binary_reader(content)) is not None:
            return pick(reader(content, where), where, name, options)
        text = decode(content, where)
        if is_octave_text(text):
            return pick(read_octave_text(text, where), where, name, options)
    if is_json(text, where):
        return read_json(text, where, name, options)
    return read_text(text, where, name, options)


def _binary_reader(content: bytes) -> Callable[[bytes, str], Sheet | Variables] | None:
    if content.startswith(b"\x93NUMPY"):
        return numpy_files.read_npy
    if content.startswith(ZIP):
        return numpy_files.read_npz
    if content[512:520] == _HDF5:
        return matlab_files.read_hdf5_mat
    is_mat = matlab_files.is_version_5(content) or matlab_files.is_version_4(content)
    return matlab_files.read_mat if is_mat else None


@contextmanager
def _damage_reported(where: str) -> Iterator[None]:
    """Each library fails in its own many ways on a damaged file."""
    try:
        yield
    except GvanError:
        raise
    except Exception as error:
        raise InputError(
            f"{where} is damaged: {brief(error, 120) or type(error).__name__}"
        ) from None
