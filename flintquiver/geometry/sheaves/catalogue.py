"""An exceptional collection of bundles on each del Pezzo surface. Everything else about the surface is derived.

The quivers are of the kind in Beaujard, Manschot and Pioline, arXiv:2004.14466. The collections of P², F0 and dP3 to
dP8 have three blocks, as in Karpov and Nogin, arXiv:alg-geom/9703027. The nodes of a block are twins.
"""

from flintquiver.geometry.sheaves.picard import PicardLattice, blown_up_plane

_BLOWN_UP = {f"dP{points}": points for points in range(1, 9)}

ALIASES = {"F1": "dP1", "dP0": "P2", "P1xP1": "F0"}


def _sum(last: int, times: str = "-") -> str:
    """The terms in E1, …, E_last, all with one coefficient."""
    return "".join(f"{times}E{point}" for point in range(1, last + 1))


def _line_bundles(*classes: str) -> list[tuple[int, str]]:
    return [(1, c1) for c1 in classes]


BUNDLES = {
    "P2": _line_bundles("0", "H", "2H"),
    "F0": _line_bundles("0", "sigma", "f", "sigma+f"),
    "dP1": _line_bundles("0", "H-E1", "H", "2H-E1"),
    "dP2": _line_bundles("0", "H-E1", "H-E2", "H", "2H-E1-E2"),
    "dP3": _line_bundles("0", "H-E1", "H-E2", "H-E3", "H", f"2H{_sum(3)}"),
    "dP4": [*_line_bundles("0", "H-E1", "H-E2", "H-E3", "H-E4", f"2H{_sum(4)}"), (2, f"3H{_sum(4)}")],
    "dP5": [
        *_line_bundles("0", "E5-E4"),
        *_line_bundles("E5", "H-E3-E4", "H-E2-E4", "H-E1-E4"),
        *_line_bundles("H-E4", f"2H{_sum(4)}"),
    ],
    "dP6": [
        *_line_bundles("0", "E6-E5", "E6-E4"),
        *_line_bundles("E6", "H-E4-E5", f"2H{_sum(5)}"),
        *_line_bundles("2H-E2-E3-E4-E5", "2H-E1-E3-E4-E5", "2H-E1-E2-E4-E5"),
    ],
    "dP7": [
        *_line_bundles("0", *(f"E7-E{point}" for point in range(6, 0, -1)), f"2H{_sum(6)}"),
        (2, f"2H{_sum(6)}+E7"),
        (2, f"5H{_sum(6, '-2')}"),
    ],
    "dP8": [
        *_line_bundles("0", *(f"E8-E{point}" for point in range(7, 0, -1)), f"-3H{_sum(7, '+')}+2E8"),
        (3, f"2H{_sum(7)}+2E8"),
        (3, f"5H{_sum(7, '-2')}+E8"),
    ],
}
"""The rank and c1 of each bundle."""


def lattice_and_basis(name: str) -> tuple[PicardLattice, tuple[str, ...]]:
    """The Picard lattice of a surface in `BUNDLES`, and the names of the divisors that are its basis."""
    if name == "F0":
        return PicardLattice(((0, 1), (1, 0)), (2, 2)), ("sigma", "f")
    points = _BLOWN_UP.get(name, 0)
    return blown_up_plane(points), ("H", *(f"E{point}" for point in range(1, points + 1)))
