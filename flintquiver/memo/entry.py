"""How a kind of cache entry is declared: its key, its codec, its revision, and how to compute it."""

from abc import ABC, abstractmethod
from typing import Any, ClassVar, Generic, Self

from flintquiver.memo.codec import Codec, Value
from flintquiver.memo.location import current_store

KINDS: dict[str, type["Entry[Any]"]] = {}
"""Every kind of entry that has been declared, under the label that its keys carry."""


class Entry(ABC, Generic[Value]):
    """One question whose answer is kept in the cache. A subclass that sets `kind` declares a kind of entry.

    The key of an entry is its label and its description. The description holds all that the answer depends on, so
    any stored entry can be computed again from its key alone.
    """

    kind: ClassVar[str]

    revision: ClassVar[int] = 1
    """Raise this when a fix changes the values of this kind, and likewise in each kind that is computed from them.

    Entries of other revisions stay on disk, but are no longer read.
    """

    always_written: ClassVar[bool] = False
    """Whether to write a value even if it was quicker to compute than it is to write."""

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if "kind" in vars(cls):
            KINDS[cls.label()] = cls

    @classmethod
    def label(cls) -> str:
        """The kind as keys and `cache_info` name it: "higgs" at the first revision, and "higgs@2" at the second."""
        return cls.kind if cls.revision == 1 else f"{cls.kind}@{cls.revision}"

    @abstractmethod
    def describe(self) -> object:
        """The question as plain data, in a form that equal questions share."""

    @classmethod
    @abstractmethod
    def from_description(cls, description: Any) -> Self:
        """The question that `describe` described, after a round trip through JSON."""

    @classmethod
    def is_superseded(cls, description: Any) -> bool:
        """Whether an earlier release described the question so, and such an entry is no longer read."""
        return False

    @abstractmethod
    def codec(self) -> Codec[Value]:
        """Between the answer and the bytes that are stored."""

    @abstractmethod
    def compute(self) -> Value:
        """The answer, without looking for this entry in the cache."""

    def value(self) -> Value:
        """The stored answer, or else a computed one, which is then stored."""
        if (store := current_store()) is None:
            return self.compute()
        return store.memoized(self.label(), self.describe(), self.codec(), self.compute, always=self.always_written)

    def is_stored(self) -> bool:
        store = current_store()
        return store is not None and store.holds(self.label(), self.describe())
