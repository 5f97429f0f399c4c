"""Named tuples that carry attributes besides their fields. A further field would break the code that unpacks them."""

from typing import Any, Self


class WithAttributes:
    """Comes before the named tuple among the bases. The attributes cannot change, and copies keep them."""

    def _with_attributes(self, **attributes: object) -> Self:
        vars(self).update(attributes)
        return self

    def _replace(self, /, **changes: Any) -> Self:
        changed: Self = super()._replace(**changes)  # type: ignore[misc]  # the named tuple has it
        return changed._with_attributes(**vars(self))

    __replace__ = _replace

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError(f"{type(self).__name__} is immutable")
