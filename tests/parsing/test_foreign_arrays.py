"""Whatever has `__array__` is read as that array, and an array past the limits is not copied."""

import numpy as np
import pytest

import gvan_exact as gv


class Labelled:
    """As xarray's DataArray: it has no `tolist`, and its items are arrays without axes."""

    def __init__(self, values):
        self.values = np.asarray(values)
        self.shape, self.dtype = self.values.shape, self.values.dtype

    def __array__(self, dtype=None, copy=None):
        return np.asarray(self.values, dtype)

    def __getitem__(self, key):
        return Labelled(self.values[key])

    def __iter__(self):
        return map(Labelled, iter(self.values))


X, Y = np.array([0.0, 1, 2, 4]), np.array([1.0, 2, 5, 17])
DAYS = np.array(["2024-01-01", "2024-01-02", "2024-01-04", "2024-01-09"], "M8[ns]")
SINGLES = gv.inverse(X, to="float32")


@pytest.mark.filterwarnings("ignore::gvan_exact.DateWarning")
@pytest.mark.parametrize(
    "call",
    [
        lambda a: gv.inverse(a(X)),
        lambda a: gv.det(a([1, 2, 2**60 + 1])),
        lambda a: gv.det(a(X), multiplicities=a([1, 2, 1, 1])),
        lambda a: gv.det([a(X), a(Y)], axis=1),
        lambda a: gv.solve(list(a(X)), list(a(np.c_[X, Y]))),
        lambda a: gv.fit(a(DAYS), a(Y), 1),
        lambda a: gv.fit(a(DAYS), a(Y), 1, origin=a(DAYS)[1], unit=a(DAYS[2] - DAYS[0])),
        lambda a: gv.fit(a(X), a([1, np.nan, 2, 3]), 1, missing="drop", weights=a(Y)),
        lambda a: gv.fit(a([X, Y]), a([Y, X]), 1, axis=1),
        lambda a: gv.interpolate(a(DAYS), a(Y), [a(DAYS)[1], a(DAYS)[2]]),
        lambda a: gv.quadrature_weights(a(X), a(X)[0], a(X)[-1]),
        lambda a: gv.methods.solve(a(X), a(Y)),
        lambda a: gv.write({"a": a(SINGLES), "b": a(X)[1]}, format="csv"),
    ],
)
def test_the_answer_is_that_for_numpys_array(call):
    assert repr(call(Labelled)) == repr(call(np.asarray))


def test_a_table_that_lists_its_rows_keeps_its_long_integers():
    class Frame(Labelled):
        def iter_rows(self):
            return iter(rows)

    rows = [(2**60 + 1, 0.5), (2, 1.0)]
    assert gv.solve([0, 1], Frame(rows), to="exact")[0, 0] == 2**60 + 1


@pytest.mark.parametrize("item", [1.0, 1, DAYS[0]])
@pytest.mark.parametrize(
    "call",
    [
        lambda huge: gv.fit(huge, huge, 1),
        lambda huge: gv.fit(X, huge.reshape(4, -1), 1),
        lambda huge: gv.fit(X, Y, 1, weights=huge),
        lambda huge: gv.inverse(huge),
        lambda huge: gv.inverse(Labelled(huge)),
        lambda huge: gv.interpolate(X, Y, huge),
        gv.write,
    ],
)
def test_a_view_past_the_limits_is_refused_before_it_is_copied(call, item):
    with pytest.raises(gv.LimitError):
        call(np.broadcast_to(item, 10**15))
