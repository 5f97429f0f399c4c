"""Choosing between the two paths, FLINT and the compiled kernel, and loading the kernel.

The kernel is far faster, but takes about a second to load, and on its first use half a minute to compile.
"""

import sys
import threading
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from importlib.util import find_spec
from typing import Literal, TypeAlias

from flintquiver.engine.given import GivenInvariants
from flintquiver.engine.subquivers import Subquivers
from flintquiver.errors import FlintquiverWarning, warn
from flintquiver.kernel.compiled.folder import code_folder, is_compiled, mark_as_compiled
from flintquiver.kernel.graded import Basis
from flintquiver.limits import Cost, memory_limit
from flintquiver.machine import available_memory
from flintquiver.memo.location import using_store
from flintquiver.progress import print_notice
from flintquiver.quivers.orbits import single_nodes
from flintquiver.quivers.problem import read_problem

Path: TypeAlias = Literal["flint", "kernel"]

WORTH_LOADING_MICROSECONDS = 1_000_000
WORTH_COMPILING_MICROSECONDS = 10_000_000

LOADING_BYTES = 200 * 10**6
LOADING_ADDRESS_BYTES = 700 * 10**6
"""numba maps far more than it uses, and ends the process if `ulimit` forbids that."""

HIGHEST_POWER = 1 << 24
"""The kernel adds powers of y and t in 32 bits."""


def _print_notice(notice: str) -> AbstractContextManager[None]:
    print_notice(notice)
    return nullcontext()


@dataclass
class KernelState:
    """In this process."""

    is_loaded: bool = False
    has_failed: bool = False
    microseconds_lost: int = 0
    """What the kernel would have saved on the jobs that FLINT has done."""
    while_compiling: Callable[[str], AbstractContextManager[None]] = _print_notice
    """Gets the notice, and is entered for as long as the compilation takes. A batch stops the clock of its job."""


state = KernelState()
_loading = threading.Lock()


def choose_path(flint: Cost, kernel: Cost, highest_power: int) -> Path:
    """The path for a job with these costs. This function holds every cut-off, and changes nothing."""
    saving = flint.microseconds - kernel.microseconds
    is_only_way = flint.memory > LOADING_BYTES and flint.memory > memory_limit()
    if state.has_failed or highest_power > HIGHEST_POWER or (saving <= 0 and not is_only_way):
        return "flint"
    if not state.is_loaded:
        # A scan of many middling jobs counts as one large one.
        is_long = flint.microseconds + state.microseconds_lost >= WORTH_COMPILING_MICROSECONDS
        is_worth_loading = saving + state.microseconds_lost >= WORTH_LOADING_MICROSECONDS
        if not (is_only_way or is_long or (is_worth_loading and is_compiled())):
            return "flint"
        if not _has_numba():
            return "flint"
    # On the Coulomb branch FLINT needs less memory, and a slow answer is better than none.
    needed = kernel.memory if state.is_loaded else kernel.memory + LOADING_ADDRESS_BYTES
    fits = kernel.memory + LOADING_BYTES <= memory_limit() and needed <= (available_memory() or needed)
    return "kernel" if fits else "flint"


def take_path(flint: Cost, kernel: Cost, highest_power: int) -> Path:
    """Choose the path for a job that starts now, and load the kernel if it is chosen."""
    if choose_path(flint, kernel, highest_power) == "kernel":
        if load_kernel():
            return "kernel"
        flint.require(quiet=True)  # the limits have seen only the cost on the kernel
    state.microseconds_lost += max(flint.microseconds - kernel.microseconds, 0)
    return "flint"


def load_kernel() -> bool:
    """Import the kernel, compile it if need be, and try it. A failure costs one warning, and never an answer."""
    with _loading:
        if not (state.is_loaded or state.has_failed):
            try:
                with nullcontext() if is_compiled() else state.while_compiling(_notice()):
                    _compile_and_try()
            except Exception as error:
                state.has_failed, cause = True, f"{type(error).__name__}: {error}".splitlines()[0]
                warn(
                    f"the compiled kernel cannot be used ({cause}), so large jobs take up to twenty times as long. "
                    f"Their results are the same. Install numba again, unset NUMBA_DISABLE_JIT, or delete the folder "
                    f"{code_folder()}, whose machine code may be damaged.",
                    FlintquiverWarning,
                )
            else:
                state.is_loaded = True
                mark_as_compiled()
    return state.is_loaded


def _notice() -> str:
    when = "once" if code_folder() else "in every run until NUMBA_CACHE_DIR names a folder that can be written"
    return f"flintquiver is compiling its kernel. That takes about half a minute, {when}."


def _has_numba() -> bool:
    return sys.modules.get("numba") is not None or find_spec("numba") is not None


def _compile_and_try() -> None:
    """Two small problems call every compiled function, and their answers are checked."""
    from flintquiver.engine.compiled_subquivers import solve_with_kernel
    from flintquiver.series.compiled.higgs import piece_values
    from flintquiver.series.pieces import PiecedProblem

    problem, basis = read_problem([[0, 3, 0], [0, 0, 3], [3, 0, 0]], (2, 2, 1), (2, 1, -6), None), Basis()
    arguments = problem, GivenInvariants(problem.quiver, None, "symbolic"), single_nodes(3), basis, sum(problem.ranks)
    with using_store(None):
        (twin := Subquivers(*arguments)).solve()
        found = [path.read_chamber(problem.ranks, problem.stability) for path in (solve_with_kernel(*arguments), twin)]
    pieced = PiecedProblem(arrows := ((0, 3), (0, 0)), (2, 3))
    values = {piece: piece_values(arrows, (2, 3), (3, -2), piece) for piece in pieced.pieces}
    if found[0] != found[1] or not pieced.index(values, {}):
        raise ArithmeticError("it gives a wrong result on this machine")
