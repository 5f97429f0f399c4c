"""A result together with the input that gave it, as plain data."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from flintquiver.algebra.expression import Expression
from flintquiver.algebra.numbers import read_integer, read_rational
from flintquiver.quivers.quiver import Quiver
from flintquiver.version import __version__


def record(command: str, arguments: Mapping[str, Any], **outcome: object) -> dict[str, Any]:
    """What --format json prints. `arguments` are those of the Python function, which has checked them."""
    fields = {name: _argument(name, value) for name, value in sorted(arguments.items())}
    return {"command": command, **fields, **plain(outcome), "version": __version__}


def plain(value: Any) -> Any:
    """Results as `to_dict()` gives them, fractions as text, and named tuples as objects."""
    if isinstance(value, Expression):
        return value.to_dict()
    if isinstance(value, Quiver):
        return plain(value.adjacency)
    if isinstance(value, Fraction):
        return str(value)
    if hasattr(value, "_asdict"):
        return plain(value._asdict())
    if isinstance(value, dict):
        return {key: plain(entry) for key, entry in value.items()}
    return [plain(entry) for entry in value] if isinstance(value, list | tuple) else value


def _argument(name: str, value: Any) -> Any:
    if value is None:
        return None
    match name:
        case "dim" | "multiplicities":
            return [read_integer(rank) for rank in value]
        case "fi" | "towards":
            return [str(read_rational(entry)) for entry in value]
        case "charges":
            return [_argument("dim", charge) for charge in value]
        case "dsz" | "perturbed":
            return [_argument("fi", row) for row in value]
        case "single_centered":
            return [{"charge": list(charge), "value": entry.to_dict()} for charge, entry in value.items()]
    return plain(value)
