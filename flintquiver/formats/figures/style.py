"""The look that all pictures share."""

from typing import Any

INK, BLUE, RED = "#222222", "#2b6ca3", "#b5432e"


def put_text(axes: Any, point: complex, text: str, **style: Any) -> None:
    axes.text(point.real, point.imag, text, parse_math=False, **{"ha": "center", "va": "center", **style})


def hide_axes(axes: Any, reach: float) -> None:
    axes.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
    axes.axis("off")
