"""Limits on memory and time. A job whose estimate is past one is refused before it starts."""

import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from typing import Literal, NamedTuple

from flintquiver.errors import InputError, LongRunWarning, SizeLimitError, quoted, warn
from flintquiver.machine import available_memory
from flintquiver.wording import Message, spelled

HOUR, DAY = 3600, 86400

DEFAULT_MEMORY_LIMIT = 64 * 10**9
DEFAULT_SLOW_ROUTE_LIMIT = 300
DEFAULT_TIME_LIMIT = 7 * DAY
MEMORY_LIMIT_VARIABLE = "FLINTQUIVER_MEMORY_LIMIT"
SMALLER_QUIVER = "Use smaller ranks or fewer arrows"

ENDLESS = 10**18
"""In microseconds. Stands for a time that it would itself take too long to estimate."""

_SMALL_JOB = 10**6
"""In bytes. A smaller job is over sooner than the machine's limits can be read."""

_SMALLEST_BARE_TEXT, _SMALLEST_BARE_NUMBER = 10**6, 10**4
"""In bytes. A number in a program is more likely to be a true count of bytes than one that was typed."""

_UNITS = ("B", "kB", "MB", "GB", "TB", "PB")
_SIZE = re.compile(r"\s*+(\d{1,30}(?:\.\d{1,30})?)\s*+(?:([kmgtp])(i?))?b?\s*", re.IGNORECASE | re.ASCII)

_memory_limit: int | None = None
_slow_route_limit = DEFAULT_SLOW_ROUTE_LIMIT
_time_limit = DEFAULT_TIME_LIMIT


def set_memory_limit(limit: int | str | None) -> None:
    """Refuse jobs that are estimated to need more memory than this.

    Args:
        limit: A number of bytes, or text such as "200GB". None returns to the environment variable
            FLINTQUIVER_MEMORY_LIMIT. Without that, the limit is 64 GB or what this process can have (by the machine's
            memory, its control group and `ulimit`), whichever is less.

    Raises:
        InputError: If `limit` is not a positive size.

    Examples:
        >>> set_memory_limit("200GB")
    """
    global _memory_limit
    _memory_limit = None if limit is None else parse_size(limit, "the memory limit")


def set_slow_route_limit(seconds: int | None) -> None:
    """Refuse the slow routes, such as `method="literal"`, where they are estimated to take longer than this.

    Args:
        seconds: The limit. None returns to 300.

    Raises:
        InputError: If `seconds` is not a whole number.

    Examples:
        >>> set_slow_route_limit(3600)
    """
    global _slow_route_limit
    _slow_route_limit = _read_seconds(seconds, "the slow route limit", DEFAULT_SLOW_ROUTE_LIMIT)


def set_time_limit(seconds: int | None) -> None:
    """Refuse the default routes where they are estimated to take longer than this.

    A job that is estimated to take over an hour starts with a `LongRunWarning`. Nothing is stopped once it has started.

    Args:
        seconds: The limit. None returns to a week.

    Raises:
        InputError: If `seconds` is not a whole number.

    Examples:
        >>> set_time_limit(30 * 86400)
    """
    global _time_limit
    _time_limit = _read_seconds(seconds, "the time limit", DEFAULT_TIME_LIMIT)


def chosen_memory_limit() -> int | None:
    """The limit that the user has set, in bytes, if there is one."""
    if _memory_limit is None and (text := os.environ.get(MEMORY_LIMIT_VARIABLE)):
        return parse_size(text, MEMORY_LIMIT_VARIABLE)
    return _memory_limit


def memory_limit() -> int:
    """The limit in force, in bytes."""
    return chosen_memory_limit() or min(DEFAULT_MEMORY_LIMIT, available_memory() or DEFAULT_MEMORY_LIMIT)


def slow_route_limit() -> int:
    return _slow_route_limit


def time_limit() -> int:
    return _time_limit


class Refusal(NamedTuple):
    """An estimate that is past a limit. Both are in bytes or in microseconds."""

    resource: Literal["memory", "time"]
    estimate: int
    limit: int
    remedy: str
    slow_route: str = ""

    def error(self) -> SizeLimitError:
        remedy, ending = self.remedy, "."
        if self.resource == "memory":
            cause = f"this job needs an estimated {format_size(self.estimate)} of memory or more"
            limit, setting = format_size(self.limit), spelled("flintquiver.set_memory_limit", "--memory-limit")
            ending = f" or {MEMORY_LIMIT_VARIABLE}."
            if chosen_memory_limit() is None and self.limit < DEFAULT_MEMORY_LIMIT:
                limit += ", which is all that this process can have"
        elif self.slow_route:
            cause = f"the {self.slow_route} route would take {format_duration(self.estimate)}"
            limit, remedy = f"{self.limit // 10**6} s", "Use the default route"
            setting = spelled("flintquiver.set_slow_route_limit", "--slow-route-limit")
        else:
            cause = f"this job would take {format_duration(self.estimate)}"
            limit = "a week" if self.limit == DEFAULT_TIME_LIMIT * 10**6 else f"{self.limit // 10**6} s"
            setting = spelled("flintquiver.set_time_limit", "--time-limit")
        error = SizeLimitError(
            Message(f"{cause}, and the limit is {limit}. ", remedy, ", or raise the limit with ", setting, ending)
        )
        error._refusal = self
        return error


class Cost(NamedTuple):
    """The estimate for a piece of work. Costs compare by their time."""

    microseconds: int = 0
    memory: int = 0
    """The peak, in bytes."""

    def plus(self, other: "Cost") -> "Cost":
        return Cost(self.microseconds + other.microseconds, self.memory + other.memory)

    @property
    def is_long(self) -> bool:
        return self.microseconds > HOUR * 10**6

    def refusal(self, remedy: str = SMALLER_QUIVER, slow_route: str = "") -> Refusal | None:
        """The limit that the cost is past, if any. A slow route has a time limit of its own."""
        allowed = (_slow_route_limit if slow_route else _time_limit) * 10**6
        too_slow = (
            Refusal("time", self.microseconds, allowed, remedy, slow_route) if self.microseconds > allowed else None
        )
        # For a slow route the time is the better reason to give, since more memory would not help.
        if too_slow and slow_route:
            return too_slow
        if self.memory > (chosen_memory_limit() or _SMALL_JOB) and self.memory > (limit := memory_limit()):
            return Refusal("memory", self.memory, limit, remedy)
        return too_slow

    def require(self, remedy: str = SMALLER_QUIVER, slow_route: str = "", *, quiet: bool = False) -> None:
        """Raise SizeLimitError past a limit. Unless `quiet`, warn if a default route is to run for over an hour."""
        if refusal := self.refusal(remedy, slow_route):
            raise refusal.error()
        if self.is_long and not (quiet or slow_route):
            warn(f"this job may take {format_duration(self.microseconds)} on one core.", LongRunWarning)


def require_memory(estimate: int, remedy: str = SMALLER_QUIVER) -> None:
    """Raise SizeLimitError if `estimate` bytes are past the limit."""
    Cost(memory=estimate).require(remedy)


@contextmanager
def refusing_with(remedy: str) -> Iterator[None]:
    """Refusals inside the block give this remedy. It is for callers whose users have no say in the quiver."""
    try:
        yield
    except SizeLimitError as error:
        if error._refusal is None:
            raise
        raise error._refusal._replace(remedy=remedy).error() from None


@contextmanager
def refusing_long_numbers() -> Iterator[None]:
    """Python neither prints nor reads an int past a number of digits. Inside this, that is a SizeLimitError."""
    try:
        yield
    except ValueError as error:
        if type(error) is not ValueError or "set_int_max_str_digits" not in str(error):
            raise
        raise SizeLimitError(
            f"a number has more than {sys.get_int_max_str_digits()} digits, which is Python's limit. Check the "
            "entries, or lift the limit with the environment variable PYTHONINTMAXSTRDIGITS=0."
        ) from None


def parse_size(size: object, name: str) -> int:
    with refusing_long_numbers():
        match = _SIZE.fullmatch(str(size))
    if match:
        number, prefix, binary = match.groups()
        power = "kmgtp".index(prefix.lower()) + 1 if prefix else 0
        if count := int(Decimal(number) * (1024 if binary else 1000) ** power):
            return count
    raise InputError(f"{name} is {quoted(size)}, which is not a size. Give a positive one, such as 500MB or 200GB.")


def parse_capacity(size: object, name: str) -> int:
    """A size past which work is lost. A small one needs a unit, since other programs count in MB or GB."""
    count = parse_size(size, name)
    smallest = _SMALLEST_BARE_TEXT if isinstance(size, str) else _SMALLEST_BARE_NUMBER
    if count < smallest and (number := str(size).strip())[-1].isdigit():
        raise InputError(
            f"{name} is {number}, with no unit. That would be {number} bytes, and may be meant as {number}MB or "
            f"{number}GB. Add the unit, which for bytes is B."
        )
    return count


def format_size(size: int) -> str:
    for power, unit in enumerate(_UNITS):
        if size < 1000 ** (power + 1):
            return f"{Decimal(size) / 1000**power:.3g} {unit}"
    return f"2^{size.bit_length() - 1} bytes"


def format_duration(microseconds: int) -> str:
    """An estimate in words, such as "about 3 hours"."""
    seconds = -(-microseconds // 10**6)
    for unit, length, below in (("s", 1, 1000), ("minutes", 60, 2 * HOUR), ("hours", HOUR, 2 * DAY)):
        if seconds < below:
            return f"about {seconds // length} {unit}"
    return f"about {seconds // DAY} days" if seconds < 1000 * DAY else "years"


def _read_seconds(seconds: object, name: str, default: int) -> int:
    if seconds is not None and not (isinstance(seconds, int) and seconds >= 0):
        raise InputError(f"{name} is {quoted(seconds)}. Give a whole number of seconds.")
    return default if seconds is None else seconds
