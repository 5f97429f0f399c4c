"""The Betti numbers of an index, as bars."""

import math
from typing import Any

from flintquiver.algebra.expression import Expression
from flintquiver.formats.figures.style import BLUE


def draw_betti_numbers(figure: Any, index: Expression) -> None:
    """A bar for each degree p with b_p ≠ 0."""
    numbers = index.betti_numbers()
    axes = figure.add_subplot()
    degrees = [degree for degree, count in enumerate(numbers) if count]
    # Betti numbers soon outgrow floats, so large ones are drawn by their logarithms.
    large = max(numbers, default=0) > 10**4
    heights = [math.log10(numbers[degree]) if large else numbers[degree] for degree in degrees]
    bars = axes.bar(degrees, heights, width=2 if len(degrees) > 60 else 0.8, color=BLUE)
    if len(degrees) <= 25 and not large:
        axes.bar_label(bars)
    axes.set(xlabel="degree $p$", ylabel=r"$\log_{10} b_p$" if large else "$b_p$")
    axes.set_title("Betti numbers" if degrees else "The moduli space is empty")
    axes.locator_params(integer=True)
    axes.margins(y=0.1)
