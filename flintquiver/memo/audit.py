"""A store that trusts nothing: it computes every value, and notes where the user's cache holds another."""

from collections.abc import Callable, Collection

from flintquiver.memo.codec import Value
from flintquiver.memo.records import kind_of, unseal
from flintquiver.memo.store import Store


class _ReadOnly(Store):
    def flush(self) -> None:
        pass

    def discard(self, keys: Collection[str]) -> None:
        pass


class Audit(_ReadOnly):
    """Reads the backend of another store, and writes nothing."""

    def __init__(self, store: Store) -> None:
        store.flush()
        super().__init__(store.backend)
        self.differing: list[str] = []
        """The kind of each stored entry that is not what was computed."""

    def find(self, key: str, decode: Callable[[bytes], Value]) -> None:
        return None

    def keep(self, key: str, payload: bytes, nanoseconds: int, *, always: bool = False) -> None:
        record = self.backend.get(key)
        # A record that fails its checksum is never used, and so cannot mislead.
        if record is not None and unseal(key, record) not in (None, payload):
            self.differing.append(str(kind_of(key)))

    def holds(self, kind: str, description: object) -> bool:
        return False

    def trusting(self) -> Store:
        """A store that uses the same entries as usual, and still writes nothing."""
        return _ReadOnly(self.backend)
