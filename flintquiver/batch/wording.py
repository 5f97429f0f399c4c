"""Remedies in the words of a job file."""

import re

from flintquiver.batch.commands import COMMANDS
from flintquiver.formats.options import OPTIONS, SWITCH

_FIELDS = {field for command in COMMANDS.values() for field in (*command.fields, "method")}
_OPTION = re.compile(
    r"(?<= )(?:--(?P<flag>[a-z][a-z0-9-]*)(?: (?P<word>generic|zero|series|quiver)\b)?"
    r'|(?P<name>[a-z_]+)=(?:True|"(?P<text>\w+)")?)'
)
_COMMAND = re.compile(r"the command (coulomb)\b|(coulomb|higgs)_branch\b|\b(higgs)(?= --)")


def in_job_words(message: str) -> str:
    """The message with fields, such as zero_potential = true, in place of the flags and arguments that it names.

    The functions that a job calls word their remedies for Python or for the command line. Flags that belong to the
    whole run, such as --time-limit, stay.
    """

    def command(match: re.Match[str]) -> str:
        return f'command = "{match[1] or match[2] or match[3]}"' + " with" * bool(match[3])

    def field(match: re.Match[str]) -> str:
        name = match["name"] or match["flag"].replace("-", "_")
        if name not in _FIELDS:
            return match[0]
        if name in OPTIONS and OPTIONS[name].kind is SWITCH:
            return f"{name} = true"
        return f'{name} = "{word}"' if (word := match["word"] or match["text"]) else name

    return _OPTION.sub(field, _COMMAND.sub(command, message))
