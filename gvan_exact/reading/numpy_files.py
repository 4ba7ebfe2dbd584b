"""`.npy` and `.npz`. A header's claims are checked before anything is allocated."""

from __future__ import annotations

import io
import math
import zipfile
from functools import partial

import numpy as np

from ..support.errors import InputError
from ..support.limits import check_limit
from .sheet import Sheet, Variables, array_sheet, text_sheet


def read_npy(content: bytes, where: str) -> Sheet | Variables:
    stream = io.BytesIO(content)
    is_old = np.lib.format.read_magic(stream) == (1, 0)
    read_header = (
        np.lib.format.read_array_header_1_0 if is_old else np.lib.format.read_array_header_2_0
    )
    shape, _, dtype = read_header(stream)
    if dtype.hasobject:
        raise InputError(f"{where} holds pickled objects, which are never loaded; save numbers")
    claimed, present = math.prod(shape) * dtype.itemsize, len(content) - stream.tell()
    check_limit("file_bytes", claimed, f"the size in bytes that the header of {where} claims")
    if claimed > present:
        raise InputError(f"{where} is cut short: {present:,} of {claimed:,} bytes of numbers")
    array = np.load(io.BytesIO(content), allow_pickle=False)
    if names := array.dtype.names:  # Those in `dtype` are garbled if the header is in UTF-8.
        return {name: partial(_sheet, array[name], f"{where}:{name}") for name in names}
    return _sheet(array, where)


def _sheet(array: np.ndarray, where: str) -> Sheet:
    if array.dtype.kind != "M" or array.ndim != 1 or not array.size:
        return array_sheet(array, where)
    is_coarse = np.datetime_data(array.dtype)[0] in ("Y", "M", "W", "D")
    texts = np.datetime_as_string(
        array.astype(np.result_type(array, "M8[D]" if is_coarse else "M8[s]"))
    )
    return text_sheet([[None if text == "NaT" else text] for text in texts.tolist()])


def read_npz(content: bytes, where: str) -> Variables:
    archive = zipfile.ZipFile(io.BytesIO(content))
    members = [member for member in archive.infolist() if member.filename.endswith(".npy")]

    def load(member: zipfile.ZipInfo) -> Sheet:
        name = f"{where}:{member.filename[:-4]}"
        check_limit("file_bytes", member.file_size, f"the unpacked size of {name} in bytes")
        with archive.open(member) as stream:
            sheet = read_npy(stream.read(member.file_size), name)
        if not isinstance(sheet, Sheet):
            raise InputError(f"{name} is a record array; save its fields apart")
        return sheet

    return {member.filename[:-4]: partial(load, member) for member in members}
