"""Running jobs on a Dask cluster: the user's side. `hosting.py` is the workers' side."""

import json
import time
from collections.abc import Collection, Hashable, Mapping, Sequence
from concurrent.futures import CancelledError
from contextlib import ExitStack, suppress
from typing import Any

from flintquiver.batch.mailbox import Mailbox, post
from flintquiver.batch.pools import Pool, Running
from flintquiver.batch.process import Message
from flintquiver.batch.worker import Outcome
from flintquiver.cluster import QUIET_SECONDS, ask, connect, lost, no_workers_notice, on_worker, require_fit
from flintquiver.errors import BatchError, FlintquiverWarning
from flintquiver.extras import import_extra
from flintquiver.identity import IDENTITY
from flintquiver.memo.disk import Disk
from flintquiver.memo.location import current_store
from flintquiver.memo.remote import answer
from flintquiver.version import __version__

_HOSTING = "flintquiver.batch.hosting"


class ClusterPool(Pool):
    """Dask workers, which may come and go. Their jobs read and fill the user's cache through this process."""

    def __init__(self, scheduler: Any, settings: Mapping[str, Any]) -> None:
        super().__init__()
        self._distributed = import_extra("distributed", "cluster")
        self._settings = {**settings, "remote": True}
        self._checked: set[str] = set()
        self._last_staffed = time.monotonic()
        self._cleanup = ExitStack()
        self._client = connect(scheduler, self._cleanup)
        self._mailbox = ask(Mailbox, self._client, self._inbox.put)

    def lanes(self) -> Sequence[Hashable]:
        threads = ask(self._client.nthreads)
        if new := sorted(threads.keys() - self._checked):
            # A worker that has just died gives no verdict, and the scheduler will soon drop it.
            verdicts = ask(self._client.run, on_worker(), IDENTITY, None, workers=new, on_error="ignore")
            for address, verdict in verdicts.items():
                require_fit(verdict, f"the Dask worker {address}")
            self._checked.update(new)
        if threads:
            self._last_staffed = time.monotonic()
        elif time.monotonic() - self._last_staffed > QUIET_SECONDS:
            self._warn_once(no_workers_notice(self._client), FlintquiverWarning)
        # With no worker yet, one waiting job makes an adaptive cluster ask for some.
        return [(address, thread) for address, count in threads.items() for thread in range(count)] or [(None, 0)]

    def _start(self, lane: tuple[str | None, int], task: Mapping[str, Any]) -> Running:
        placement = {"workers": [lane[0]], "allow_other_workers": True} if lane[0] else {}
        executor = self._client.get_executor(pure=False, **placement)
        call = json.dumps([_HOSTING, "run_job", self._mailbox.name, str(lane), self._settings, task])
        job: Running = ask(executor.submit, on_worker(), IDENTITY, call)
        return job

    def outcome(self, job: Running) -> Outcome | None:
        try:
            outcome: Outcome | None = job.result()
        except self._distributed.KilledWorker:
            error = "each Dask worker that took the job died, perhaps out of memory"
            return {"status": "crashed", "error": error, "version": __version__, "seconds": None}
        except (CancelledError, OSError) as error:
            raise lost(error) from error
        require_fit(outcome, "a Dask worker")
        return outcome

    def close(self, unfinished: Collection[Running]) -> None:
        with self._cleanup:
            for job in unfinished:
                job.cancel()
            with suppress(BatchError):
                call = json.dumps([_HOSTING, "end_run", self._mailbox.name])
                ask(self._client.run, on_worker(), IDENTITY, call, on_error="ignore")
            self._mailbox.close()
            for message in self._waiting_messages():
                _use_cache(message)

    def _serve(self, message: Message) -> None:
        ask(post, self._client, message["answer_to"], _use_cache(message))
        super()._serve(message)


def _use_cache(message: Message) -> list[list[str]]:
    store = current_store()
    return answer(store.backend, message) if store and isinstance(store.backend, Disk) else []
