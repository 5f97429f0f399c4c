"""Reaching a Dask cluster, and making sure that its workers run the same code as this process."""

import json
from collections.abc import Callable, Generator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from contextlib import ExitStack
from typing import Any, TypeVar

from flintquiver.errors import BatchError, FlintquiverWarning, InputError, quoted, warn
from flintquiver.extras import import_extra
from flintquiver.identity import IDENTITY

Item = TypeVar("Item")

QUIET_SECONDS = 2.0
"""A wait for the cluster that lasts longer is reported."""


def require_scheduler(scheduler: object) -> None:
    if not isinstance(scheduler, import_extra("distributed", "cluster").Client | str):
        raise InputError(f"scheduler is {quoted(scheduler)}. Give an address or a distributed.Client.")


def connect(scheduler: Any, cleanup: ExitStack) -> Any:
    """A client, from an address or a client. One that is made here is closed by `cleanup`."""
    require_scheduler(scheduler)
    if not isinstance(scheduler, str):
        return scheduler
    try:
        client = import_extra("distributed", "cluster").Client(scheduler, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {scheduler}: {error}. Check the address.") from None
    cleanup.callback(client.close)
    return client


def ask(function: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
    """Call a function that talks to the cluster."""
    try:
        return function(*arguments, **options)
    except Exception as error:  # a closed client raises many things
        raise lost(error) from error


def lost(error: BaseException) -> BatchError:
    return BatchError(f"the Dask cluster was lost ({error!r}). Finished work is kept: run again to go on.")


def no_workers_notice(client: Any) -> str:
    return f"the Dask scheduler at {client.scheduler.address} has no workers. Waiting for one to join."


def as_finished_on_cluster(
    call: Sequence[object], items: Sequence[Item], scheduler: object
) -> Generator[tuple[Item, Any], None, None]:
    """Each item with its result, as they finish. Dask runs an item again if its worker dies.

    `call` names a module and a function, and gives its first arguments. The item is the last. All are plain data.
    """
    if not items:
        return
    distributed = import_extra("distributed", "cluster")
    with ExitStack() as cleanup:
        client = connect(scheduler, cleanup)
        for address, verdict in ask(client.run, on_worker(), IDENTITY, None, on_error="ignore").items():
            require_fit(verdict, f"the Dask worker {address}")
        executor, function, running = client.get_executor(pure=False), on_worker(), dict[Future[Any], Item]()
        cleanup.callback(lambda: [future.cancel() for future in running])
        for item in items:
            running[ask(executor.submit, function, IDENTITY, json.dumps([*call, item]))] = item
        has_warned = False
        while running:
            finished = wait(running, QUIET_SECONDS, FIRST_COMPLETED).done
            if not (finished or has_warned or ask(client.nthreads)):
                has_warned = True
                warn(no_workers_notice(client), FlintquiverWarning)
            for future in finished:
                try:
                    result = future.result()
                except distributed.KilledWorker:
                    raise BatchError(
                        "each Dask worker that took one of the pieces died, perhaps out of memory. Finished pieces "
                        "are kept: give the workers more memory or fewer threads, and run again."
                    ) from None
                except (CancelledError, OSError) as error:
                    raise lost(error) from error
                require_fit(result, "a Dask worker")
                yield running.pop(future), result


def on_worker() -> Callable[[str, str | None], Any]:
    """A local function travels as code, not by name. So it arrives even where flintquiver is not installed.

    It compares the worker's flintquiver with `identity`. Then it makes any call: a module, a function and its
    arguments, as a list in JSON.
    """

    def flintquiver(identity: str, call: str | None) -> Any:
        import json
        from importlib import import_module
        from importlib.util import find_spec

        try:
            found = f"flintquiver {import_module('flintquiver').__version__} (an older source)"
            if find_spec("flintquiver.identity"):
                found = import_module("flintquiver.identity").IDENTITY
        except Exception as error:
            return {"unfit": f"it cannot import flintquiver ({error}). Install {identity} there, and run again."}
        if found != identity:
            return {"unfit": f"it has {found}, and this is {identity}. Install the same there, and restart it."}
        if call is None:
            return None
        module, name, *arguments = json.loads(call)
        return getattr(import_module(module), name)(*arguments)

    return flintquiver


def require_fit(reply: object, worker: str) -> None:
    if isinstance(reply, Mapping) and "unfit" in reply:
        raise BatchError(f"{worker} cannot run the jobs: {reply['unfit']}")
