"""The pages are written to be read as plain text. This makes them look right on the site too."""

from __future__ import annotations

import re

from docutils import nodes
from sphinx.application import Sphinx

# An index is one letter or a number, so that a name such as gvan_exact stays whole.
_GROUP = r"\{[^{}]*\}|\([^()]*\)"
_SCRIPT = re.compile(
    rf"(?<=\S)((?<![0-9])_(?:{_GROUP}|(?:[0-9]+|[A-Za-zα-ω])(?![A-Za-z0-9]))"
    rf"|\^(?:{_GROUP}|[−±]?(?:[0-9]+(?:\.[0-9]+)?|[A-Za-zα-ω]+)))"
)


def set_indices_and_powers(app: Sphinx, page: nodes.document) -> None:
    """x_i^j and p_{j+1} in a sentence get their subscripts and superscripts."""
    for text in list(page.findall(nodes.Text)):
        if isinstance(text.parent, nodes.paragraph):
            pieces = _SCRIPT.split(text.astext())
            if len(pieces) > 1:
                made = [_script(p) if k % 2 else nodes.Text(p) for k, p in enumerate(pieces)]
                text.parent.replace(text, made)


def _script(piece: str) -> nodes.Element:
    kind = nodes.subscript if piece[0] == "_" else nodes.superscript
    return kind(text=piece[1:].strip("{}"))


def trim_examples(app: Sphinx, page: nodes.document) -> None:
    """An example ends with an empty line only so that doctest stops before the fence."""
    for block in page.findall(nodes.literal_block):
        if block.get("language") == "pycon":
            block.rawsource = block.astext().rstrip()
            block[:] = [nodes.Text(block.rawsource)]


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("doctree-read", set_indices_and_powers)
    app.connect("doctree-read", trim_examples)
    return {"parallel_read_safe": True}
