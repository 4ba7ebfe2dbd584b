"""The reference pages of the site, made from the docstrings and from the command's help."""

from __future__ import annotations

import inspect
import re
from collections.abc import Iterator
from importlib import import_module

import click
from docutils import nodes
from docutils.parsers.rst import directives
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util import logging
from sphinx.util.docutils import SphinxDirective

import gvan_exact
from gvan_exact.cli.run import gvan


def public_names(module_name: str) -> Iterator[tuple[str, object]]:
    """But for the errors and warnings, which have a table of their own."""
    module = import_module(module_name)
    for name in sorted(module.__all__, key=str.lower):
        item = getattr(module, name)
        if not name.startswith("_") and Exception not in getattr(item, "__mro__", ()):
            yield name, item


class PublicNames(SphinxDirective):
    """A table of a module's functions and classes, then each in full.

    `:from:` keeps those that are defined in the given parts of the package.
    """

    required_arguments = 1
    option_spec = {"from": directives.unchanged}  # noqa: RUF012

    def run(self) -> list[nodes.Node]:
        (module,) = self.arguments
        parts = tuple(f"gvan_exact.{part}" for part in self.options.get("from", "").split())
        chosen = [
            (name, item)
            for name, item in public_names(module)
            if callable(item) and item.__module__.startswith(parts or "")
        ]
        chosen.sort(key=lambda pair: inspect.isclass(pair[1]))
        lines = [f".. currentmodule:: {module}", "", ".. autosummary::", "   :nosignatures:", ""]
        lines += [f"   {name}" for name, _ in chosen]
        for name, item in chosen:
            lines += ["", *_entry(name, item)]
        return self.parse_text_to_nodes("\n".join(lines))


def _entry(name: str, item: object) -> list[str]:
    if not inspect.isclass(item):
        return [f".. autofunction:: {name}"]
    # Of a class that the library returns, the reader needs the methods and not the constructor.
    is_made_by_users = "Parameters" in (item.__doc__ or "")
    methods = [
        method
        for method, member in inspect.getmembers(item, inspect.isroutine)
        if not method.startswith("_") and str(member.__module__).startswith("gvan_exact")
    ]
    if is_made_by_users:
        methods = [method for method in methods if not hasattr(gvan_exact.Backend, method)]
    return [
        f".. autoclass:: {name}{'' if is_made_by_users else '()'}",
        *(f"\n   .. automethod:: {method}" for method in methods),
    ]


class CommandHelp(SphinxDirective):
    """What `gvan --help` prints, then a section with the help of each command."""

    def run(self) -> list[nodes.Node]:
        top = gvan.make_context("gvan", [], resilient_parsing=True, terminal_width=80)
        made: list[nodes.Node] = [_help(top)]
        for name, command in sorted(gvan.commands.items()):
            section = nodes.section(ids=[f"gvan-{name}"])
            section += nodes.title(text=f"gvan {name}")
            section += _help(click.Context(command, top, name))
            made.append(section)
        return made


def _help(context: click.Context) -> nodes.literal_block:
    text = context.get_help()
    return nodes.literal_block(text, text, language="text")


def keep_formulas_plain(*arguments: object) -> None:
    """In a docstring |x| and V* are mathematics, and `code` may run on into a plural."""
    lines = arguments[-1]
    assert isinstance(lines, list)
    is_example = False
    for index, line in enumerate(lines):
        is_example = line.lstrip().startswith(">>>") or (is_example and bool(line.strip()))
        if not is_example:
            lines[index] = re.sub(r"(`[^`]*`)(\w?)|[|*]", _escaped, line)


def _escaped(match: re.Match[str]) -> str:
    if match[1] is None:
        return "\\" + match[0]
    return f"{match[1]}\\ {match[2]}" if match[2] else match[1]


def link_public_names(app: Sphinx, page: nodes.document) -> None:
    """Code in a sentence, such as `gv.solve` or `gv.read(path)`, leads to its reference."""
    for code in list(page.findall(nodes.literal)):
        found = re.fullmatch(r"gv(\.[\w.]+)(\(.*\))?", code.astext())
        if found and isinstance(code.parent, nodes.paragraph):
            link = addnodes.pending_xref(
                refdomain="py", reftype="obj", reftarget=f"gvan_exact{found[1]}"
            )
            code.replace_self(link)
            link += code


def check_that_nothing_is_left_out(app: Sphinx, environment: BuildEnvironment) -> None:
    described = environment.domains.python_domain.objects
    modules = ["gvan_exact"]
    for module in modules:
        for name, item in public_names(module):
            if f"{module}.{name}" not in described:
                logging.getLogger(__name__).warning("%s.%s is on no reference page", module, name)
            if inspect.ismodule(item):
                modules.append(item.__name__)


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_directive("public-names", PublicNames)
    app.add_directive("command-help", CommandHelp)
    app.connect("autodoc-process-docstring", keep_formulas_plain, priority=400)  # Before numpydoc.
    app.connect("doctree-read", link_public_names)
    app.connect("env-check-consistency", check_that_nothing_is_left_out)
    return {"parallel_read_safe": True}
