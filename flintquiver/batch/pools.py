"""Where jobs run: in local processes, or on a Dask cluster."""

from collections.abc import Hashable, Mapping, Sequence
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from typing import Any, Protocol, TypeAlias

from flintquiver.batch.worker import Worker, run_on_this_thread
from flintquiver.errors import BatchError, InputError, quoted
from flintquiver.extras import import_extra
from flintquiver.version import __version__

Reply: TypeAlias = dict[str, Any]


class Pool(Protocol):
    def lanes(self) -> Sequence[Hashable]:
        """One name for each job that can run at the same time, now."""

    def submit(self, lane: Any, task: Mapping[str, Any]) -> Future[Reply]: ...
    def reply(self, future: Future[Reply]) -> Reply: ...
    def close(self, unfinished: Sequence[Future[Reply]]) -> None: ...


class LocalPool:
    """Child processes that share the user's cache folder."""

    def __init__(self, size: int, settings: Mapping[str, Any]) -> None:
        self._workers = [Worker({**settings, "remote": False}) for _ in range(size)]
        self._threads = ThreadPoolExecutor(size)

    def lanes(self) -> Sequence[Hashable]:
        return self._workers

    def submit(self, lane: Worker, task: Mapping[str, Any]) -> Future[Reply]:
        return self._threads.submit(lane.run, task)

    def reply(self, future: Future[Reply]) -> Reply:
        return future.result()

    def close(self, unfinished: Sequence[Future[Reply]]) -> None:
        if unfinished:
            for worker in self._workers:
                worker.interrupt()
        self._threads.shutdown()
        for worker in self._workers:
            worker.close()


class ClusterPool:
    """Dask workers, which may come and go. Each runs its jobs in a child, and so never holds the GIL for long."""

    def __init__(self, scheduler: Any, settings: Mapping[str, Any]) -> None:
        self._distributed = import_extra("distributed", "cluster")
        self._settings = {**settings, "remote": True}
        self._owned = isinstance(scheduler, str)
        if not (self._owned or isinstance(scheduler, self._distributed.Client)):
            raise InputError(f"scheduler is {quoted(scheduler)}. Give an address or a distributed.Client.")
        try:
            self._client = self._distributed.Client(scheduler, set_as_default=False) if self._owned else scheduler
        except (OSError, ValueError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {scheduler}: {error}. Check the address.") from None

    def lanes(self) -> Sequence[Hashable]:
        try:
            threads = self._client.nthreads()
        except Exception as error:  # a closed client raises many things
            raise _lost(error) from error
        # With no worker yet, one waiting job makes an adaptive cluster ask for some.
        return [(address, thread) for address, count in threads.items() for thread in range(count)] or [(None, 0)]

    def submit(self, lane: tuple[str | None, int], task: Mapping[str, Any]) -> Future[Reply]:
        placement = {"workers": [lane[0]], "allow_other_workers": True} if lane[0] else {}
        executor = self._client.get_executor(pure=False, **placement)
        future: Future[Reply] = executor.submit(run_on_this_thread, self._settings, task)
        return future

    def reply(self, future: Future[Reply]) -> Reply:
        try:
            return future.result()
        except self._distributed.KilledWorker:
            error = "each Dask worker that took the job died, perhaps out of memory"
            outcome = {"status": "crashed", "error": error, "version": __version__, "seconds": None}
            return {"outcome": outcome, "entries": [], "warnings": []}
        except (CancelledError, OSError) as error:
            raise _lost(error) from error

    def close(self, unfinished: Sequence[Future[Reply]]) -> None:
        for future in unfinished:
            future.cancel()
        if self._owned:
            self._client.close()


def _lost(error: BaseException) -> BatchError:
    return BatchError(f"the Dask cluster was lost ({error!r}). Finished jobs are kept: run again to go on.")
