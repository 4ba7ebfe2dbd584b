"""Docstrings in NumPy's style, completed from entries that several functions share."""

from __future__ import annotations

import inspect
import re
from collections.abc import Callable
from typing import TypeVar

Function = TypeVar("Function", bound=Callable[..., object])
Entries = dict[str, tuple[str, str]]  # By name: the first line, and the indented text under it.

_HEADING = re.compile(r"\n\n(\w[\w ]*)\n-{3,}\n")
_ENTRY = re.compile(r"^(\S.*)((?:\n +.*)*)", re.MULTILINE)


def documented(shared: str, returns: str = "") -> Callable[[Function], Function]:
    """Completes a function's docstring from `shared`, which is written as such a section is.

    "Parameters" gains each parameter that it leaves out, and takes the signature's order. There,
    and under "Returns" and "Raises", a bare name stands for the first line of its shared entry, and
    for the text too if it has none of its own. In `shared`, `name = line` makes that line differ
    from the name. `returns` serves a function without that section, and a shared `InputError` joins
    every "Raises".
    """
    common = _entries(inspect.cleandoc(shared))

    def completed(name: str, own: Entries) -> str:
        line, text = own.get(name, (name, ""))
        if line == name and name in common:
            line, text = common[name][0].removeprefix(f"{name} = "), text or common[name][1]
        return line + text

    def complete(function: Function) -> Function:
        if function.__doc__ is None:  # Python was run with -OO.
            return function
        summary, sections = _sections(function)
        sections = {"Parameters": "", "Returns": returns, "Raises": "", **sections}
        if "InputError" in common and "InputError" not in _entries(sections["Raises"]):
            sections["Raises"] += "\nInputError"
        for heading in sections.keys() & {"Parameters", "Returns", "Raises"}:
            own = _entries(sections[heading])
            names = _in_order(function, [*own, *common]) if heading == "Parameters" else own
            sections[heading] = "\n".join(completed(name, own) for name in names)
        blocks = (f"{name}\n{'-' * len(name)}\n{text}" for name, text in sections.items() if text)
        function.__doc__ = "\n\n".join([summary, *blocks])
        return function

    return complete


def described_parameters(function: Callable[..., object]) -> dict[str, str]:
    """What the docstring says of each parameter, on one line."""
    entries = _entries(_sections(function)[1].get("Parameters", ""))
    return {
        name: " ".join(text.split())
        for names, (_, text) in entries.items()
        for name in names.split(", ")
    }


def _sections(function: Callable[..., object]) -> tuple[str, dict[str, str]]:
    summary, *rest = _HEADING.split(inspect.cleandoc(function.__doc__ or ""))
    return summary, dict(zip(rest[::2], rest[1::2]))


def _entries(section: str) -> Entries:
    return {re.split(" [:=] ", line)[0]: (line, text) for line, text in _ENTRY.findall(section)}


def _in_order(function: Callable[..., object], entries: list[str]) -> list[str]:
    """For each parameter the first entry that has it. An entry such as `a, b` has several."""
    found = (
        next((entry for entry in entries if name in entry.lstrip("*").split(", ")), None)
        for name in inspect.signature(function).parameters
    )
    return list(dict.fromkeys(filter(None, found)))
