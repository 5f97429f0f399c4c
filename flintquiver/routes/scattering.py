"""The route to sheaves on plane curves, by the scattering diagram of P² at large volume."""

from functools import partial

from flintquiver.algebra.expression import Laurent
from flintquiver.routes.plan import Plan
from flintquiver.trees.cost import large_volume_cost
from flintquiver.trees.diagram import Diagram
from flintquiver.trees.planes import LargeVolumePlane


def plan_large_volume_plane(degree: int, chi: int) -> Plan[LargeVolumePlane]:
    """The cost is that of the diagram on the plane."""
    return Plan(large_volume_cost(degree), partial(LargeVolumePlane, degree, chi), "Use a lower degree")


def plan_plane_curves(degree: int, chi: int) -> Plan[Laurent]:
    return plan_large_volume_plane(degree, chi).then(
        lambda plane: Diagram(plane).final_index((0, plane.degree, plane.chi))
    )
