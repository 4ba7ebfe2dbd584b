"""MATLAB's `.mat` in v4, v5/v7 and v7.3. A struct's fields are the variables `s.x`."""

from __future__ import annotations

import io
import math
import struct
import zlib
from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ..support.errors import InputError, import_extra
from ..support.limits import check_limit, limit
from ..support.quiet import ignoring
from .sheet import Sheet, Variables, array_sheet

if TYPE_CHECKING:
    from h5py import HLObject

CLASSES = {"double": np.float64, "single": np.float32} | {
    f"{sign}int{bits}": getattr(np, f"{sign}int{bits}")
    for sign in ("", "u")
    for bits in (8, 16, 32, 64)
}
_MATRIX, _COMPRESSED, _NUMBER_TYPES = 14, 15, {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}
_CONTAINER_CLASSES = {1, 2, 3, 16, 17}  # Cell, struct, object, function handle, opaque.
_OPAQUE = 17  # A string, a table or a datetime.
_FILE_HEADER = 128  # Bytes.


def is_version_5(content: bytes) -> bool:
    return content[124:128] in (b"\x00\x01IM", b"\x01\x00MI")


def is_version_4(content: bytes) -> bool:
    """It has no signature, but begins with a type, rows, columns, a flag and a name's length."""
    for order, machine in (("<", 0), (">", 1)) if len(content) > 20 else ():
        kind, _, _, is_complex, length = struct.unpack_from(f"{order}5I", content)
        if kind // 100 == 10 * machine and is_complex < 2 and 1 < length < 256:
            return True
    return False


def read_mat(content: bytes, where: str) -> Variables:
    scipy_io = import_extra("scipy.io", "mat")

    def load(part: bytes, name: str, shape: tuple[int, ...]) -> np.ndarray:
        check_size(shape, f"{where}:{name}")
        if is_version_5(part):
            _check_elements(part, f"{where}:{name}")
        return scipy_io.loadmat(io.BytesIO(part), variable_names=[name])[name]

    def sheet(part: bytes, name: str, shape: tuple[int, ...], kind: str) -> Sheet:
        array = load(part, name, shape)
        # MATLAB stores whole doubles as small integers. scipy's `mat_dtype` undoes that, but drops
        # imaginary parts.
        is_whole = array.dtype.kind in "iu"
        return array_sheet(array.astype(CLASSES[kind]) if is_whole else array, f"{where}:{name}")

    # One string or table makes scipy fail to list a whole file, so each variable is listed alone.
    parts = [content]
    if is_version_5(content):
        pieces = scipy_io.matlab.varmats_from_mat(io.BytesIO(content))
        parts = [piece.getvalue() for name, piece in pieces if name]
    variables = {}
    for part in parts:
        try:
            listed = scipy_io.whosmat(io.BytesIO(part))
        except TypeError:  # Such an object has no shape.
            continue
        for name, shape, kind in listed:
            if kind in CLASSES:
                variables[name] = partial(sheet, part, name, shape, kind)
            elif kind == "struct" and shape == (1, 1):
                try:
                    stored = load(part, name, shape)
                    with ignoring(np.exceptions.ComplexWarning):
                        typed = scipy_io.loadmat(io.BytesIO(part), mat_dtype=True)[name]
                    for path, array in _numeric_fields(name, stored, typed):
                        variables[path] = partial(array_sheet, array, f"{where}:{path}")
                except Exception as error:  # It must not keep the other variables from being read.
                    variables[f"{name}.*"] = partial(_fail, error)
    return variables


def _fail(error: Exception) -> Sheet:
    raise error


def _numeric_fields(
    path: str, stored: np.ndarray, typed: np.ndarray
) -> Iterator[tuple[str, np.ndarray]]:
    """`stored` has the imaginary parts, and `typed` has MATLAB's classes."""
    if type(stored) is not np.ndarray:
        return
    if typed.dtype.kind in "iufc":
        yield path, stored if stored.dtype.kind == "c" else typed
    elif stored.dtype.names and stored.size == 1:
        for name in stored.dtype.names:
            yield from _numeric_fields(f"{path}.{name}", stored[name].item(), typed[name].item())


def _check_elements(part: bytes, where: str) -> None:
    """scipy trusts an element's type and size, so a damaged one would crash the process."""
    order = "<" if part[126:128] == b"IM" else ">"
    kind, data = next(_elements(memoryview(part)[_FILE_HEADER:], order))
    if kind == _COMPRESSED:
        unpacked = zlib.decompressobj().decompress(data, int(min(4 * limit("file_bytes"), 2**62)))
        _, data = next(_elements(memoryview(unpacked), order))
    pending = [(data, 0)]
    while pending:
        data, depth = pending.pop()
        check_limit("nesting", depth, f"the nesting of {where}")
        elements = list(_elements(data, order))
        flags = struct.unpack_from(f"{order}I", elements[0][1])[0]
        is_container = flags & 0xFF in _CONTAINER_CLASSES
        if flags & 0xFF != _OPAQUE:
            shape = np.frombuffer(elements[1][1], f"{order}i4").tolist()
            check_size(shape if is_container else (), where)
        if not is_container and len(elements) < (5 if flags & 0x800 else 4):
            raise ValueError(f"{where} lacks its numbers")  # After flags, dimensions and name.
        for kind, inside in elements:
            if kind == _MATRIX and is_container:
                pending += [(inside, depth + 1)] if len(inside) else []
            elif kind not in _NUMBER_TYPES:
                raise ValueError(f"{where} has an element of the unknown type {kind}")


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    """The type and the bytes of each. Up to four bytes may be packed into the tag."""
    position = 0
    while position + 8 <= len(data):
        kind, size = struct.unpack_from(f"{order}II", data, position)
        if kind >> 16:
            yield kind & 0xFFFF, data[position + 4 : position + 4 + (kind >> 16)]
            position += 8
        else:
            yield kind, data[position + 8 : position + 8 + size]
            position += 8 + (size + 7) // 8 * 8


def read_hdf5_mat(content: bytes, where: str) -> Variables:
    h5py = import_extra("h5py", "hdf5")

    def load(name: str) -> Sheet:
        with h5py.File(io.BytesIO(content), "r") as file:
            dataset = file[name]
            if dataset.external or dataset.is_virtual:
                raise InputError(f"{where}:{name} keeps its numbers in another file")
            check_size(dataset.shape, f"{where}:{name}")
            array = np.asarray([] if dataset.attrs.get("MATLAB_empty") else dataset)
        if array.dtype.names == ("real", "imag"):
            array = complex_array(array["real"], array["imag"])
        return array_sheet(array.T, f"{where}:{name}")  # HDF5 is row-major, MATLAB column-major.

    def add_if_numeric(path: str, item: HLObject) -> None:
        # An array of structs holds references, to arrays in the group #refs#.
        is_array = isinstance(item, h5py.Dataset) and item.dtype.kind != "O" and path[0] != "#"
        is_variable = "/" not in path or _matlab_class(item.parent) == "struct"
        if is_array and is_variable and _matlab_class(item) in CLASSES:
            variables[path.replace("/", ".")] = partial(load, path)

    variables: dict[str, partial[Sheet]] = {}
    with h5py.File(io.BytesIO(content), "r") as file:
        file.visititems(add_if_numeric)  # It follows no link out of the file.
    return variables


def _matlab_class(item: HLObject) -> str:
    return np.bytes_(item.attrs.get("MATLAB_class", "double")).decode()


def complex_array(real: np.ndarray, imag: np.ndarray) -> np.ndarray:
    array = real.astype(np.result_type(real, np.complex64))
    array.imag = imag
    return array


def check_size(shape: Sequence[int], where: str) -> None:
    size = 8 * math.prod(map(int, shape))
    check_limit("file_bytes", size, f"the unpacked size of {where} in bytes")
