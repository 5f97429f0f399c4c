"""Memoization: a bounded layer in memory, in front of a slower one that lasts."""

import sys
import threading
import time
from collections import Counter, OrderedDict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Protocol

from flintquiver.memo.codec import DECODING_ERRORS, Codec, Value
from flintquiver.memo.disk import warn
from flintquiver.memo.records import kind_of, make_key, seal, unseal
from flintquiver.wording import spelled

MEMORY_BYTES = 256 * 10**6
ENTRY_OVERHEAD_BYTES = 200

WRITE_NANOSECONDS = 200_000
"""About what one write to disk costs; `scripts/benchmark cache` measures it. Quicker values are not written."""

BATCH_NANOSECONDS = 20_000_000
"""Writes wait until they hold this much work, which is all that a killed process can lose of its finished steps."""


class Backend(Protocol):
    def get(self, key: str) -> bytes | None: ...
    def write(self, records: Mapping[str, bytes], counts: Counter[str]) -> None: ...
    def remove(self, keys: Collection[str]) -> None: ...
    def close(self) -> None: ...


class _ThreadState(threading.local):
    def __init__(self) -> None:
        self.in_batch = threading.Lock()
        """Only a flag. Ctrl-C cannot keep `with` from releasing a lock, as it can keep a counter from being lowered."""


class Store:
    def __init__(self, backend: Backend, *, store_everything: bool = False) -> None:
        self.backend = backend
        self.counts: Counter[str] = Counter()
        """Lookups by this process, as "hits:kind" and "misses:kind"."""
        self.stores_everything = store_everything
        self.has_lasting_work = False
        """Whether this process has written an entry or read one back, so that a repeat of its work would be shorter."""
        self._lock = threading.RLock()
        self._memory: OrderedDict[str, bytes] = OrderedDict()
        self._memory_bytes = 0
        self._pending: dict[str, bytes] = {}
        self._pending_work = 0
        self._written_counts: Counter[str] = Counter()
        self._thread = _ThreadState()
        self._damage_reported = False

    def memoized(
        self, kind: str, description: object, codec: Codec[Value], compute: Callable[[], Value], *, always: bool = False
    ) -> Value:
        """The stored value, or else a computed one, which is then stored. With `always` even a quick one is written."""
        key = make_key(kind, description)
        if (found := self.find(key, codec.decode)) is not None:
            return found[0]
        with self.batch():
            start = time.perf_counter_ns()
            value = compute()
            work = time.perf_counter_ns() - start
            self.keep(key, codec.encode(value), work, always=always)
        return value

    def find(self, key: str, decode: Callable[[bytes], Value]) -> tuple[Value] | None:
        """The stored value, as a tuple of one. Counts a hit or a miss."""
        if (payload := self._find(key)) is not None:
            try:
                value = decode(payload)
            except DECODING_ERRORS:
                self._report_damage()
            else:
                self.counts[f"hits:{kind_of(key)}"] += 1
                return (value,)
        self.counts[f"misses:{kind_of(key)}"] += 1
        return None

    def keep(self, key: str, payload: bytes, nanoseconds: int, *, always: bool = False) -> None:
        """Store a value that took this long to compute. Call this inside a `batch`."""
        with self._lock:
            if always or self.stores_everything or nanoseconds >= WRITE_NANOSECONDS:
                self._pending[key] = seal(key, payload)
                self._pending_work += nanoseconds
                self.has_lasting_work = True
            # Only now, since a value that is in memory is never computed, or written, again.
            self._remember(key, payload)
            if self._pending_work >= BATCH_NANOSECONDS:
                self.flush()

    def discard(self, keys: Collection[str]) -> None:
        """Remove these entries, once all that has been computed so far is written."""
        with self._lock:
            self.flush()
            for key in self._memory.keys() & keys:
                self._memory_bytes -= _footprint(key, self._memory.pop(key))
            self.backend.remove(keys)

    def holds(self, kind: str, description: object) -> bool:
        return self._find(make_key(kind, description)) is not None

    def expect(self, kind: str, descriptions: Iterable[object]) -> None:
        """Say which entries will be looked up next. A store that is far from its entries gets them all in one go."""

    @contextmanager
    def batch(self) -> Iterator[None]:
        """Let quick writes wait until the outermost batch ends, however it ends."""
        if self._thread.in_batch.locked():
            yield
            return
        try:
            with self._thread.in_batch:
                yield
        finally:
            # A batch that Ctrl-C has cut loose is ended by the garbage collector, perhaps in the middle of a write.
            if self._pending and not isinstance(sys.exception(), GeneratorExit):
                self.flush()

    def flush(self) -> None:
        with self._lock:
            counts = self.counts.copy()
            fresh_counts, self._written_counts = counts - self._written_counts, counts
            if self._pending or fresh_counts:
                self.backend.write(self._pending, fresh_counts)
            self._pending, self._pending_work = {}, 0

    def forget(self) -> None:
        """Empty the layer in memory."""
        with self._lock:
            self._memory.clear()
            self._memory_bytes = 0

    def close(self) -> None:
        self.flush()
        self.backend.close()

    def _find(self, key: str) -> bytes | None:
        with self._lock:
            if key in self._memory:
                self._memory.move_to_end(key)
                return self._memory[key]
            if (record := self.backend.get(key)) is None:
                return None
            if (payload := unseal(key, record)) is None:
                self._report_damage()
            else:
                self._remember(key, payload)
                self.has_lasting_work = True
            return payload

    def _remember(self, key: str, payload: bytes) -> None:
        if key in self._memory:
            self._memory_bytes -= _footprint(key, self._memory.pop(key))
        self._memory[key] = payload
        self._memory_bytes += _footprint(key, payload)
        while self._memory_bytes > MEMORY_BYTES:
            self._memory_bytes -= _footprint(*self._memory.popitem(last=False))

    def _report_damage(self) -> None:
        if not self._damage_reported:
            self._damage_reported = True
            warn(
                "an entry of the cache is damaged, and is computed again. "
                f"{spelled('flintquiver.verify_cache()', 'flintquiver cache verify')} finds any others."
            )


def _footprint(key: str, payload: bytes) -> int:
    return len(key) + len(payload) + ENTRY_OVERHEAD_BYTES
