"""Indices from other indices: attractor invariants, and wall-crossing."""

from collections.abc import Mapping
from typing import Any, Literal

from flintquiver.algebra.expression import Expression, Operand
from flintquiver.engine.given import ATTRACTOR_STABILITY, GivenInvariants
from flintquiver.engine.indices import CoulombEngine
from flintquiver.errors import InputError, quoted
from flintquiver.invariants.branches import coulomb_branch
from flintquiver.invariants.table import Table, fill_table
from flintquiver.quivers.lattice import apply, box
from flintquiver.quivers.problem import read_problem, read_slope
from flintquiver.quivers.quiver import Quiver, QuiverLike
from flintquiver.quivers.vectors import StabilityLike, VectorLike, read_charge


def attractor_invariant(quiver: QuiverLike, dim: VectorLike, **options: Any) -> Expression:
    """Ω_*(d): the index at the attractor stability −dsz·d. The options are those of `coulomb_branch`.

    >>> attractor_invariant(Quiver.cycle(4, 4, 4), (1, 1, 1))
    y^-2 + 2 + y^2 + OmS(1,1,1)
    >>> attractor_invariant(Quiver.kronecker(3), (2, 3))
    0
    """
    quiver = Quiver(quiver)
    canonical = apply(quiver.dsz, read_charge(dim, quiver.node_count, "dim"))
    return coulomb_branch(quiver, dim, [-value for value in canonical], **options)


def from_attractor(
    quiver: QuiverLike,
    dim: VectorLike,
    fi: StabilityLike | None = None,
    *,
    towards: StabilityLike | None = None,
    attractor: Mapping[Any, Operand] | None = None,
    unknown: Literal["symbolic", "zero"] = "symbolic",
    generalized: bool = False,
) -> Expression:
    """Ω in any chamber, from the attractor invariants of the charges up to `dim`.

    They follow the rules of the OmS in `coulomb_branch`: 1 on the nodes, 0 without a cycle, and otherwise the value
    in `attractor`, or the symbol OmAtt, or zero.

    >>> from_attractor(Quiver.cycle(1, 2, 2), (1, 1, 1), fi=(-1, 1, 0))
    -y^-1 - y + OmAtt(1,1,1)
    """
    problem = read_problem(quiver, dim, fi, towards)
    rules = GivenInvariants(problem.quiver, attractor, unknown, generalized, stability=ATTRACTOR_STABILITY)
    return problem.across_wall(CoulombEngine.checked(problem, rules).index)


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
    engine = CoulombEngine.checked(whole, GivenInvariants(quiver, spectrum, "zero", True, stability=source))
    for charge in list(box(whole.dim))[1:]:
        read_problem(quiver, charge, source, None).require_no_wall()
    # The limit y → 1 of the formula sees only the values at y = 1, so any refinement of them serves.
    return fill_table(
        whole, target, lambda problem: engine.index(problem).unrefined() if unrefined else engine.index(problem)
    )
