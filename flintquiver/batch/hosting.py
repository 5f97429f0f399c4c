"""What runs inside a Dask worker. It computes nothing itself, and so never holds the GIL for long.

Each lane of a run has its own child, which lives on between jobs so that they find earlier sub-quivers in memory.
"""

import threading
from collections.abc import Mapping
from contextlib import closing, suppress
from queue import Empty, SimpleQueue
from typing import Any

from flintquiver.batch.mailbox import Mailbox, post
from flintquiver.batch.process import Message
from flintquiver.batch.worker import POLL_SECONDS, Outcome, Worker
from flintquiver.errors import BatchError
from flintquiver.extras import import_extra

IDLE_SECONDS = 10.0
"""A child that gets no job for this long is ended. If the user's process is killed, nothing else would end it."""

_lock = threading.Lock()
_workers: dict[Worker, tuple[str, str]] = {}
"""With the run and the lane of each."""
_idle: dict[Worker, threading.Timer] = {}


def run_job(run: str, lane: str, settings: Mapping[str, Any], task: Mapping[str, Any]) -> Outcome | None:
    """Run one job as a Dask task. `run` is the name of the user's mailbox."""
    distributed = import_extra("distributed", "cluster")
    host, client = distributed.get_worker(), distributed.get_client()
    state = host.state.tasks[host.get_current_task()]
    worker = _engage(run, lane, settings)
    answers: SimpleQueue[object] = SimpleQueue()

    def is_wanted() -> bool:
        # Dask cannot stop a thread. It only marks the task, when the user cancels it or the user's process is gone.
        return not worker.is_interrupted and state.state != "cancelled" and not host.status.name.startswith("clos")

    def relay(message: Message) -> object:
        # Even new entries wait for an answer, so that a job is never on record before they are in the cache.
        post(client, run, message | {"answer_to": mailbox.name})
        while is_wanted():
            with suppress(Empty):
                return answers.get(timeout=POLL_SECONDS)
        return []

    outcome = None
    try:
        with closing(mailbox := Mailbox(client, answers.put)):
            outcome = worker.run(task, relay, is_wanted)
    except BatchError as error:
        return {"unfit": str(error)}
    finally:
        _release(worker, IDLE_SECONDS if outcome else 0)
    return outcome


def end_run(run: str) -> None:
    """Kill the children of this run. Dask calls this on its event loop, so it waits for nothing."""
    with _lock:
        for worker, (its_run, _) in _workers.items():
            if its_run == run:
                worker.interrupt()


def _engage(run: str, lane: str, settings: Mapping[str, Any]) -> Worker:
    with _lock:
        worker = next((worker for worker in _idle if _workers[worker] == (run, lane)), None) or Worker(settings)
        _workers[worker] = run, lane
        if timer := _idle.pop(worker, None):
            timer.cancel()
        return worker


def _release(worker: Worker, seconds: float) -> None:
    def retire() -> None:
        with _lock:
            if _idle.get(worker) is timer:
                del _idle[worker], _workers[worker]
                worker.interrupt()

    with _lock:
        timer = _idle[worker] = threading.Timer(seconds, retire)
        timer.daemon = True
        timer.start()
