"""Random moduli spaces, and plain twins: Schofield's recursion as it is stated, and brute force over F_2."""

from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import product

import flintquiver as fq
from flintquiver.quivers.lattice import apply, bilinear, box, box_size, difference, dot, expected_dimension


def random_problem(rng, *, cycles=True, cells=40, entries=100):
    """Arrows, ranks and FI parameters. They often lie on a wall, and often have twins."""
    while True:
        size = rng.randint(1, 4)
        arrows = [[rng.choice((0, 1, 1, 2, 3)) * (i < j) for j in range(size)] for i in range(size)]
        if cycles and rng.random() < 0.5:
            arrows[rng.randrange(size)][rng.randrange(size)] += rng.randint(1, 2)
        dim = [rng.choice((0, 1, 1, 1, 2, 2, 2, 3)) for _ in range(size)]
        homes = [*range(size), *[rng.randrange(size)] * rng.choice((0, 0, 1, 2, 3))]
        rng.shuffle(homes)
        arrows = tuple(tuple(arrows[i][j] for j in homes) for i in homes)
        dim = tuple(1 if homes.count(home) > 1 else dim[home] for home in homes)
        if not any(dim) or box_size(dim) > cells or bilinear(arrows, dim, dim) > entries:
            continue
        if expected_dimension(arrows, dim) < 1 and rng.random() < 0.9:
            continue
        noise = [rng.choice((0, 0, 0, 1, -1, 4)) for _ in range(size)]
        canonical = apply(fq.Quiver(arrows).dsz, dim)
        return arrows, dim, tuple(value + noise[home] for value, home in zip(canonical, homes, strict=True))


def random_smooth_problem(rng, *, dimension=7, **sizes):
    """One without cycles in which every semistable representation is stable."""
    while True:
        arrows, dim, fi = random_problem(rng, cycles=False, **sizes)
        types = {stratum.type for stratum in fq.ModuliSpace(arrows, dim, fi).luna_strata()}
        if expected_dimension(arrows, dim) <= dimension and types <= {((dim, 1),)}:
            return arrows, dim, fi


def euler_form(arrows, left, right):
    return dot(left, right) - bilinear(arrows, left, right)


@cache
def generic_subdimensions(arrows, dim):
    def is_generic(part):
        rest = difference(dim, part)
        return part == dim or all(euler_form(arrows, f, rest) >= 0 for f in generic_subdimensions(arrows, part))

    return tuple(filter(is_generic, box(dim)))


def slope(fi, dim):
    return Fraction(dot(fi, dim), sum(dim))


def at_q(polynomial, q):
    return sum(value * q ** (power // 2) for (power, _), value in polynomial.coefficients().items())


# Over F_2 a vector is a bit mask, a subspace is a set of those, and a matrix is the tuple of the images of all vectors.


@cache
def _matrices(columns, rows):
    found = []
    for images in product(range(2**rows), repeat=columns):
        table = [0]
        for image in images:
            table += [entry ^ image for entry in table]
        found.append(tuple(table))
    return found


@cache
def _subspaces(rank):
    return {frozenset(matrix) for matrix in _matrices(rank, rank)}


def _representations(arrows, dim):
    """Each as its list of (tail, head, matrix), with its subrepresentations and their dimension vectors."""
    ends = [(i, j) for i, row in enumerate(arrows) for j, count in enumerate(row) for _ in range(count)]
    graded = [(spaces, tuple(len(s).bit_length() - 1 for s in spaces)) for spaces in product(*map(_subspaces, dim))]
    for matrices in product(*(_matrices(dim[i], dim[j]) for i, j in ends)):
        maps = [(i, j, matrix) for (i, j), matrix in zip(ends, matrices, strict=True)]
        yield maps, [sub for sub in graded if all(m[v] in sub[0][j] for i, j, m in maps for v in sub[0][i])]


def harder_narasimhan_counts(arrows, dim, fi):
    """The number of representations of each type. The steps are the corners of the hull of the points (|e|, ζ·e)."""
    counts = Counter()
    for _, subs in _representations(arrows, dim):
        parts, reached = [], (0,) * len(dim)
        while reached != dim:
            steps = (difference(ranks, reached) for _, ranks in subs if sum(ranks) > sum(reached))
            parts.append(max(steps, key=lambda step: (slope(fi, step), sum(step))))
            reached = tuple(map(sum, zip(*parts, strict=True)))
        counts[tuple(parts)] += 1
    return counts


def _stable_classes(arrows, dim, fi):
    """The number of classes of stable representations, and of those that stay stable over every larger field."""
    group = list(product(*([g for g in _matrices(rank, rank) if len(set(g)) == 2**rank] for rank in dim)))
    orders = Counter()
    for maps, subs in _representations(arrows, dim):
        if all(slope(fi, ranks) < slope(fi, dim) for _, ranks in subs if 0 < sum(ranks) < sum(dim)):
            orders[sum(all(g[j][m[v]] == m[g[i][v]] for i, j, m in maps for v in range(len(m))) for g in group)] += 1
    return sum(order * count for order, count in orders.items()) // len(group), orders[1] // len(group)


def point_counts(arrows, dim, fi):
    """Those of the moduli space, whose points are direct sums of stable representations, and of its stable locus."""
    sums = Counter({(0,) * len(dim): 1})
    for part in box(dim):
        if any(part) and slope(fi, part) == slope(fi, dim):
            classes, absolutely_stable = _stable_classes(arrows, part, fi)
            for _ in range(classes):
                for cell in box(dim):
                    sums[cell] += sums[difference(cell, part)]
    return sums[dim], absolutely_stable


def simple_cycles(arrows):
    """The number of oriented cycles that pass no node twice, with parallel arrows told apart."""

    def closings(path):
        onwards = (node for node in range(path[0] + 1, len(arrows)) if node not in path)
        return arrows[path[-1]][path[0]] + sum(arrows[path[-1]][node] * closings((*path, node)) for node in onwards)

    return sum(closings((node,)) for node in range(len(arrows)))
