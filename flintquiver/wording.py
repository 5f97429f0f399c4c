"""Messages that name an option or a command, which Python, the command line and a job file each spell differently."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple, Self


class Interface(NamedTuple):
    """Who reads a message. A job file is itself run from Python or from the command line."""

    on_command_line: bool = False
    in_job: bool = False


_interface = ContextVar("interface", default=Interface())  # noqa: B039  # a tuple cannot change


class Spelling(NamedTuple):
    """One phrase in each interface. What a job has no field for, such as a limit, is spelled as for the whole run."""

    in_python: str
    on_command_line: str
    in_job: str | None = None

    def in_words_of(self, interface: Interface) -> str:
        if interface.in_job and self.in_job is not None:
            return self.in_job
        return self.on_command_line if interface.on_command_line else self.in_python


class Message(str):
    """Text joined from plain parts and spellings. It equals its Python wording, and prints in that of the interface.

    >>> message = Message("Add ", option_name("unknown", "generic"), ".")
    >>> with wording(on_command_line=True):
    ...     print(message)
    Add --unknown generic.
    """

    parts: tuple[str | Spelling, ...]

    def __new__(cls, *parts: str | Spelling) -> Self:
        flat = tuple(piece for part in parts for piece in (part.parts if isinstance(part, Message) else (part,)))
        message = super().__new__(cls, _joined(flat, Interface()))
        message.parts = flat
        return message

    def __str__(self) -> str:
        return _joined(self.parts, _interface.get())


def _joined(parts: tuple[str | Spelling, ...], interface: Interface) -> str:
    return "".join(part if isinstance(part, str) else part.in_words_of(interface) for part in parts)


def spelled(in_python: str, on_command_line: str, in_job: str | None = None) -> Message:
    """A phrase that `option_name` and `command_name` do not cover."""
    return Message(Spelling(in_python, on_command_line, in_job))


def option_name(keyword: str, value: str | bool | None = None) -> Message:
    """An option by its keyword in Python: alone, switched on, or set to a word."""
    flag = "--" + keyword.replace("_", "-")
    if value is None:
        return spelled(keyword, flag, keyword)
    if value is True:
        return spelled(f"{keyword}=True", flag, f"{keyword} = true")
    return spelled(f'{keyword}="{value}"', f"{flag} {value}", f'{keyword} = "{value}"')


def command_name(function: str, command: str) -> Message:
    """A public function, and the command that calls it."""
    return spelled(function, f"the command {command}", f'command = "{command}"')


def current_interface() -> Interface:
    return _interface.get()


@contextmanager
def wording(**interface: bool) -> Iterator[None]:
    """Inside the block, messages print for an interface with these fields of `Interface` changed."""
    token = _interface.set(_interface.get()._replace(**interface))
    try:
        yield
    finally:
        _interface.reset(token)
