"""A generic superpotential on the user's quiver, which its R-charges fix."""

from functools import cached_property

from flintquiver.algebra.numbers import shown_number
from flintquiver.errors import RChargeError, SizeLimitError
from flintquiver.potential.r_charges import Charges, default_r_charges, misfit_cycle, normal_form, read_r_charges
from flintquiver.potential.stack_series import ChargedQuiver
from flintquiver.quivers.lattice import Vector, submatrix
from flintquiver.quivers.problem import Problem
from flintquiver.quivers.quiver import shown_label
from flintquiver.wording import Message, spelled

MAX_NODES = 60


class Superpotential:
    """The sum, with generic coefficients, of all cycles of R-charge 2 among the nodes of a problem."""

    def __init__(self, whole: Problem, r_charges: object) -> None:
        whole.require_dsz_quiver()
        if len(whole.nodes) > MAX_NODES and whole.named_cycle():
            raise SizeLimitError(
                f"a generic superpotential may have up to {MAX_NODES} nodes of positive rank, not {len(whole.nodes)}. "
                "Use fewer."
            )
        self.whole = whole
        self._given = None if r_charges is None else read_r_charges(r_charges, whole.quiver)
        if self._given and (misfit := misfit_cycle(whole.adjacency, _restricted(self._given, whole.nodes))):
            cycle = [whole.nodes[node] for node in misfit[0]]
            raise RChargeError(
                f"the R-charges add up to {shown_number(misfit[1])} round the cycle "
                f"{' -> '.join(self._labels([*cycle, cycle[0]]))}. Give charges that add up to a positive integer "
                "round every cycle, and to 2 round those that the superpotential holds."
            )

    @cached_property
    def is_default(self) -> bool:
        """Whether the R-charges are left out, or give 2 on each simple cycle."""
        return not self._given or self.on(self.whole.dim).has_default_charges

    def on(self, charge: Vector, nodes: Vector | None = None) -> ChargedQuiver:
        """The sub-quiver on these nodes, by default all of the problem's, with its R-charges in normal form."""
        nodes = nodes or self.whole.nodes
        arrows = submatrix(self.whole.quiver.adjacency, nodes)
        charges = normal_form(arrows, _restricted(self._given, nodes)) if self._given else default_r_charges(arrows)
        if charges is None:
            raise self._no_cut_error(sorted(nodes))
        return ChargedQuiver(arrows, tuple(charge[node] for node in nodes), charges)

    def _no_cut_error(self, nodes: list[int]) -> RChargeError:
        # Nodes that play no part in the contradiction are left out of the message.
        for node in reversed(nodes):
            others = [other for other in nodes if other != node]
            if default_r_charges(submatrix(self.whole.quiver.adjacency, others)) is None:
                nodes = others
        return RChargeError(
            Message(
                "no R-charges give the charge 2 to every oriented cycle among the nodes "
                f"{', '.join(self._labels(nodes))}, so no superpotential holds them all. Choose the cycles that it "
                "holds with ",
                spelled("r_charges=", "--r-charges", "r_charges"),
                ", a matrix with the R-charge of the arrows i -> j. The charges must add up to 2 round those "
                "cycles, and to a positive integer round every other.",
            )
        )

    def _labels(self, nodes: list[int]) -> list[str]:
        return [shown_label(self.whole.quiver.labels[node]) for node in nodes]


def _restricted(charges: Charges, nodes: Vector) -> Charges:
    return [[charges[tail][head] for head in nodes] for tail in nodes]
