"""The Coulomb branch formula step by step, on unevaluated symbols, and the utilities of arXiv:1302.5498, appendix A.

>>> from flintquiver import Quiver, steps
>>> formula = steps.coulomb_formula((1, 1))
>>> formula
OmegaTot(1,1) + CoulombIndex((0,1),(1,0))*OmegaTot(0,1)*OmegaTot(1,0)
>>> steps.evaluate(steps.expand_totals(formula), Quiver.kronecker(3), fi=(1, -1))
OmS(1,1) + (y^-2 + 1 + y^2)*OmS(0,1)*OmS(1,0)
"""

from flintquiver.steps.conversions import (
    coulomb_formula,
    expand_totals,
    integer_to_rational,
    rational_to_integer,
    rational_to_stack,
    rational_total,
    stack_to_rational,
)
from flintquiver.steps.evaluation import (
    drop_without_cycles,
    evaluate,
    evaluate_three_center_h,
    set_nodes,
)
from flintquiver.steps.fugacities import drop_fugacities, restore_fugacities
from flintquiver.steps.solving import h_coefficients, solve_h
from flintquiver.steps.symbols import CoulombIndex, H, Omega, OmegaBar, OmegaTot, StackInvariant
from flintquiver.steps.utilities import (
    dsz_of_charges,
    grassmannian,
    partitions,
    partitions_with_multiplicities,
    q_factorial,
    random_fi,
    subquivers,
    symmetry_factor,
)

__all__ = [
    "CoulombIndex",
    "H",
    "Omega",
    "OmegaBar",
    "OmegaTot",
    "StackInvariant",
    "coulomb_formula",
    "drop_fugacities",
    "drop_without_cycles",
    "dsz_of_charges",
    "evaluate",
    "evaluate_three_center_h",
    "expand_totals",
    "grassmannian",
    "h_coefficients",
    "integer_to_rational",
    "partitions",
    "partitions_with_multiplicities",
    "q_factorial",
    "random_fi",
    "rational_to_integer",
    "rational_to_stack",
    "rational_total",
    "restore_fugacities",
    "set_nodes",
    "solve_h",
    "stack_to_rational",
    "subquivers",
    "symmetry_factor",
]
