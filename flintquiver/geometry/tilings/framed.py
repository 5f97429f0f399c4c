"""The framed series from attractor invariants. It is Z_0·C, where Z_0 comes from the nodes and C from the kernel."""

from collections.abc import Mapping
from functools import cache
from operator import add

from flint import fmpz_poly

from flintquiver.algebra.expression import Expression, terms_of
from flintquiver.engine.total_series import numerators_up_to
from flintquiver.kernel import graded
from flintquiver.kernel.graded import Basis, Graded
from flintquiver.kernel.qseries import pochhammer_product
from flintquiver.progress import tracked
from flintquiver.quivers.lattice import Vector, apply, difference, dot
from flintquiver.quivers.quiver import Quiver


def series_of_nodes(quiver: Quiver, node: int, size: int) -> dict[Vector, Graded]:
    """Z_0 on |d| ≤ size: the framed series if the nodes had the only attractor invariants. Zeros are left out.

    Carrying the framing across the whole series A gives, with f the framed node,

        Z_0(d) = (−y)^(d_f) A(d) − Σ_{0≤e<d} (−y)^(⟨d−e,e⟩ − (d−e)_f) A(d−e) Z_0(e).
    """
    # Edge loops and 2-cycles matter only for the invariants in the kernel.
    quiver, basis, zero = Quiver(quiver.dsz), Basis(), (0,) * quiver.node_count
    numerators = numerators_up_to(quiver, size) if size else {}
    denominator = cache(pochhammer_product)
    series = {zero: graded.one()}
    for dim in tracked("Framing", sorted(numerators, key=sum)):
        if not dim[node]:
            continue
        total: Graded = {}
        basis.add_product(total, numerators[dim], graded.one(), dim[node])
        pairing = apply(quiver.dsz, dim)
        for lower, value in series.items():
            if numerator := numerators.get(rest := difference(dim, lower)):
                scaled = graded.times(value, -(denominator(dim) / denominator(rest)))
                basis.add_product(total, numerator, scaled, -dot(lower, pairing) - rest[node])
        if total := graded.trimmed(total):
            series[dim] = graded.divided(total, denominator(dim))
    return series


def times_central_factor(
    series: Mapping[Vector, Graded], invariants: Mapping[Vector, Expression], node: int, size: int
) -> dict[Vector, Graded]:
    """series·C on |d| ≤ size, for these Ω on charges in the kernel. With [k] = (y^k − y^−k)/(y − 1/y),

    C = Exp(−Σ Ω(d) [d_f] x^d),        and after that x_f → −x_f.
    """
    basis = Basis()
    product = {dim: dict(value) for dim, value in series.items()}
    # Large charges go first, because they leave the product sparse for longest.
    charges = sorted((charge for charge, value in invariants.items() if value and charge[node]), key=sum, reverse=True)
    for charge in tracked("Central charges", charges):
        rank, step = charge[node], sum(charge)
        exponent = graded.times(basis.from_terms(terms_of(invariants[charge])), fmpz_poly([-1] * rank), 1 - rank)
        factor = _exponential(exponent, size // step, basis)
        factor = [graded.times(term, (-1) ** (rank * multiple)) for multiple, term in enumerate(factor)]
        # Going down, each coefficient is read before anything is added to it.
        for dim in sorted((dim for dim in product if sum(dim) + step <= size), key=sum, reverse=True):
            value, higher = product[dim], dim
            for term in factor[1 : (size - sum(dim)) // step + 1]:
                higher = tuple(map(add, higher, charge))
                if term:
                    basis.add_product(product.setdefault(higher, {}), value, term, 0)
    return {dim: trimmed for dim, value in product.items() if (trimmed := graded.trimmed(value))}


def _exponential(exponent: Graded, order: int, basis: Basis) -> list[Graded]:
    """The coefficients E_n of Exp(exponent·x) up to x^order, from n E_n = Σ_m ψ_m(exponent) E_{n−m}."""
    images = [basis.adams(exponent, multiple) for multiple in range(1, order + 1)]
    coefficients = [graded.one()]
    for power in range(1, order + 1):
        total: Graded = {}
        for image, earlier in zip(images, reversed(coefficients), strict=False):
            basis.add_product(total, image, earlier, 0)
        coefficients.append(graded.divided(graded.trimmed(total), power))
    return coefficients
