"""Random tilings, and the plain twins of the routines on tilings."""

from collections import Counter
from functools import cache

import flintquiver as fq


def from_terms(plus, minus):
    """The tiling of these terms, whose arrows may be any numbers."""
    plus, minus = ([" ".join(f"a0_{arrow}" for arrow in term) for term in terms] for terms in (plus, minus))
    return fq.Tiling(" - ".join([" + ".join(plus), *minus]))


def random_tiling(rng, most_nodes=6):
    """An orbifold or an L^{a,b,c} with some arrows Higgsed, in random order. Some have mass terms."""
    while True:
        n, a, b = rng.randint(2, 9), rng.randint(1, 3), rng.randint(2, 6)
        start = rng.choice([f"C3/Z{n}(1,{a},{-1 - a})", "C3/Z3(1,0,2)xZ3(0,1,2)", f"L({a},{b},{rng.randint(a, 4)})"])
        try:
            tiling = fq.Tiling(start)
            excess = max(0, tiling.node_count - most_nodes)
            gone = rng.sample(range(len(tiling.arrows)), excess + rng.randint(0, 2))
            signed = [
                [[arrow for arrow in term if arrow not in gone] for term in rng.sample(terms, len(terms))]
                for terms in rng.sample([tiling.plus, tiling.minus], 2)
            ]
            if (tiling := from_terms(*signed)).node_count <= most_nodes:
                return tiling
        except fq.TilingError:
            continue


def with_masses(rng, tiling, count):
    """The same theory on the same nodes. Each mass splits one term P Q into P m + Q M, with m M of the other sign."""
    arrows, signed = list(tiling.arrows), [list(tiling.plus), list(tiling.minus)]
    for _ in range(count):
        own, other = rng.sample(signed, 2)
        term = own.pop(rng.randrange(len(own)))
        turn, cut = rng.randrange(len(term)), rng.randint(max(1, len(term) // 2 - 1), len(term) // 2)
        term, mass = term[turn:] + term[:turn], len(arrows)
        start, middle = arrows[term[0]][0], arrows[term[cut]][0]
        arrows += [(middle, start), (start, middle)]
        own += [(*term[:cut], mass), (*term[cut:], mass + 1)]
        other.append((mass, mass + 1))
    return fq.Tiling(arrows, *signed)


def random_slope(rng):
    return rng.choice([(a, b) for a in range(-3, 4) for b in range(-3, 4) if a or b])


def plain_crystals(tiling, size, node):
    """Every crystal, as a set of atoms. An atom is the set of all the paths that the relations ∂W = 0 make equal."""
    rests = {}
    for term in tiling.plus + tiling.minus:
        for place, arrow in enumerate(term):
            rests.setdefault(arrow, []).append(term[place + 1 :] + term[:place])
    relations, atoms = {}, {}
    for first, second in rests.values():
        relations.setdefault(first[0], []).append((first, second))
        relations.setdefault(second[0], []).append((second, first))

    def atom_of(path):
        if path not in atoms:
            found, latest = set(), {path}
            while latest:
                found |= latest
                latest = {
                    known[:start] + new + known[start + len(old) :]
                    for known in latest
                    for start, arrow in enumerate(known)
                    for old, new in relations[arrow]
                    if known[start : start + len(old)] == old
                } - found
            atoms.update(dict.fromkeys(found, frozenset(found)))
        return atoms[path]

    @cache
    def children(atom):
        path = min(atom)
        longer = [(*path, arrow) for arrow, ends in enumerate(tiling.arrows) if ends[0] == end_of(tiling, node, path)]
        return [(child, {atom_of(other[:-1]) for other in child}) for child in map(atom_of, longer)]

    layers = [{frozenset()}, {frozenset([atom_of(())])}]
    while len(layers) <= size:
        layers.append(
            {
                crystal | {child}
                for crystal in layers[-1]
                for atom in crystal
                for child, parents in children(atom)
                if child not in crystal and parents <= crystal
            }
        )
    return [crystal for layer in layers[: size + 1] for crystal in layer]


def end_of(tiling, node, path):
    return tiling.arrows[path[-1]][1] if path else node


def plain_crystal_series(tiling, size, node, slope):
    """For each d, how many crystals have each index."""

    def sign(x, y):
        key = slope[0] * x + slope[1] * y, slope[0] * y - slope[1] * x
        return (key > (0, 0)) - (key < (0, 0))

    series = {}
    for crystal in plain_crystals(tiling, size, node):
        at = [[] for _ in range(tiling.node_count)]
        for path in map(min, crystal):
            at[end_of(tiling, node, path)].append([sum(tiling.shifts[arrow][k] for arrow in path) for k in (0, 1)])
        index = sum(
            sign(u[0] + h[0] - v[0], u[1] + h[1] - v[1])
            for (i, j), h in zip(tiling.arrows, tiling.shifts, strict=True)
            for u in at[i]
            for v in at[j]
        )
        series.setdefault(tuple(map(len, at)), Counter())[index - sum(sign(*u) for u in at[node])] += 1
    return series


def expanded_product(factors, size):
    """Π (1 − c·x^d)^power over the triples (c, d, power), on |d| ≤ size."""
    series = {(0,) * len(factors[0][1]): 1}
    for coefficient, charge, power in factors:
        for _ in range(abs(power)):
            term = series
            series = dict(series)
            for _ in range(1 if power > 0 else size):
                term = {
                    tuple(map(sum, zip(dim, charge, strict=True))): value * (-coefficient if power > 0 else coefficient)
                    for dim, value in term.items()
                    if sum(dim) + sum(charge) <= size
                }
                series |= {dim: series.get(dim, 0) + value for dim, value in term.items()}
    return {dim: value for dim, value in series.items() if value}
