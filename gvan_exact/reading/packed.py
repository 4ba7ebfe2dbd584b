"""Compressed files. What they unpack to is held to the limit on a file's size."""

from __future__ import annotations

import importlib
import io
import re
from zipfile import ZipFile

from ..support.errors import InputError, brief
from ..support.files import read_stream

ZIP = b"PK\x03\x04"
_MODULES = {rb"\x1f\x8b": "gzip", rb"BZh[1-9]1AY&SY": "bz2", rb"\xfd7zXZ\x00": "lzma"}


def unpack(content: bytes, where: str) -> bytes:
    """The inside of a gzip, bzip2 or xz file, or of a zip file of one text. Else `content`."""
    for magic, module in _MODULES.items():
        if re.match(magic, content):
            with importlib.import_module(module).open(io.BytesIO(content)) as stream:
                return read_stream(stream, f"{where}, unpacked,")
    if not content.startswith(ZIP):
        return content
    archive = ZipFile(io.BytesIO(content))
    names = [name for name in archive.namelist() if not re.search(r"/$|^__MACOSX/", name)]
    if is_workbook(content) or any(name.endswith(".npy") for name in names):
        return content
    if len(names) != 1:
        raise InputError(
            f"{where} is a zip file of {len(names)} files ({brief(', '.join(names), 100)}); unpack "
            "one or, if it is a spreadsheet, save it as .xlsx"
        )
    with archive.open(names[0]) as stream:
        return read_stream(stream, f"{where}, unpacked,")  # type: ignore[arg-type]


def is_workbook(content: bytes) -> bool:
    return content[:4] == ZIP and "xl/workbook.xml" in ZipFile(io.BytesIO(content)).namelist()
