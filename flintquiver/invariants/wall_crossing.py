"""From the indices under one slope to those under another."""

from collections.abc import Mapping
from typing import Any

from flintquiver.algebra.expression import Operand
from flintquiver.engine.given import GivenInvariants
from flintquiver.engine.indices import CoulombEngine
from flintquiver.errors import InputError, quoted
from flintquiver.invariants.table import Table, fill_table
from flintquiver.limits import require_memory
from flintquiver.quivers.lattice import box
from flintquiver.quivers.problem import read_problem, read_slope
from flintquiver.quivers.quiver import Quiver, QuiverLike
from flintquiver.quivers.vectors import StabilityLike, VectorLike, read_charge
from flintquiver.series.cost import table_memory


def wall_crossing(
    quiver: QuiverLike,
    spectrum: Mapping[Any, Operand],
    from_fi: StabilityLike,
    to_fi: StabilityLike,
    *,
    bound: VectorLike | None = None,
    from_towards: StabilityLike | None = None,
    to_towards: StabilityLike | None = None,
    unrefined: bool = False,
) -> Table:
    """The table of Ω under the slope `to_fi`, from that under `from_fi`, by the Kontsevich–Soibelman formula:

        Π over rays, by rising slope, of Exp( Σ_{d on the ray} Ω(d) x^d/(1/y − y) )        does not change.

    A charge up to `bound` that `spectrum` leaves out has Ω = 0. Without a bound, the table goes as far as the
    spectrum does. With `unrefined`, the spectrum and the result are the values at y = 1.

    >>> wall_crossing([[0, 1], [-1, 0]], {(1, 0): 1, (0, 1): 1}, from_fi=(-1, 1), to_fi=(1, -1))
    (0,1)  1
    (1,0)  1
    (1,1)  1
    """
    quiver = Quiver(quiver)
    if not isinstance(spectrum, Mapping) or not spectrum:
        raise InputError(f"the spectrum is {quoted(spectrum)}. Give a dict such as {{(1, 0): 1, (0, 1): 1}}.")
    if bound is None:
        charges = [read_charge(key, quiver.node_count, f"the charge {quoted(key)}") for key in spectrum]
        bound = tuple(map(max, zip(*charges, strict=True)))
    whole = read_problem(quiver, bound, None, None)
    source, target = read_slope(whole, from_fi, from_towards), read_slope(whole, to_fi, to_towards)
    given = GivenInvariants(quiver, spectrum, "zero", True, stability=source)
    require_memory(table_memory(whole.adjacency, whole.ranks))
    engine = CoulombEngine.checked(whole, given, slope=target)
    for charge in list(box(whole.dim))[1:]:
        read_problem(quiver, charge, source, None).require_no_wall()
    # The limit y → 1 of the formula sees only the values at y = 1, so any refinement of them serves.
    return fill_table(
        whole, target, lambda problem: engine.index(problem).unrefined() if unrefined else engine.index(problem)
    )
