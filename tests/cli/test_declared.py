import inspect
import os
import subprocess
import sys

import pytest

from gvan_exact.cli.run import gvan as group
from gvan_exact.posing.declaration import ANSWER_FUNCTIONS

DECLARED = {command.name: function for function, command in ANSWER_FUNCTIONS.items() if command}


@pytest.mark.parametrize("name", DECLARED)
def test_a_declared_command_takes_every_parameter(name):
    taken = {"values" if p == "rhs" else p for p in inspect.signature(DECLARED[name]).parameters}
    assert taken <= {parameter.name for parameter in group.commands[name].params}


@pytest.mark.parametrize("arguments", [["--help"], ["lu", "-h"]])
def test_help_survives_a_narrow_encoding(arguments):
    command = [sys.executable, "-m", "gvan_exact", *arguments]
    narrow = os.environ | {"PYTHONIOENCODING": "cp1252"}
    done = subprocess.run(command, capture_output=True, env=narrow)
    assert done.returncode == 0 and b"Usage" in done.stdout, done.stderr
