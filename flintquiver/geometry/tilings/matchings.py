"""Perfect matchings: counted by a determinant for the toric diagram, or listed one by one."""

from collections.abc import Iterator

from flint import fmpz_mpoly, fmpz_mpoly_ctx

from flintquiver.geometry.tilings.potential import Potential
from flintquiver.geometry.tilings.torus import Point, Torus
from flintquiver.quivers.graphs import tree_flow

_PLANE = fmpz_mpoly_ctx.get(("z", "w"), "lex")


def count_matchings(torus: Torus) -> dict[Point, int]:
    """The number of perfect matchings at each point, from Kasteleyn's determinant.

    The matrix has a row for each + term and a column for each − term, and an arrow adds ± z^x w^y to the entry of its
    two terms. With Kasteleyn's signs, all the matchings at one point enter the determinant with the same sign.
    """
    potential, size = torus.potential, len(torus.potential.plus)
    # The crossings lie in −1…1. Adding 1 to them keeps the powers positive, and moves each point by `size`.
    rows: list[dict[int, fmpz_mpoly]] = [{} for _ in range(size)]
    for (row, column), (x, y), sign in zip(potential.terms_of, torus.crossings, _signs(torus), strict=True):
        rows[row][column] = rows[row].get(column, 0) + _PLANE.term(sign, (x + 1, y + 1))
    terms = _determinant(rows).to_dict()
    return dict(sorted(((int(x) - size, int(y) - size), abs(int(count))) for (x, y), count in terms.items()))


def list_matchings(potential: Potential) -> Iterator[tuple[int, ...]]:
    """Every set of arrows that has exactly one arrow of each term."""
    terms = potential.terms
    rivals = [{*terms[plus], *terms[minus]} for plus, minus in potential.terms_of]
    pending: list[tuple[tuple[int, ...], list[set[int]]]] = [((), list(map(set, terms)))]
    while pending:
        chosen, choices = pending.pop()
        if not choices:
            yield tuple(sorted(chosen))
            continue
        # The term with the fewest arrows left goes first, so that dead ends show early.
        for arrow in min(choices, key=len):
            pending.append(((*chosen, arrow), [term - rivals[arrow] for term in choices if arrow not in term]))


def _signs(torus: Torus) -> list[int]:
    """Signs whose product round a node with k incoming arrows is (−1)^(k+1). Only the tree needs minus signs."""
    wanted = [1] * torus.node_count
    for _, target in torus.arrows:
        wanted[target] += 1
    flow = tree_flow(torus.tree, [((0, node), parity) for node, parity in enumerate(wanted)])
    return [-1 if flow.get(arrow, 0) % 2 else 1 for arrow in range(len(torus.arrows))]


def _determinant(rows: list[dict[int, fmpz_mpoly]]) -> fmpz_mpoly:
    """Up to its sign, by Bareiss's elimination on sparse rows.

    Each row is held with the pivot of the step that last changed it. The steps that pass it by would only rescale it.
    """
    pivot = _PLANE.constant(1)
    pending = [({column: entry for column, entry in row.items() if entry}, pivot) for row in rows]
    while pending:
        top, scale = pending.pop(min(range(len(pending)), key=lambda place: len(pending[place][0])))
        top = {column: entry * pivot / scale for column, entry in top.items()}
        column = min(top, key=lambda column: sum(column in row for row, _ in pending))
        pivot = top.pop(column)
        for place, (row, scale) in enumerate(pending):
            if column in row:
                factor = row.pop(column)
                entries = {key: (row.get(key, 0) * pivot - top.get(key, 0) * factor) / scale for key in row | top}
                pending[place] = {key: entry for key, entry in entries.items() if entry}, pivot
    return pivot
