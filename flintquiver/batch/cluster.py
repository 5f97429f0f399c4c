"""Running jobs on a Dask cluster: the user's side. `hosting.py` is the workers' side."""

import json
import time
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from concurrent.futures import CancelledError
from contextlib import ExitStack, suppress
from typing import Any

from flintquiver.batch.identity import IDENTITY
from flintquiver.batch.mailbox import Mailbox, post
from flintquiver.batch.pools import Pool, Running
from flintquiver.batch.process import Message
from flintquiver.batch.worker import Outcome
from flintquiver.errors import BatchError, FlintquiverWarning, InputError, quoted
from flintquiver.extras import import_extra
from flintquiver.memo.disk import Disk
from flintquiver.memo.location import current_store
from flintquiver.memo.remote import answer
from flintquiver.version import __version__

QUIET_SECONDS = 2.0
"""A wait for the cluster that lasts longer is reported."""


class ClusterPool(Pool):
    """Dask workers, which may come and go. Their jobs read and fill the user's cache through this process."""

    def __init__(self, scheduler: Any, settings: Mapping[str, Any]) -> None:
        super().__init__()
        self._distributed = import_extra("distributed", "cluster")
        self._settings = {**settings, "remote": True}
        self._checked: set[str] = set()
        self._last_staffed = time.monotonic()
        self._cleanup = ExitStack()
        if isinstance(scheduler, self._distributed.Client):
            self._client = scheduler
        elif not isinstance(scheduler, str):
            raise InputError(f"scheduler is {quoted(scheduler)}. Give an address or a distributed.Client.")
        else:
            try:
                self._client = self._distributed.Client(scheduler, set_as_default=False)
            except (OSError, ValueError) as error:
                raise InputError(f"cannot reach a Dask scheduler at {scheduler}: {error}. Check the address.") from None
            self._cleanup.callback(self._client.close)
        self._mailbox = self._ask(Mailbox, self._client, self._inbox.put)

    def lanes(self) -> Sequence[Hashable]:
        threads = self._ask(self._client.nthreads)
        if new := sorted(threads.keys() - self._checked):
            # A worker that has just died gives no verdict, and the scheduler will soon drop it.
            verdicts = self._ask(self._client.run, _on_worker(), IDENTITY, None, workers=new, on_error="ignore")
            for address, verdict in verdicts.items():
                _require_fit(verdict, f"the Dask worker {address}")
            self._checked.update(new)
        if threads:
            self._last_staffed = time.monotonic()
        elif time.monotonic() - self._last_staffed > QUIET_SECONDS:
            self._warn_once(
                f"the Dask scheduler at {self._client.scheduler.address} has no workers. Waiting for one to join.",
                FlintquiverWarning,
            )
        # With no worker yet, one waiting job makes an adaptive cluster ask for some.
        return [(address, thread) for address, count in threads.items() for thread in range(count)] or [(None, 0)]

    def _start(self, lane: tuple[str | None, int], task: Mapping[str, Any]) -> Running:
        placement = {"workers": [lane[0]], "allow_other_workers": True} if lane[0] else {}
        executor = self._client.get_executor(pure=False, **placement)
        call = json.dumps(["run_job", self._mailbox.name, str(lane), self._settings, task])
        job: Running = self._ask(executor.submit, _on_worker(), IDENTITY, call)
        return job

    def outcome(self, job: Running) -> Outcome | None:
        try:
            outcome: Outcome | None = job.result()
        except self._distributed.KilledWorker:
            error = "each Dask worker that took the job died, perhaps out of memory"
            return {"status": "crashed", "error": error, "version": __version__, "seconds": None}
        except (CancelledError, OSError) as error:
            raise _lost(error) from error
        _require_fit(outcome, "a Dask worker")
        return outcome

    def close(self, unfinished: Collection[Running]) -> None:
        with self._cleanup:
            for job in unfinished:
                job.cancel()
            with suppress(BatchError):
                call = json.dumps(["end_run", self._mailbox.name])
                self._ask(self._client.run, _on_worker(), IDENTITY, call, on_error="ignore")
            self._mailbox.close()
            for message in self._waiting_messages():
                _use_cache(message)

    def _serve(self, message: Message) -> None:
        self._ask(post, self._client, message["answer_to"], _use_cache(message))
        super()._serve(message)

    def _ask(self, function: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        try:
            return function(*arguments, **options)
        except Exception as error:  # a closed client raises many things
            raise _lost(error) from error


def _on_worker() -> Callable[[str, str | None], Any]:
    """A local function travels as code, not by name. So it arrives even where flintquiver is not installed."""

    def flintquiver(identity: str, call: str | None) -> Any:
        import json
        from importlib import import_module
        from importlib.util import find_spec

        try:
            found = f"flintquiver {import_module('flintquiver').__version__} (an older source)"
            if find_spec("flintquiver.batch.identity"):
                found = import_module("flintquiver.batch.identity").IDENTITY
        except Exception as error:
            return {"unfit": f"it cannot import flintquiver ({error}). Install {identity} there, and run again."}
        if found != identity:
            return {"unfit": f"it has {found}, and this is {identity}. Install the same there, and restart it."}
        if call is None:
            return None
        name, *arguments = json.loads(call)
        return getattr(import_module("flintquiver.batch.hosting"), name)(*arguments)

    return flintquiver


def _require_fit(reply: Mapping[str, Any] | None, worker: str) -> None:
    if reply and "unfit" in reply:
        raise BatchError(f"{worker} cannot run the jobs: {reply['unfit']}")


def _use_cache(message: Message) -> list[list[str]]:
    store = current_store()
    return answer(store.backend, message) if store and isinstance(store.backend, Disk) else []


def _lost(error: BaseException) -> BatchError:
    return BatchError(f"the Dask cluster was lost ({error!r}). Finished jobs are kept: run again to go on.")
