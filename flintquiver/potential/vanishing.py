"""Charges whose single-centered invariant needs no computation."""

from flintquiver.potential.compactness import is_surely_compact
from flintquiver.potential.r_charges import cuts
from flintquiver.potential.stack_series import ChargedQuiver
from flintquiver.quivers.lattice import expected_dimension


def is_overdetermined(quiver: ChargedQuiver) -> bool:
    """Whether the moduli spaces are sure to be compact, and some cut imposes more relations than there are moduli.

    Where the arrows of a cut vanish each imposes a relation, which leaves the dimension

        1 − χ(d,d) − 2 Σ_cut a_ij d_i d_j.

    If that is negative, Ω_S is 0. This is observed and not proved. Without compactness it would hide an Ω_S that does
    not exist, such as that of the (2,2,2) cycle at (2,2,2). The quiver must be strongly connected.
    """
    arrows, ranks, r_charges = quiver
    if not is_surely_compact(quiver):
        return False
    relations = max(sum(arrows[i][j] * ranks[i] * ranks[j] for i, j in cut) for cut in cuts(arrows, r_charges))
    return expected_dimension(arrows, ranks) < 2 * relations
