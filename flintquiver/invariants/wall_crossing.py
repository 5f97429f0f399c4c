"""From the indices under one slope to those under another."""

from collections.abc import Mapping
from typing import Any

from flintquiver.algebra.numbers import format_vector
from flintquiver.algebra.symbols import INDEX
from flintquiver.engine.given import GivenInvariants
from flintquiver.errors import InputError, InputWarning, StabilityError, WallError, warn
from flintquiver.invariants.central_charges import CentralChargesLike, read_ordering
from flintquiver.invariants.table import Table, fill_table, slope_of
from flintquiver.limits import require_memory
from flintquiver.parsing.values import ValueLike
from flintquiver.quivers.lattice import box, unit_vector
from flintquiver.quivers.phases import Ordering, fi_under
from flintquiver.quivers.problem import Problem, read_problem
from flintquiver.quivers.quiver import Quiver, QuiverLike
from flintquiver.quivers.stability import generic_slope
from flintquiver.quivers.vectors import StabilityLike, VectorLike, read_by_charge
from flintquiver.routes.request import Request
from flintquiver.routes.table import index_function
from flintquiver.series.cost import table_memory
from flintquiver.wording import Message, option_name

_NOT_GIVEN: StabilityLike = ()
"""A slope that is left out is a mistake, where None asks for the canonical stability of the bound."""


def wall_crossing(
    quiver: QuiverLike,
    spectrum: Mapping[Any, ValueLike],
    from_fi: StabilityLike = _NOT_GIVEN,
    to_fi: StabilityLike = _NOT_GIVEN,
    *,
    bound: VectorLike | None = None,
    from_towards: StabilityLike | None = None,
    to_towards: StabilityLike | None = None,
    unrefined: bool = False,
    from_central_charges: CentralChargesLike | None = None,
    to_central_charges: CentralChargesLike | None = None,
) -> Table:
    """The table of Ω under the slope `to_fi`, from that under `from_fi`, from the invariance of

        Π over rays, by rising slope, of Exp( Σ_{d on the ray} Ω(d) x^d/(1/y − y) ).

    It is the wall-crossing formula of Kontsevich and Soibelman, arXiv:0811.2435, in the quantum torus.

    Args:
        quiver: A `Quiver`, or anything that makes one. Only its DSZ matrix enters.
        spectrum: The indices under `from_fi`, by charge. A charge up to `bound` that it leaves out has Ω = 0.
        from_fi: The slope of the given indices. It may lie on no wall of any charge up to `bound`.
        to_fi: The slope of the wanted ones.
        bound: The largest dimension vector. By default the table goes as far as the spectrum does.
        from_towards: A direction v. The first slope is then from_fi + εv.
        to_towards: The same for the second.
        unrefined: The spectrum and the result are the values at y = 1.
        from_central_charges: In place of `from_fi`, the Z_i of the nodes, in one open half-plane and in any form that
            `fi_from_central_charges` takes. The rays are then ordered by the phase of Z·d.
        to_central_charges: The same in place of `to_fi`.

    Returns:
        The indices. A vector for which `to_fi` lies on a wall is marked.

    Raises:
        WallError: If `from_fi` lies on a wall.
        SizeLimitError: If the job is estimated to pass the limit on memory or time.

    Examples:
        >>> wall_crossing([[0, 1], [-1, 0]], {(1, 0): 1, (0, 1): 1}, from_fi=(-1, 1), to_fi=(1, -1))
        (0,1)  1
        (1,0)  1
        (1,1)  1
    """
    quiver = Quiver(quiver)
    if not (spectrum := read_by_charge(spectrum, quiver, "the spectrum", INDEX)):
        raise InputError("the spectrum is empty. Give at least one index, such as 1 at the charge (1,0).")
    if bound is None:
        bound = tuple(map(max, zip(*spectrum, strict=True)))
    whole = read_problem(quiver, bound, None, None)
    quiver = whole.quiver
    require_memory(table_memory(whole.adjacency, whole.ranks))
    source = _read_end(whole, from_fi, from_central_charges, from_towards, "from_")
    target = _read_end(whole, to_fi, to_central_charges, to_towards, "to_")
    given = GivenInvariants(quiver, spectrum, "zero", True, stability=source)
    index = index_function(Request(whole, given), "coulomb", slope_of(target))
    for charge in list(box(whole.dim))[1:]:
        try:
            read_problem(quiver, charge, fi_under(source, charge), None).require_no_wall()
        except WallError as wall:
            raise WallError(
                Message(
                    "the first slope, " if from_central_charges is None else "the first stability, ",
                    option_name("from_fi" if from_central_charges is None else "from_central_charges"),
                    f", lies on a wall of a charge up to the bound: {format_vector(charge)} can decay into "
                    f"{' + '.join(map(format_vector, wall.decay))}. Give a direction with ",
                    option_name("from_towards"),
                    " that takes it off every such wall, such as "
                    f"{format_vector(generic_slope((0,) * len(charge), whole.dim))}.",
                ),
                wall.decay,
                wall.nearby,
            ) from None
    nodes = (unit_vector(node, quiver.node_count) for node in whole.nodes)
    if missing := [format_vector(node) for node in nodes if node not in spectrum]:
        warn(
            f"the spectrum leaves out {', '.join(missing)}, so there Ω = 0, where a node of an ordinary quiver has "
            "Ω = 1. Give every index up to the bound that is not zero, or give these as 0.",
            InputWarning,
        )
    # The limit y → 1 of the formula sees only the values at y = 1, so any refinement of them serves.
    table = fill_table(whole, target, lambda problem: index(problem).unrefined() if unrefined else index(problem))
    table._is_unrefined, table._may_lack_t = bool(unrefined), bool(whole.named_cycle())
    return table


def _read_end(whole: Problem, fi: object, central_charges: object, towards: object, prefix: str) -> Ordering:
    if fi is _NOT_GIVEN and central_charges is None:
        either = option_name(f"{prefix}fi"), " or ", option_name(f"{prefix}central_charges")
        raise StabilityError(Message("a stability is missing. Give ", *either, "."))
    return read_ordering(whole, None if fi is _NOT_GIVEN else fi, central_charges, towards, prefix)
