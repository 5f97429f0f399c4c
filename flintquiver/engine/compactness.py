"""What the user is told where a generic superpotential gives a moduli space that is not compact, or may not be."""

from collections.abc import Mapping, Sequence

from flintquiver.algebra.numbers import format_vector
from flintquiver.errors import CompactnessWarning, NonCompactError, warn
from flintquiver.quivers.lattice import Vector
from flintquiver.wording import Message, command_name, option_name, spelled

_MOST_NAMED = 6


def only_tested(powers: Mapping[Vector, int]) -> str:
    """The charges whose compactness is not certain, each with the power of y that its test reached."""
    charges = sorted(powers, key=lambda charge: (sum(charge), charge))
    named = _listed([f"{format_vector(charge)} up to y^{powers[charge]}" for charge in charges])
    if len(charges) > _MOST_NAMED:
        named += f", none to less than y^{min(powers.values())}"
    return f"the index is symmetric under y -> 1/y at {named}"


def warn_if_only_tested(powers: Mapping[Vector, int]) -> None:
    if powers:
        warn(
            f"this result rests on compactness that is only tested: {only_tested(powers)}. A moduli space that is not "
            "compact can pass that test, and the result then has no meaning. Before you rely on it, make sure that "
            "the relations fix the value of Tr C for every oriented cycle C.",
            CompactnessWarning,
        )


def non_compact_error(charge: Vector, missing: Sequence[Vector], *, has_default_charges: bool) -> NonCompactError:
    """`missing` holds the charges from this one up whose Ω_S the user has not given."""
    own_charges = "" if has_default_charges else " and these R-charges"
    unused = "" if charge in missing else ", not even from the value that you gave"
    named = _listed([f"OmS{format_vector(each)}" for each in sorted(missing, key=lambda each: (sum(each), each))])
    return NonCompactError(
        Message(
            f"with a generic superpotential{own_charges} the moduli spaces at the charge {format_vector(charge)} are "
            "not compact: their index is not symmetric under y -> 1/y. So OmS does not exist there, and cannot be "
            f"computed above it{unused}. Use smaller ranks. Or, in ",
            command_name("coulomb_branch", "coulomb"),
            f", give {named} with ",
            spelled("single_centered=", "--single-centered", "single_centered"),
            ". For the quiver of a local surface ",
            option_name("unknown", "zero"),
            " serves, but not at charges in the kernel of the DSZ matrix, such as D0-branes. For those use ",
            command_name("tiling_index", "tiling"),
            ".",
        ),
        charge,
    )


def _listed(items: Sequence[str]) -> str:
    if len(items) > _MOST_NAMED:
        items = [*items[:_MOST_NAMED], f"{len(items) - _MOST_NAMED} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))
