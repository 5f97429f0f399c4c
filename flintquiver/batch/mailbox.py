"""Messages between the user's process and a running Dask task. They go through queues on the scheduler."""

import json
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any
from uuid import uuid4

from flintquiver.extras import import_extra


class Mailbox:
    """A queue with a new name, and a thread that hands each of its messages to `deliver` until it is closed."""

    def __init__(self, client: Any, deliver: Callable[[Any], None]) -> None:
        self.name = f"flintquiver-{uuid4().hex}"
        self._queue = import_extra("distributed", "cluster").Queue(self.name, client)
        self._thread = threading.Thread(target=self._collect, args=(deliver,), daemon=True)
        self._thread.start()

    def close(self) -> None:
        # A wait with a time-out would need no last message, but the scheduler logs each time-out as an error.
        with suppress(Exception):
            self._queue.put(None)
            self._thread.join(5)
            self._queue.close()

    def _collect(self, deliver: Callable[[Any], None]) -> None:
        with suppress(Exception):  # a lost cluster raises many things, and is reported where the jobs are awaited
            while (text := self._queue.get()) is not None:
                deliver(json.loads(text))


def post(client: Any, mailbox: str, message: object) -> None:
    """Send plain data to the mailbox of this name. If that has been closed, the message is dropped."""
    queue = import_extra("distributed", "cluster").Queue(mailbox, client)
    try:
        queue.put(json.dumps(message))
    finally:
        queue.close()
