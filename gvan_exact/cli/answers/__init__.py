"""The commands that give proved answers. Only those that do more than a job are written out."""

from ...posing.declaration import ANSWER_FUNCTIONS
from . import fitting, matrices, polynomials, rules, unknown_nodes
from .declared import command_of

COMMANDS = [*matrices.COMMANDS, *fitting.COMMANDS, *rules.COMMANDS, *polynomials.COMMANDS]
COMMANDS += unknown_nodes.COMMANDS
COMMANDS += [command_of(job, declared) for job, declared in ANSWER_FUNCTIONS.items() if declared]
