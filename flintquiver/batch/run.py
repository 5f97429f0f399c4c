"""Running a batch to its end."""

import os
import threading
from collections import Counter
from collections.abc import Hashable, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import closing
from pathlib import Path
from typing import Any, NamedTuple

from flintquiver.batch.jobs import Job, read_jobs
from flintquiver.batch.plan import Plan
from flintquiver.batch.pools import ClusterPool, LocalPool, Pool, Reply
from flintquiver.batch.results import OK, ResultFile
from flintquiver.errors import InputError, quoted
from flintquiver.limits import memory_limit, parse_size, slow_route_limit
from flintquiver.memo.archive import from_plain
from flintquiver.memo.disk import Disk, warn
from flintquiver.memo.location import cache_settings, current_store
from flintquiver.memo.upkeep import add_records
from flintquiver.parallel import read_workers
from flintquiver.progress import progress


class BatchSummary(NamedTuple):
    """The state of all the jobs of a batch, earlier runs included. It is true if every one succeeded."""

    statuses: Counter[str]
    """The number of jobs with each status."""
    resumed: int
    """The number of jobs that were in the result file already."""

    def __bool__(self) -> bool:
        return set(self.statuses) <= {OK}

    def __str__(self) -> str:
        failures = ", ".join(f"{count} {status}" for status, count in sorted(self.statuses.items()) if status != OK)
        total = self.statuses.total()
        return (
            f"{total} jobs: {self.statuses[OK]} ok, {total - self.statuses[OK]} failed"
            + (f" ({failures})" if failures else "")
            + (f"; {self.resumed} from earlier runs" if self.resumed else "")
        )


def run_batch(
    jobs: str | os.PathLike[str] | Mapping[str, Any],
    out: str | os.PathLike[str],
    *,
    workers: int = 1,
    scheduler: Any = None,
    timeout: float | None = None,
    worker_memory: int | str | None = None,
    retry_failed: bool = False,
) -> BatchSummary:
    """Run the jobs of a TOML file, or of a dict like one, that are not yet in `out`, and append each result to it.

    They run in `workers` local processes, or on Dask if `scheduler` is an address or a `distributed.Client`. A job is
    stopped after `timeout` seconds, or when its process needs more than `worker_memory`. A job that failed is
    recorded with its cause, and is not run again unless `retry_failed` is set.
    """
    if read_workers(workers) > 1 and scheduler is not None:
        raise InputError("workers counts local processes, and a Dask cluster has its own. Leave one of the two out.")
    if timeout is not None and not (isinstance(timeout, int | float) and 0 < timeout < threading.TIMEOUT_MAX):
        raise InputError(f"timeout is {quoted(timeout)}. Give a positive number of seconds.")
    settings = {
        "cache": cache_settings(),
        "memory_limit": memory_limit(),
        "slow_route_limit": slow_route_limit(),
        "timeout": timeout,
        "worker_memory": None if worker_memory is None else parse_size(worker_memory, "worker_memory"),
    }
    wanted = read_jobs(jobs if isinstance(jobs, Mapping) else Path(jobs))
    with closing(ResultFile(Path(out))) as results:
        if retry_failed and (failed := {job.id for job in wanted if results.statuses.get(job.id, OK) != OK}):
            results.drop(failed)
        if remaining := [job for job in wanted if job.id not in results.statuses]:
            pool = LocalPool(workers, settings) if scheduler is None else ClusterPool(scheduler, settings)
            _work_through(remaining, pool, results)
        return BatchSummary(Counter(results.statuses[job.id] for job in wanted), len(wanted) - len(remaining))


def _work_through(jobs: list[Job], pool: Pool, results: ResultFile) -> None:
    plan, warned = Plan(jobs), set[str]()
    running: dict[Future[Reply], tuple[Hashable, Job]] = {}
    try:
        with progress("Jobs", len(jobs)) as advance:
            while plan or running:
                busy = {lane for lane, _ in running.values()}
                for lane in pool.lanes():
                    if plan and lane not in busy:
                        job = plan.next_for(lane)
                        running[pool.submit(lane, job.task)] = lane, job
                # The time-out lets new workers join, and keeps the bar's clock going.
                finished, _ = wait(running, timeout=1, return_when=FIRST_COMPLETED)
                for future in finished:
                    reply, (_, job) = pool.reply(future), running.pop(future)
                    _keep_entries(reply["entries"])
                    results.append({"id": job.id, "name": job.name, **job.task, **reply["outcome"]})
                    for message in set(reply["warnings"]) - warned:
                        warned.add(message)
                        warn(message)
                advance(len(finished))
    finally:
        pool.close(list(running))


def _keep_entries(entries: list[object]) -> None:
    if entries and (store := current_store()) and isinstance(store.backend, Disk):
        add_records(store.backend, map(from_plain, entries))
