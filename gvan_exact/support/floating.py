"""The processor's floating-point mode, which any other library in the process may have changed."""

from __future__ import annotations

import ctypes
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial

from .errors import BackendError

# Variables, so that Python works the sums below out at each call and not once when it compiles.
_ONE, _BELOW_HALF_AN_ULP, _SMALLEST_NORMAL = 1.0, 2.0**-60, sys.float_info.min
_ROOM_FOR_FENV_T = 256  # It has 32 bytes on x86-64, and fewer elsewhere.
_ROUNDING_AND_SUBNORMALS = 0x3000300  # _MCW_RC | _MCW_DN, of Windows' <float.h>.


def is_standard() -> bool:
    """Whether floats round to nearest, and subnormal ones are neither written nor read as zero."""
    return _ONE + _BELOW_HALF_AN_ULP == _ONE - _BELOW_HALF_AN_ULP and _SMALLEST_NORMAL / 2 > 0


@contextmanager
def standard_mode() -> Iterator[None]:
    """Put this thread in IEEE 754's default mode for a while."""
    with ExitStack() as on_exit:
        with suppress(OSError, TypeError, AttributeError, ValueError):
            on_exit.callback(_reset_on_windows() if sys.platform == "win32" else _reset())
        if not is_standard():
            raise BackendError(
                "another library has changed the processor's rounding mode or made it flush "
                "subnormal numbers to zero, and that cannot be undone on this system"
            )
        yield


def _reset() -> Callable[[], object]:
    """Set the default mode through C's <fenv.h>, and return the call that undoes that."""
    saved, libc = ctypes.create_string_buffer(_ROOM_FOR_FENV_T), ctypes.CDLL(None)
    libc.fegetenv(saved)
    libc.fesetenv(libc["_FE_DFL_ENV"] if sys.platform == "darwin" else ctypes.c_void_p(-1))
    return partial(libc.fesetenv, saved)


def _reset_on_windows() -> Callable[[], object]:
    saved, control = ctypes.c_uint(), ctypes.CDLL("ucrtbase")._controlfp_s
    control(ctypes.byref(saved), 0, 0)
    control(ctypes.byref(ctypes.c_uint()), 0, _ROUNDING_AND_SUBNORMALS)
    return partial(control, ctypes.byref(ctypes.c_uint()), saved, _ROUNDING_AND_SUBNORMALS)
