"""Cells that stand where a number is missing."""

from __future__ import annotations

import re

from ..support.errors import InputError, brief
from ..values.scalars import NotFiniteError
from .sheet import Options

# A spreadsheet's errors are capitals after a hash, in every language. Most end in ! or ?, as
# #DIV/0! and #ЗНАЧ! do, or have a slash, as #N/A and #Н/Д do. These are the others.
_BARE_ERRORS = "NV|NB|YOK|HIÁNYZIK|NEDOSTUPNÝ|NENÍ_K_DISPOZICI|GETTING_DATA|ERROR|Error"
SPREADSHEET_ERROR = rf"#(?:[^\s;,!?]+[!?]|\w/\w\b|\w\.\w\.|(?:{_BARE_ERRORS})(?=[;,\t|]|\s*$))"
_ERROR = re.compile(rf"{SPREADSHEET_ERROR}|#[^\sa-z0-9#]+|#+|(?:Err|Fehler|Erreur) ?: ?[0-9]{{3}}")
_NAN = re.compile(r"[+-]?nan|na|n/a", re.IGNORECASE)
_WORD = re.compile(r"<na>|nat|null|none|missing|n\.a\.", re.IGNORECASE)


def is_lost_number(cell: str) -> bool:
    """Whether it says that a number should be here, and so is no column's name."""
    return cell != "#" and any(kind.fullmatch(cell) for kind in (_ERROR, _NAN, _WORD))


def is_gap(cell: str) -> bool:
    if cell[-1:].isdigit() and cell[0] in "+-.0123456789":
        return False
    # A row of hashes is a number too wide for its column: it exists, so it is not missing.
    return cell in ("", "-", "--", "?") or (is_lost_number(cell) and not cell.startswith("##"))


def gap_error(cell: str, what: str, options: Options) -> InputError:
    """`what` names the cell."""
    remedy = f". For missing values, use {options.gap_option}" if options.gap_option else ""
    if _NAN.fullmatch(cell):
        return NotFiniteError(f"{what}, {cell!r}, is not a finite number{remedy}")
    if _ERROR.fullmatch(cell):
        return InputError(f"{what} holds the spreadsheet error {brief(cell)}{remedy}")
    return InputError(f"{what} {f'holds {cell!r}, not a number' if cell else 'is empty'}{remedy}")
