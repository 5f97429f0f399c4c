"""A checked call for an index. The options on Ω_S and the potential are read here, and their exclusions stated."""

from collections.abc import Collection, Iterable, Mapping
from typing import Literal, NamedTuple, TypeAlias, get_args

from flintquiver.algebra.expression import Expression
from flintquiver.algebra.numbers import format_vector
from flintquiver.engine.given import ATTRACTOR_STABILITY, GivenInvariants
from flintquiver.errors import InputError, InputWarning, quoted, warn
from flintquiver.parallel import read_workers
from flintquiver.quivers.lattice import Vector, apply, box, has_cycle_on
from flintquiver.quivers.problem import Problem
from flintquiver.wording import Message, command_name, option_name, spelled

Unknown: TypeAlias = Literal["symbolic", "zero", "generic"]
Branch: TypeAlias = Literal["coulomb", "higgs"]


class GenericPotential(NamedTuple):
    """What the user has said of a generic superpotential."""

    r_charges: object
    user_values: Mapping[Vector, Expression]
    """They take precedence over the computed Ω_S."""


class Request(NamedTuple):
    """What a route is asked for."""

    problem: Problem
    given: GivenInvariants
    """With a generic superpotential it holds only the user's values, until `with_generic_values` adds the others."""
    zero_potential: bool = False
    generic: GenericPotential | None = None
    workers: int = 1
    scheduler: object = None

    @property
    def branch(self) -> Branch:
        """The Higgs branch wherever it applies, since it is faster, and else the Coulomb branch."""
        if self.zero_potential or not (self.given.generalized or self.problem.named_cycle()):
            return "higgs"
        return "coulomb"

    def with_generic_values(self, values: Mapping[Vector, Expression]) -> "Request":
        return self._replace(given=GivenInvariants(self.problem.quiver, {**values, **self.given.values}, "zero"))


def read_request(
    problem: Problem,
    single_centered: object = None,
    unknown: object = "symbolic",
    r_charges: object = None,
    generalized: bool = False,
    zero_potential: bool = False,
    workers: int = 1,
    is_table: bool = False,
) -> Request:
    """Check the options of the public functions. Nothing is computed. A table wants every charge up to `dim`."""
    require_compatible(
        single_centered=single_centered,
        unknown=unknown,
        r_charges=r_charges,
        generalized=generalized,
        zero_potential=zero_potential,
    )
    is_generic = unknown == "generic"
    given = GivenInvariants(problem.users_quiver, single_centered, "zero" if is_generic else unknown, generalized)
    _warn_of_geometric_values(problem, given, unknown, box(problem.dim) if is_table else [problem.dim])
    generic = GenericPotential(r_charges, given.values) if is_generic else None
    return Request(problem, given, zero_potential, generic, read_workers(workers))


def require_compatible(**options: object) -> None:
    """Refuse the options on Ω_S and the potential that exclude each other. Options on anything else are ignored."""
    unknown, generic = options.get("unknown", "symbolic"), option_name("unknown", "generic")
    if unknown not in get_args(Unknown):
        raise InputError(f'unknown is {quoted(unknown)}. Give "symbolic", "zero" or "generic".')
    is_set = {name: bool(options.get(name)) for name in ("single_centered", "plain_cycles", "generalized")}
    is_set |= {"unknown": unknown != "symbolic", "r_charges": options.get("r_charges") is not None}
    if options.get("zero_potential") and (name := next(filter(is_set.get, is_set), None)):
        cause = ", where the index has no single-centered invariants to set. Leave one of them out."
        raise InputError(
            Message(option_name(name), " has no meaning with ", option_name("zero_potential", True), cause)
        )
    if unknown == "generic" and is_set["generalized"]:
        raise InputError(
            Message("a generalized quiver has no superpotential, which ", generic, " needs. Leave one of them out.")
        )
    if unknown != "generic" and is_set["r_charges"]:
        raise InputError(
            Message("R-charges matter only for a generic superpotential. Add ", generic, ", or leave them out.")
        )


def on_cluster(request: Request, scheduler: object, method: object) -> Request:
    """The request with a Dask cluster for the pieces of the Higgs branch."""
    from flintquiver.cluster import require_scheduler

    own = option_name("scheduler")
    if request.workers > 1:
        raise InputError(
            Message(option_name("workers"), " counts local threads, and ", own, " has its own. Leave one out.")
        )
    if method != "auto" or (request.zero_potential and request.problem.named_cycle()):
        raise InputError(Message(own, " serves only the fast route on a quiver without oriented cycles. Leave it out."))
    require_scheduler(scheduler)
    return request._replace(scheduler=scheduler)


def require_method(method: object, methods: Collection[str]) -> None:
    if not isinstance(method, str) or method not in methods:
        raise InputError(f"method is {quoted(method)}. Give one of: {', '.join(methods)}.")


def read_attractor_invariants(
    problem: Problem, attractor: object, unknown: object, generalized: bool
) -> GivenInvariants:
    """Check the options that fix the Ω_*."""
    if unknown == "generic":
        generic = option_name("unknown", "generic")
        raise InputError(
            Message(
                generic,
                " computes single-centered invariants, and here the unknowns are attractor invariants. For the "
                "index of a generic superpotential use it with ",
                spelled("coulomb_branch", "the plain coulomb command"),
                ". For its attractor invariants use it with ",
                spelled("attractor_invariant", "the attractor command"),
                ", and give those values here.",
            )
        )
    given = GivenInvariants(problem.users_quiver, attractor, unknown, generalized, stability=ATTRACTOR_STABILITY)
    _warn_of_geometric_values(problem, given, unknown, [problem.dim])
    return given


def _warn_of_geometric_values(
    problem: Problem, given: GivenInvariants, unknown: object, wanted: Iterable[Vector]
) -> None:
    """The invariants of a surface or of a tiling vanish off the nodes, except in the kernel of the DSZ matrix.

    A charge in the kernel binds with nothing, so its invariant is missed only in the indices of the kernel.
    """
    if unknown == "symbolic" or not problem.quiver._is_geometric:
        return
    dsz, values = problem.quiver.dsz, given.values
    for charge in wanted:
        if not any(apply(dsz, charge)) and charge not in values and has_cycle_on(dsz, charge):
            warn(
                f"{option_name('unknown', str(unknown))} misses the geometric invariant at {format_vector(charge)}, "
                "which lies in the kernel of the DSZ matrix. The index of such a charge is then not that of the "
                f"surface or the tiling. Give its value, or use {command_name('tiling_index', 'tiling')}, or for "
                f"sheaves {command_name('sheaf_index', 'sheaves')}.",
                InputWarning,
            )
            return
