"""Pictures, with matplotlib. They need no screen, and leave pyplot's state alone."""

import os
from importlib import import_module
from pathlib import Path
from typing import Any

from flintquiver.errors import InputError, quoted
from flintquiver.extras import import_extra
from flintquiver.quivers.quiver import Quiver
from flintquiver.quivers.sources import Geometry
from flintquiver.quivers.vectors import VectorLike, read_charge

FILE_TYPES = (".png", ".pdf", ".svg")

# The class of a subject, and the module of formats/figures and the function that draw it, as draw(figure, subject).
# Classes go by name, so that drawing one kind of subject does not import all the others.
_DRAWERS = {
    "Expression": ("betti", "draw_betti_numbers"),
    "Equilibria": ("centers", "draw_solutions"),
    "ChamberMap": ("chambers", "draw_chambers"),
    "FlowTree": ("trees", "draw_flow_trees"),
    "FlowTrees": ("trees", "draw_flow_trees"),
    "list of FlowTree": ("trees", "draw_flow_trees"),
    "ScatteringDiagram": ("trees", "draw_scattering_diagram"),
    "Tiling": ("tilings", "draw_tiling"),
}


def plot(
    subject: Any,
    file: str | os.PathLike[str] | None = None,
    *,
    dim: VectorLike | None = None,
) -> Any:
    """Draw a quiver or a result, as a figure fit for a paper.

    Args:
        subject: A quiver; an index, for its Betti numbers; a `Tiling`; or the result of `collinear_solutions`,
            `scaling_solutions`, `chambers`, `flow_trees` or `scattering_diagram`.
        file: A .png, .pdf or .svg in which to save the picture.
        dim: For a quiver, the ranks to write in its nodes, in their order or by label.

    Returns:
        The matplotlib Figure.

    Raises:
        InputError: The subject cannot be drawn, `dim` comes with something other than a quiver, or the file cannot
            be written.
        MissingExtraError: matplotlib is not installed.

    Examples:
        >>> figure = plot("1---2", dim=(2, 3))
    """
    require_plotting(file)
    from flintquiver.formats.figures.style import PaperFigure, paper_style

    drawer = _find_drawer(subject)
    if drawer and dim is not None:
        raise InputError("dim gives the ranks of a quiver, and this picture is not of a quiver. Leave it out.")
    if isinstance(subject, tuple | list) and not subject:
        raise InputError("there is nothing to draw: the list is empty. Give a quiver or a result with some entries.")
    with paper_style():
        figure = PaperFigure(figsize=(6.4, 4.8), layout="constrained")
        if drawer:
            drawer(figure, subject)
        else:
            quiver = Quiver(subject)
            ranks = None if dim is None else read_charge(dim, quiver, "dim")
            _load("quivers", "draw_quiver")(figure, quiver, ranks)
    if file is not None:
        try:
            figure.savefig(file, dpi=200)
        except OSError as error:
            raise InputError(f"cannot write {file}: {error.strerror}. Choose another place.") from None
    return figure


def require_plotting(file: str | os.PathLike[str] | None) -> None:
    """Raise at once if matplotlib is missing or `file` cannot be a picture, and not after a long computation."""
    import_extra("matplotlib.figure", "plot")
    if file is not None and (Path(file).suffix.lower() not in FILE_TYPES or not Path(file).parent.is_dir()):
        raise InputError(
            f"cannot save a picture as {quoted(os.fspath(file))}. Give a .png, .pdf or .svg in a folder that exists."
        )


def _find_drawer(subject: object) -> Any:
    """The function that draws the subject. None if it can only be meant as a quiver."""
    is_list = type(subject) in (list, tuple) and subject
    for kind in type(subject[0] if is_list else subject).__mro__:  # type: ignore[index]
        name = f"list of {kind.__name__}" if is_list else kind.__name__
        if name in _DRAWERS and kind.__module__.startswith("flintquiver."):
            return _load(*_DRAWERS[name])
    if type(subject).__name__ == "ChamberGraph":
        raise InputError(
            "there is no picture of all the chambers at once. Draw a segment, with plot(chambers(quiver, dim, start, "
            "end)). For up to three nodes, plot(chambers(quiver, dim)) shows every chamber."
        )
    if type(subject).__module__.startswith("flintquiver.") and not isinstance(subject, Quiver | Geometry):
        raise InputError(
            f"there is no picture of a {type(subject).__name__}. Give a quiver, an index, or another of the results "
            "that help(flintquiver.plot) lists."
        )
    return None


def _load(module: str, function: str) -> Any:
    return getattr(import_module(f"flintquiver.formats.figures.{module}"), function)
