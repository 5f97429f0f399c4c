"""Every option, declared once: its flag, its help, how it is read from text, and its form in a JSON record.

An option is named after its keyword in Python, which is also its field in a record and in a job. The commands, the
records and the job files all read `OPTIONS`.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

from flintquiver.errors import InputError, quoted
from flintquiver.formats.option_kinds import (
    ATTRACTOR_VALUES,
    CHARGES,
    COMPLEX_NUMBERS,
    COUNTS,
    CUT,
    DIVISOR,
    INDEX_VALUES,
    INTEGER,
    INTEGERS,
    MATRIX,
    MEMBERS,
    MONOMIAL,
    NODE,
    NODES,
    RATIONALS,
    SWITCH,
    VALUES,
    WORD,
    Kind,
)
from flintquiver.quivers.node_order import settled, warn_of_order
from flintquiver.quivers.quiver import Quiver
from flintquiver.quivers.vectors import is_by_label

__all__ = [
    "DIVISOR",
    "INTEGER",
    "INTEGERS",
    "MATRIX",
    "OPTIONS",
    "RATIONALS",
    "SWITCH",
    "VALUES",
    "WORD",
    "Kind",
    "Option",
    "in_node_order",
    "restored_arguments",
    "with_order_settled",
]


class Option(NamedTuple):
    """One option.

    Attributes:
        name: The keyword in Python, and the field in records and jobs.
        flag: The option on the command line.
        kind: The forms that its value takes.
        help: What it does. A command may put this in its own words.
        default: Its value where it is not given.
        choices: The words that it takes, if they are the same for every command.
        only_if_set: Leave it out of a record while it has its default. The id of a job is a digest of its record, so
            an option that is added to an existing command needs this.
    """

    name: str
    flag: str
    kind: Kind
    help: str
    default: Any = None
    choices: tuple[str, ...] = ()
    only_if_set: bool = False

    def read(self, value: object) -> Any:
        """The argument of the Python function, from text or from the value in a job file. None gives the default."""
        if value is None:
            return self.default if self.default is None else self.kind.read(self.default)
        if self.kind is SWITCH and not isinstance(value, bool):
            raise InputError(f"{self.name} is {quoted(value)}. Give true or false.")
        if self.choices and value not in self.choices:
            raise InputError(f"{self.name} is {quoted(value)}. Give one of: {', '.join(self.choices)}.")
        return self.kind.read(value)


_DECLARED = (
    # The problem
    Option("dim", "--dim", INTEGERS, "The dimension vector, such as 1,2,3 or a=1,c=3."),
    Option(
        "fi", "--fi", RATIONALS, "The FI parameters, such as 1,-1. Arrows 0 -> 1 bind at (+,-).  [default: canonical]"
    ),
    Option(
        "central_charges",
        "--central-charges",
        COMPLEX_NUMBERS,
        "Take the FI parameters from these, such as -1+i,1/2+i.",
        only_if_set=True,
    ),
    Option("towards", "--towards", RATIONALS, "A direction that picks one side of a wall."),
    Option(
        "own_stability",
        "--own-stability",
        WORD,
        "In place of one slope, give each vector this stability of its own.",
        choices=("canonical", "attractor"),
        only_if_set=True,
    ),
    Option("framing", "--framing", INTEGERS, "Give the smooth model with this many framing arrows to each node."),
    # The superpotential
    Option("single_centered", "--single-centered", VALUES, "Set one OmS, as in 1,1,1=20 or '1,1,1=t^-2+18+t^2'.", {}),
    Option(
        "plain_cycles",
        "--plain-cycles",
        SWITCH,
        "Give each Abelian cycle the OmS of a generic superpotential.",
        False,
        only_if_set=True,
    ),
    Option(
        "unknown",
        "--unknown",
        WORD,
        "What the other OmS are: symbols, zero, or computed for a generic superpotential.",
        "symbolic",
        ("symbolic", "zero", "generic"),
    ),
    Option(
        "r_charges",
        "--r-charges",
        MATRIX,
        "The R-charge of the arrows i -> j, or by label as in 'c -> a 2'.  [default: 2 round each cycle]",
        only_if_set=True,
    ),
    Option("generalized", "--generalized", SWITCH, "Leave every OmS free, those of the nodes included.", False),
    Option(
        "zero_potential", "--zero-potential", SWITCH, "Allow oriented cycles and edge loops, with no potential.", False
    ),
    Option(
        "from_attractor",
        "--from-attractor",
        SWITCH,
        "Take the given and unknown invariants as attractor ones.",
        False,
        only_if_set=True,
    ),
    Option("attractor", "--attractor", ATTRACTOR_VALUES, "Set one attractor invariant, as in 1,1,1=3.", {}),
    # The route
    Option("method", "--method", WORD, "auto is the fast route, and literal the formula as printed.", "auto"),
    Option(
        "branch",
        "--branch",
        WORD,
        "auto takes the Higgs branch, which is faster, wherever it applies.",
        "auto",
        ("auto", "coulomb", "higgs"),
    ),
    Option("workers", "--workers", INTEGER, "The number of cores to use.", 1),
    # Centers
    Option("dsz", "QUIVER", MATRIX, "The DSZ products of the centers."),
    Option("perturbed", "--perturbed", MATRIX, "A rational DSZ matrix that breaks ties."),
    Option("charges", "--charge", CHARGES, "Give the one H of these charges instead."),
    Option("multiplicities", "--multiplicities", COUNTS, "One for each --charge.  [default: all 1]"),
    # Walls and chambers
    Option(
        "spectrum", "--index", INDEX_VALUES, "One index at the first slope, as in 1,0=1. Those left out are zero.", {}
    ),
    Option("from_fi", "--from-fi", RATIONALS, "The slope of the given indices."),
    Option("to_fi", "--to-fi", RATIONALS, "The slope of the wanted ones."),
    Option(
        "from_central_charges",
        "--from-central-charges",
        COMPLEX_NUMBERS,
        "In place of --from-fi: the central charges of the nodes, such as -1+i,1/2+i.",
        only_if_set=True,
    ),
    Option(
        "to_central_charges", "--to-central-charges", COMPLEX_NUMBERS, "The same in place of --to-fi.", only_if_set=True
    ),
    Option("from_towards", "--from-towards", RATIONALS, "A direction that takes the first slope off its walls."),
    Option("to_towards", "--to-towards", RATIONALS, "The same for the second."),
    Option("unrefined", "--unrefined", SWITCH, "The indices are the values at y = 1.", False),
    Option("start", "--start", RATIONALS, "The FI parameters where the segment starts."),
    Option("end", "--end", RATIONALS, "Those where it ends."),
    # The inverse problem
    Option("indices", "--index", INDEX_VALUES, "One known index, as in '1,1,1=y^-2+22+y^2'.", {}),
    Option("euler_characteristics", "--euler", INDEX_VALUES, "One known Euler characteristic, as in 1,1,1=24.", {}),
    Option("depend_on_y", "--depend-on-y", SWITCH, "Accept an OmS that depends on y.", False),
    # Mutation
    Option("node", "--node", NODES, "The node, by label or counting from 0, or several in turn."),
    Option("side", "--side", WORD, "The side of the mutation.", "right", ("left", "right")),
    Option("multiplicity", "--multiplicity", INTEGER, "For generalized quivers.", 1),
    Option("allow_negative", "--allow-negative", SWITCH, "Go on even if a rank turns negative.", False),
    # Sheaves
    Option("rank", "--rank", INTEGER, "The rank. It may be 0, for sheaves on curves."),
    Option("c1", "--c1", DIVISOR, "The first Chern class.  [required, but 0 by default in rank 1]"),
    Option("c2", "--c2", INTEGER, "The second Chern class."),
    Option("chi", "--chi", INTEGER, "The Euler characteristic of the sheaf, in place of --c2."),
    Option("polarization", "--polarization", DIVISOR, "An ample class.  [default: -K]"),
    # Tilings
    Option("size", "--size", INTEGER, "Give the refined NCDT series, up to this total rank."),
    Option("framed_node", "--node", NODE, "The framed node, counting from 0, or as label:1.  [default: 0]", 0),
    Option("crystals", "--crystals", SWITCH, "Give the signed numbers of crystals instead.", False),
    Option("unsigned", "--unsigned", SWITCH, "Count the crystals without their signs.", False),
    Option("at_attractor", "--attractor", SWITCH, "Give its attractor invariant instead.", False),
    Option("slope", "--slope", COUNTS, "With --crystals or --attractor, the variant for this slope, such as 1,0."),
    # The moduli space
    Option("show", "--show", MEMBERS, "Also give this member.", ()),
    Option("stable", "--stable", SWITCH, "For point_count: count only the stable points.", False, only_if_set=True),
    Option("monomial", "--monomial", MONOMIAL, "Integrate this, such as 'c1(U0)^4 c2(T)'.", only_if_set=True),
    Option(
        "linearization", "--linearization", INTEGERS, "For --monomial: integers b with b.dim = 1.", only_if_set=True
    ),
    Option(
        "line_bundle",
        "--line-bundle",
        INTEGERS,
        "For degree and hilbert_series: integers whose product with dim is 0.  [default: anticanonical]",
        only_if_set=True,
    ),
    Option("order", "--order", INTEGER, "For hilbert_series and elliptic_genus: the last power.", only_if_set=True),
    Option("cut", "--cut", CUT, "Arrows that a superpotential sets to zero in this chamber.", only_if_set=True),
    # The output
    Option(
        "mark_walls",
        "--mark-walls",
        SWITCH,
        "List the rows on a wall in latex and mathematica too.",
        False,
        only_if_set=True,
    ),
)

OPTIONS = {option.name: option for option in _DECLARED}


def in_node_order(arguments: Mapping[str, Any], quiver: Quiver) -> dict[str, Any]:
    """The arguments, with all that goes by label put in the order of the nodes. Records hold them in that form."""
    ordered = dict(arguments)
    for name, value in arguments.items():
        if name in OPTIONS and value is not None and (in_order := OPTIONS[name].kind.ordered):
            ordered[name] = in_order(value, quiver, name, arguments.get("dim"))
    return ordered


def with_order_settled(arguments: Mapping[str, Any], quiver: Quiver) -> dict[str, Any]:
    """`in_node_order` for what the user gave. If anything went by position, a doubt about the order is voiced here."""
    kinds = {name: OPTIONS[name].kind for name in arguments.keys() & OPTIONS.keys()}
    vectors = [arguments[name] for name, kind in kinds.items() if kind in (INTEGERS, RATIONALS, COMPLEX_NUMBERS)]
    vectors += [row for name, kind in kinds.items() if kind is CHARGES for row in arguments[name] or ()]
    has_keys = any(arguments[name] for name, kind in kinds.items() if kind in (VALUES, ATTRACTOR_VALUES, INDEX_VALUES))
    if has_keys or any(vector is not None and not is_by_label(vector) for vector in vectors):
        warn_of_order(quiver)
    quiver = settled(quiver)
    return in_node_order(arguments, quiver) | ({"quiver": quiver} if "quiver" in arguments else {})


def restored_arguments(fields: Mapping[str, Any]) -> dict[str, Any]:
    """The arguments of the Python function, from the fields of a record or of a job."""
    return {
        name: OPTIONS[name].kind.restored(value) if name in OPTIONS and value is not None else value
        for name, value in fields.items()
    }
