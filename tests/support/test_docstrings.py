import inspect

import pytest

import gvan_exact as gv
from gvan_exact.posing.declaration import ANSWER_FUNCTIONS
from gvan_exact.support.docstrings import described_parameters, documented

SHARED = """
    x : float
        The shared x.
    y : int
        The shared y.
    unused : str
        Of another function.
    Pair = tuple of float
    ValueError
        If it is bad.
"""


def test_a_docstring_is_completed_in_the_order_of_the_signature():
    @documented(SHARED)
    def function(x, a, b, *, y):
        """One line.

        Parameters
        ----------
        y
            Its own y.
        a, b : number
            The limits.

        Returns
        -------
        Pair
            Both.

        Raises
        ------
        ValueError
        """

    assert function.__doc__ == (
        "One line.\n\nParameters\n----------\nx : float\n    The shared x.\n"
        "a, b : number\n    The limits.\ny : int\n    Its own y.\n\n"
        "Returns\n-------\ntuple of float\n    Both.\n\n"
        "Raises\n------\nValueError\n    If it is bad."
    )


@pytest.mark.parametrize("function", ANSWER_FUNCTIONS, ids=lambda function: function.__name__)
def test_help_describes_every_parameter_of_an_answer_function(function):
    assert getattr(gv, function.__name__) is function
    described = described_parameters(function)
    assert list(described) == list(inspect.signature(function).parameters)
    assert all(described.values())
    assert "\nReturns\n" in function.__doc__ and "\nExamples\n" in function.__doc__


def test_every_job_is_declared():
    public = (getattr(gv, name) for name in gv.__all__)
    jobs = {f for f in public if inspect.isfunction(f) and ".jobs." in f.__module__}
    assert jobs == set(ANSWER_FUNCTIONS)
