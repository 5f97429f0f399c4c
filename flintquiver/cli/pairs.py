"""Options that do not go together. None is ever dropped in silence.

Where dropping one could give a result that the user did not ask for, the pair is refused. Where the result is the same
with or without it, a warning says that it has no effect.
"""

from collections.abc import Mapping
from typing import Any

import click

from flintquiver.errors import InputWarning, warn


def is_given(name: str) -> bool:
    """Whether the option is on the command line. A default is not, and neither is what the quiver's file carries."""
    return click.get_current_context().get_parameter_source(name) is click.core.ParameterSource.COMMANDLINE


def refuse(mode: str, *names: str, remedy: str = "Leave one of them out.") -> None:
    """Raise a usage error if one of these options is given. `mode` is what excludes them, such as "--kind G"."""
    for name in filter(is_given, names):
        raise click.UsageError(f"{_flag(name)} has no meaning with {mode}. {remedy}")


def without(arguments: Mapping[str, Any], mode: str, *names: str) -> dict[str, Any]:
    """The arguments without those that this mode has no use for. Giving one is an error."""
    refuse(mode, *names)
    return {name: value for name, value in arguments.items() if name not in names}


def no_effect(mode: str, *names: str) -> None:
    """Warn of each of these options that is given."""
    for name in filter(is_given, names):
        warn(f"{_flag(name)} has no effect with {mode}.", InputWarning)


def _flag(name: str) -> str:
    return next(option.opts[0] for option in click.get_current_context().command.params if option.name == name)
