"""The three ways in which a function of the kernel is compiled."""

from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from flintquiver.kernel.compiled.folder import code_folder

Function = TypeVar("Function", bound=Callable[..., Any])

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
Records: TypeAlias = NDArray[Any]
"""An array with named fields. Python reads a field as `array["name"]`, and compiled code as `array[i].name`."""
Record: TypeAlias = Any

signed: Callable[[Any], int] = cast(Any, np.int64)
unsigned: Callable[[Any], int] = cast(Any, np.uint64)
"""An unsigned index spares compiled code the test for a negative one."""

# Compiled code allocates nothing, so it needs no reference counts (`_nrt`), which would slow every call.
# `fastmath` must never be added: it would reorder the roundings on which exactness rests.
_OPTIONS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


def inline(function: Function) -> Function:
    """For a short function that only compiled code calls."""
    return cast(Function, numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function))


def subroutine(function: Function) -> Function:
    """For a longer function that only compiled code calls."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def compiled(function: Function) -> Function:
    """For a function that Python calls. It releases the GIL, and its machine code is kept on disk."""
    dispatcher = numba.njit(nogil=True, **_OPTIONS)(function)
    if folder := code_folder():
        # numba has one setting for the whole process, which it reads at this moment only.
        users_folder, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            dispatcher.enable_caching()
        finally:
            numba.config.CACHE_DIR = users_folder
    return cast(Function, dispatcher)
