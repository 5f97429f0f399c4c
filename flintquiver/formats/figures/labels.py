"""Labels that keep clear of each other. A place is a complex number, in printer's points."""

import cmath
import math
from typing import Any

import numpy as np

from flintquiver.formats.figures.style import put_math


class Labels:
    """Text that is written only where it covers no earlier text. A label takes up a row of discs."""

    def __init__(self, axes: Any) -> None:
        self._axes, self._centres, self._radii = axes, np.zeros(0, complex), np.zeros(0)

    def reserve(self, centres: list[complex], radius: float) -> None:
        self._centres, self._radii = np.append(self._centres, centres), np.append(self._radii, [radius] * len(centres))

    def is_free(self, centres: list[complex], radius: float) -> bool:
        return not (abs(self._centres[:, None] - np.array(centres, complex)) < self._radii[:, None] + radius).any()

    def lowest(self) -> float:
        return float((self._centres.imag - self._radii).min(initial=0))

    def put(self, text: str, middle: complex, heading: complex, size: float, **style: Any) -> bool:
        radius, half = 0.5 * size, max(0.0, self.length(text, size) / 2 - 0.4 * size)
        centres = [middle + heading * shift for shift in np.linspace(-half, half, 2 + int(2 * half / radius))]
        if not self.is_free(centres, radius):
            return False
        self.reserve(centres, radius)
        tilt = math.degrees(cmath.phase(heading if heading.real > -1e-9 else -heading))
        shown = text.replace("-", "−").replace("k", "$k$")
        put_math(self._axes, middle, shown, fontsize=size, rotation=tilt, zorder=5, **style)
        return True

    @staticmethod
    def length(text: str, size: float) -> float:
        return size * sum(0.29 if letter in "(),: " else 0.52 for letter in text)
