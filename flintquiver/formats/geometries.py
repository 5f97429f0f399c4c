"""The name of a surface or of a tiling, where a quiver or a tiling is asked for on the command line or in a job."""

import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from flintquiver.errors import SurfaceError, TilingError, quoted
from flintquiver.parsing.reader import read_source
from flintquiver.parsing.text import Document, read_file

if TYPE_CHECKING:
    from flintquiver.geometry.sheaves.surface import Surface
    from flintquiver.geometry.tilings.tiling import Tiling

_NO_NAME = re.compile(r"[\[\n;=]|->|<-|--|\{\{|^-$|\.[A-Za-z]{2,5}$")
"""Text or a file name that is told from a name without loading the catalogues."""


def read_quiver_source(source: str, tell: Callable[[str], None], folder: Path = Path()) -> Document:
    """`read_source`, which also takes names. A file of that name wins, and a surface wins over a tiling.

    Args:
        source: A file, text, or a name, which may start with "surface:" or "tiling:".
        tell: Gets the note on which quiver a name without such a start was taken for.
        folder: Where files are looked for.
    """
    if _is_file(folder / source) or _NO_NAME.search(source):
        return read_source(source, folder)
    from flintquiver.geometry.sheaves.surface import Surface
    from flintquiver.geometry.tilings.catalogue import find_recipe
    from flintquiver.geometry.tilings.tiling import Tiling

    kind, _, name = source.partition(":")
    if name and kind in ("surface", "tiling"):
        quiver = (Surface.named(name) if kind == "surface" else Tiling.named(name)).quiver
    elif surface := _surface_named(source):
        quiver = surface.quiver
        other = f" For that of the tiling, write tiling:{surface.name}." if find_recipe(surface.name) else ""
        tell(f"the quiver is that of the surface {surface.name}, which 'show surface:{surface.name}' prints.{other}")
    elif find_recipe(source):
        tiling = Tiling.named(source)
        quiver = tiling.quiver
        tell(
            f"the quiver is that of the tiling {tiling.name}, which 'show tiling:{tiling.name}' prints. Its toric "
            "potential is left out: the command tiling has that."
        )
    else:
        return read_source(source, folder)
    return Document([list(row) for row in quiver.adjacency], is_geometric=True)


def read_tiling_source(source: str, folder: Path = Path()) -> "Tiling":
    """A tiling from a file, from standard input for "-", or from its name or its potential."""
    from flintquiver.geometry.tilings.tiling import Tiling

    if source != "-" and not _is_file(folder / source) and not re.search(r"\.(?:[A-Za-z]{2,5}|m)$", source):
        return Tiling(source if _NO_NAME.search(source) else source.removeprefix("tiling:"))
    if not (text := read_file(source if source == "-" else str(folder / source))).strip():
        raise TilingError(f"the file {quoted(source)} is empty. Write a potential in it, such as 'x y z - x z y'.")
    return Tiling(text)


def _is_file(path: Path) -> bool:
    """A pipe counts as a file, and a folder does not."""
    return os.path.exists(path) and not os.path.isdir(path)


def _surface_named(name: str) -> "Surface | None":
    from flintquiver.geometry.sheaves.surface import Surface

    try:
        return Surface.named(name)
    except SurfaceError:
        return None
