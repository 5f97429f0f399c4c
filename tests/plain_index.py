"""The plain twin of the Coulomb index on subsets: every splitting, on FLINT's polynomials, with no packing."""

from flint import fmpz_poly

from flintquiver import Laurent, y
from flintquiver.centers.deformation import component_order
from flintquiver.quivers.lattice import submatrix
from flintquiver.quivers.problem import read_problem


def plain_coulomb_index(dsz, fi):
    order, size = component_order(dsz), len(dsz)
    form = read_problem(dsz, (1,) * size, fi, None).generic_stability
    dsz, form = submatrix(dsz, order), [form[center] for center in order]
    zero, one = fmpz_poly(), fmpz_poly([1])
    # Each pair holds the orderings whose two lowest labels stand in order, and the others.
    minus, plus, cuts, inside = {}, {}, {0: one}, {0: 0}
    for subset in range(1, 1 << size):
        members = [center for center in range(size) if subset >> center & 1]
        splittings = [(0, 0)]
        for center in members:
            arrows = sum(max(0, dsz[center][head]) for head in members)
            splittings += [(left | 1 << center, count + arrows) for left, count in splittings]
        inside[subset], rest = splittings[-1][1], [zero, zero]
        for position, (left, count) in enumerate(splittings[1:-1], 1):
            first, second, shift = minus[left], plus[subset ^ left], count - inside[left]
            if position & 3 in (1, 2):
                rest[(position & 3) - 1] += (first[2] * second[2]).left_shift(shift)
                continue
            for side in (0, 1):
                rest[side] += (first[side] * second[2] if position & 3 else first[2] * second[side]).left_shift(shift)
        low = [-rest[side].truncate((inside[subset] + 1 + side) // 2) for side in (0, 1)]
        high = [rest[side] + low[side] for side in (0, 1)]
        minus[subset], plus[subset] = ([*pair, sum(pair)] if len(members) > 1 else [one] * 3 for pair in (low, high))
        if sum(form[center] for center in members) > 0 or len(members) == size:
            cuts[subset] = sum(
                (cuts[left] * minus[subset ^ left][2]).left_shift(count - inside[left])
                for left, count in splittings[:-1]
                if left in cuts
            )
    arrows = inside[subset]
    weights = Laurent({2 * power - arrows: weight for power, weight in enumerate(cuts[subset].coeffs())})
    return (-1) ** arrows * weights / (1 / y - y) ** (size - 1)
