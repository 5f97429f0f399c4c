"""The command moduli."""

from collections.abc import Iterator, Mapping
from typing import Any

import click

from flintquiver.cli import options
from flintquiver.cli.options import QUIVER_HELP, show
from flintquiver.geometry.moduli.integrals import MODULI_METHODS
from flintquiver.geometry.moduli.names import ARGUMENTS, BASIC_MEMBERS, KEYWORDS
from flintquiver.geometry.moduli.summary import moduli_report

_OTHERS = ", ".join(name for name in ARGUMENTS if name not in BASIC_MEMBERS)


@click.command("moduli", epilog=QUIVER_HELP)
@options.problem_options
@options.option("show", f"Also give this member: {_OTHERS}.")
@options.combined(*map(options.option, (*KEYWORDS, "cut")))
@options.method_option(MODULI_METHODS, "For the integrals: auto is the fast pass, and localization its plain twin.")
@options.format_choice("text", "json")
@options.run_options
def command(output_format: str, **arguments: Any) -> None:
    """The moduli space itself: its dimension, strata, point count and intersection numbers.

    It gives the seven basic facts where they apply, and what --show adds. The FI parameters may lie on a wall.

    \b
    Example:
      flintquiver moduli '[[0,3],[0,0]]' --dim 2,3 --show degree --line-bundle 3,-2
      is_empty: no
      has_stable: yes
      is_smooth: yes
      is_amply_stable: yes
      dimension: 6
      picard_rank: 1
      fano_index: 3
      degree: 57
    """
    members = moduli_report(**arguments)
    show(output_format, arguments, "\n".join(_lines(members)), members=members)


def _lines(members: Mapping[str, Any]) -> Iterator[str]:
    """A line for each member, and under it an indented one for each stratum, Chern number or power of p."""
    for name, value in members.items():
        if name.endswith("_strata"):
            rows = [", ".join(f"{key} {_text(entry)}" for key, entry in row._asdict().items()) for row in value]
        elif name == "chern_numbers":
            rows = [f"{_text(partition)}: {_text(number)}" for partition, number in value.items()]
        elif name == "elliptic_genus":
            rows = [f"p^{power}: {term}" for power, term in enumerate(value)]
        else:
            yield f"{name}: {_text(value, outermost=True)}"
            continue
        yield f"{name}:" if rows else f"{name}: none"
        yield from (f"  {row}" for row in rows)


def _text(value: object, outermost: bool = False) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if value is None or (outermost and value == ()):
        return "none"
    if not isinstance(value, tuple):
        return str(value)
    return ", ".join(map(_text, value)) if outermost else f"({','.join(map(_text, value))})"
