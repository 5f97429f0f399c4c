"""Choosing a route by its name."""

from collections.abc import Collection

from flintquiver.errors import InputError, quoted


def require_method(method: object, methods: Collection[str]) -> None:
    if not isinstance(method, str) or method not in methods:
        raise InputError(f"method is {quoted(method)}. Give one of: {', '.join(methods)}.")
