"""The index Ω along each line of a scattering diagram, as an exact Laurent polynomial.

The diagram is completed at y = 2^bits, where a polynomial is one number whose digits are its coefficients. The Adams
operation ψ_m needs one more diagram, at y^m, which goes only 1/m as far.
"""

from math import gcd

from flint import fmpq, fmpz

from flintquiver.algebra.expression import Laurent
from flintquiver.kernel.packing import index_from_value
from flintquiver.progress import progress
from flintquiver.quivers.lattice import Vector
from flintquiver.trees.planes import Plane, Point, Site
from flintquiver.trees.scattering import OUTGOING, Scattering

_PROGRESS_STEPS = 1000
_PROGRESS_POWER = 6
"""The work up to a given cost grows about as this power of it."""


class Diagram:
    """The scattering diagram of a plane. It is computed when it is first read."""

    def __init__(self, plane: Plane) -> None:
        self.plane = plane
        # One bit of each digit is for the sign, and one is a margin that makes an overflow show.
        self._y: int = 2 ** (plane.betti_bits() // 2 + 2)
        self._runs: dict[int, Scattering] = {}

    def charges(self) -> list[Vector]:
        """Every charge that has semistable states somewhere. Their Ω may still vanish."""
        return list(self._run(1).lines)

    def jumps(self, charge: Vector) -> list[tuple[Point, Laurent]]:
        """The points at which Ω changes along the line of a charge, in order, each with the new value."""
        if (line := self._run(1).lines.get(charge)) is None:
            return []
        # Vertices that only the perturbation keeps apart are one point, and the last of them has the value.
        sites = {
            self.plane.crossing(vertex.ordered[0].charge, vertex.ordered[-1].charge): vertex.site
            for vertex in line.vertices
        }
        jumps: list[tuple[Point, Laurent]] = []
        for point, site in sites.items():
            if (index := self._index_after(charge, site)) != (jumps[-1][1] if jumps else 0):
                jumps.append((point, index))
        return jumps

    def final_index(self, charge: Vector) -> Laurent:
        """Ω past the last vertex of a charge that is not initial."""
        line = self._run(1).lines.get(charge)
        return self._index_after(charge, line.vertices[-1].site) if line else Laurent(0)

    def _index_after(self, charge: Vector, site: Site) -> Laurent:
        """1/y − y times the plethystic logarithm of 1 + Σ P x^e, over the multiples e of the primitive charge."""
        count, total = gcd(*charge), fmpq()
        for order in range(1, count + 1):
            if count % order == 0 and (sign := fmpz(order).moebius_mu()):
                lines = self._run(order).lines
                multiples = (tuple(entry // count * k for entry in charge) for k in range(1, count // order + 1))
                parts = [lines[part].value(site, OUTGOING) if part in lines else fmpq() for part in multiples]
                total += sign * _last_of_logarithm(parts) / order
        return index_from_value(
            total * (fmpq(1, self._y) - self._y), self._y.bit_length() - 1, self.plane.dimension(charge)
        )

    def _run(self, order: int) -> Scattering:
        if order not in self._runs:
            with progress("scattering", _PROGRESS_STEPS) as advance:
                done = 0

                def reached(cost: fmpq) -> None:
                    nonlocal done
                    step = int(_PROGRESS_STEPS * (cost * order / self.plane.greatest_cost) ** _PROGRESS_POWER)
                    advance(step - done)
                    done = step

                self._runs[order] = Scattering(self.plane, self._y**order, order).complete(reached)
        return self._runs[order]


def _last_of_logarithm(parts: list[fmpq]) -> fmpq:
    """The coefficient of x^n in log(1 + parts[0] x + … + parts[n−1] x^n)."""
    derivative: list[fmpq] = []
    for power, part in enumerate(parts, 1):
        lower = sum((known * parts[power - 2 - place] for place, known in enumerate(derivative)), fmpq())
        derivative.append(power * part - lower)
    return derivative[-1] / len(parts)
