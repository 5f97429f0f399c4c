"""A store on a cluster, whose entries live in the user's cache on another machine."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Any

from flintquiver.memo.archive import from_plain, to_plain
from flintquiver.memo.disk import Disk
from flintquiver.memo.records import kind_of, make_key
from flintquiver.memo.store import Store
from flintquiver.memo.upkeep import add_records

_NOT_WORTH_ASKING = ("F", "G", "H", "deformed_index")
"""A job looks up thousands of these one by one, and most are computed sooner than an answer would arrive."""


class RemoteStore(Store):
    """Sends each new entry home as it is made, and asks for those that it lacks. `answer` is the other end.

    Args:
        send: Passes on a message, which is plain data.
        receive: Waits for the answer to a message that has "wanted" keys.
    """

    def __init__(self, send: Callable[[object], None], receive: Callable[[], Any], *, store_everything: bool) -> None:
        self._link = _Link(send, receive)
        super().__init__(self._link, store_everything=store_everything)

    def expect(self, kind: str, descriptions: Iterable[object]) -> None:
        keys = (make_key(kind, description) for description in descriptions)
        self._link.fetch([key for key in keys if key not in self._memory])


def answer(disk: Disk, message: Mapping[str, Any]) -> list[list[str]]:
    """Keep the entries that a `RemoteStore` has sent, and return those that it wants, as far as the disk has them."""
    add_records(disk, map(from_plain, message.get("entries", ())), Counter(message.get("counts", {})))
    if "removed" in message:
        disk.remove(message["removed"])
    return [to_plain(key, record) for key in message.get("wanted", ()) if (record := disk.get(key)) is not None]


class _Link:
    def __init__(self, send: Callable[[object], None], receive: Callable[[], Any]) -> None:
        self._send, self._receive = send, receive
        self._fetched: dict[str, bytes | None] = {}

    def fetch(self, keys: list[str]) -> None:
        self._fetched = dict.fromkeys(keys)
        if keys:
            self._send({"wanted": keys})
            self._fetched.update(map(from_plain, self._receive()))

    def get(self, key: str) -> bytes | None:
        if key not in self._fetched and (kind_of(key) or "").partition("@")[0] not in _NOT_WORTH_ASKING:
            self._send({"wanted": [key]})
            return dict(map(from_plain, self._receive())).get(key)
        return self._fetched.get(key)

    def write(self, records: Mapping[str, bytes], counts: Counter[str]) -> None:
        self._send({"entries": [to_plain(*entry) for entry in records.items()], "counts": counts})

    def remove(self, keys: Collection[str]) -> None:
        self._fetched = {}
        self._send({"removed": list(keys)})

    def close(self) -> None:
        pass
