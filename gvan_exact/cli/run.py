"""The entry point: every way of ending is one message and an exit status."""

from __future__ import annotations

import io
import os
import re
import sys
import warnings
from collections.abc import Sequence
from concurrent.futures import BrokenExecutor
from contextlib import suppress
from typing import NoReturn

import click

from ..kernels.words import describe
from ..support.errors import GvanError
from ..support.version import __version__
from . import answers, auditing
from .console import emit, progress_bar, tell

BAD_INPUT, INTERRUPTED, CLOSED_PIPE = 2, 130, 141
_SHORT_OPTIONS = ("-", "-h", "-o", "-p")
_KEYWORD = re.compile(
    r"(?<!\S)(at|axis|basis|denominator|digits|format|layout|leave_\w+_out|log|missing|multiplicities"
    r'|order|origin|sigma|terms|to|unit|variable|weights)=(?:"(\w+)"|(\d+)|True)?'
)


def _show_version(context: click.Context, _: click.Parameter, is_asked: bool) -> None:
    if is_asked:
        emit(f"gvan, version {__version__}\n{describe()}\n", None)
        context.exit()


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_show_version,
    help="Show the version, and whether the compiled tier is in use.",
)
def gvan() -> None:
    """Vandermonde systems with no wrong digit, and audits of the methods that guess.

    \b
    NODES, and any other list of numbers, may be
      a family    roots:50  chebyshev:37  gauss-legendre:5  radau:3:0:1
                  legendre-lobatto:9  chebyshev-lobatto:9  equidistant:11:0:1
      a list      -1,0,1/2   a,b,c   x1..x4   1..20   0:0.5:3   'sqrt(2),pi/20'
      a file      nodes.txt  data.csv:x  data.mat:x  nodes.npy   or - for stdin

    gauss-lobatto:9 is the paper's name for chebyshev-lobatto:9, NOT Legendre's Gauss-Lobatto
    nodes. `gvan nodes --help` lists all the families.

    \b
    Example:
      gvan audit roots:50
    """


for command in (*auditing.COMMANDS, *answers.COMMANDS):
    command.short_help = command.get_short_help_str(limit=200)  # The list would cut it short.
    gvan.add_command(command)


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    if isinstance(sys.stdout, io.TextIOWrapper):  # The help has formulas, and data are UTF-8 too.
        sys.stdout.reconfigure(encoding="utf-8")
    sys.exit(run(sys.argv[1:] if arguments is None else arguments))


def run(arguments: Sequence[str]) -> int:
    try:
        with warnings.catch_warnings(), progress_bar():
            warnings.showwarning = lambda message, *_, **__: tell(f"warning: {_in_flags(message)}")
            joined = _with_intervals_joined(arguments)
            words = list(map(_shielded, joined, ["", *joined])) or ["--help"]
            with gvan.make_context("gvan", words) as context:
                return int(gvan.invoke(context) or 0)
    except click.exceptions.Exit as done:
        return done.exit_code
    except click.ClickException as error:
        tell(f"error: {error.format_message()}")
    except GvanError as error:
        tell(f"error: {_in_flags(error)}")
    except BrokenPipeError:
        _drop_unwritten_output()
        return CLOSED_PIPE
    except OSError as error:
        if error.filename is None:
            _drop_unwritten_output()
        tell(f"error: {error.filename or 'standard output'}: {error.strerror or error}")
    except (MemoryError, BrokenExecutor):
        tell("error: out of memory, or a worker process was killed")
    except KeyboardInterrupt:
        tell("interrupted")
        return INTERRUPTED
    return BAD_INPUT


def _shielded(word: str, before: str) -> str:
    """A leading space keeps `-1,0,1` and `-h,0,h` from being taken for options."""
    is_number = word.startswith("-") and not word.startswith("--") and word not in _SHORT_OPTIONS
    return f" {word}" if is_number and before not in ("-o", "--output", "--plot") else word


def _with_intervals_joined(words: Sequence[str]) -> list[str]:
    """`--interval A B`, as `--integrate` has it, is `--interval A,B`."""
    joined: list[str] = []
    for word in words:
        is_half = joined[-2:-1] == ["--interval"] and not re.search(r"[,;:\s]|\.\.", joined[-1])
        if is_half and not word.startswith("--") and word not in _SHORT_OPTIONS:
            joined[-1] += f",{word}"
        else:
            joined.append(word)
    return joined


def _in_flags(message: object) -> str:
    """The library's advice, in the words of the command line."""
    text = str(message).replace("Ask for digits or for float64", "Use --digits or --to float64")
    return _KEYWORD.sub(lambda m: f"--{m[1].replace('_', '-')} {m[2] or m[3] or ''}".strip(), text)


def _drop_unwritten_output() -> None:
    """Otherwise Python tries to flush it again at exit, and complains."""
    with suppress(OSError, ValueError, AttributeError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
