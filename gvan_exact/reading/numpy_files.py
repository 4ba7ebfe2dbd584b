"""`.npy` and `.npz`, through NumPy."""

from __future__ import annotations

import io
import math
import zipfile
from functools import partial

import numpy as np

from ..support.errors import InputError
from ..support.files import read_stream
from ..support.limits import check_limit
from .sheet import Sheet, Variables, array_sheet, text_sheet


def read_npy(content: bytes, where: str) -> Sheet | Variables:
    stream, npy = io.BytesIO(content), np.lib.format
    is_old = npy.read_magic(stream) == (1, 0)
    shape, _, dtype = (npy.read_array_header_1_0 if is_old else npy.read_array_header_2_0)(stream)
    if dtype.hasobject:
        raise InputError(f"{where} holds pickled objects, which are never loaded; save numbers")
    check_limit("file_bytes", math.prod(shape) * dtype.itemsize, f"the size of {where} in bytes")
    array = np.load(io.BytesIO(content), allow_pickle=False)
    if names := array.dtype.names:  # Those in `dtype` are garbled if the header is in UTF-8.
        return {name: partial(_sheet, array[name], f"{where}:{name}") for name in names}
    return _sheet(array, where)


def _sheet(array: np.ndarray, where: str) -> Sheet:
    if array.dtype.kind != "M" or array.ndim != 1 or not array.size:
        return array_sheet(array, where)
    is_coarse = np.can_cast(array.dtype, "M8[D]")
    texts = array.astype(np.result_type(array, "M8[D]" if is_coarse else "M8[s]")).astype(str)
    return text_sheet([[None if text == "NaT" else text] for text in texts.tolist()])


def read_npz(content: bytes, where: str) -> Variables:
    archive = zipfile.ZipFile(io.BytesIO(content))

    def load(member: str) -> Sheet:
        name = f"{where}:{member.removesuffix('.npy')}"
        with archive.open(member) as stream:
            sheet = read_npy(read_stream(stream, f"{name}, unpacked,"), name)  # type: ignore[arg-type]
        if not isinstance(sheet, Sheet):
            raise InputError(f"{name} is a record array; save its fields apart")
        return sheet

    return {name[:-4]: partial(load, name) for name in archive.namelist() if name.endswith(".npy")}
