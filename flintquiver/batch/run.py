"""Running a batch to its end."""

import os
import sys
import threading
from collections import Counter
from collections.abc import Hashable
from contextlib import closing
from typing import Any, NamedTuple

from flintquiver.batch.cluster import ClusterPool
from flintquiver.batch.export import SUFFIXES
from flintquiver.batch.jobs import Job, JobsLike, read_jobs
from flintquiver.batch.plan import Plan
from flintquiver.batch.pools import LocalPool, Pool, Running
from flintquiver.batch.results import OK, ResultFile, read_path
from flintquiver.errors import BatchError, FlintquiverWarning, InputError, InputWarning, quoted, warn
from flintquiver.limits import chosen_memory_limit, parse_capacity, slow_route_limit, time_limit
from flintquiver.memo.location import cache_settings
from flintquiver.parallel import read_workers
from flintquiver.progress import progress
from flintquiver.wording import current_interface, option_name, spelled

_MOST_ROUNDS = 3
"""A run goes through its jobs again only if results were cut from the file meanwhile."""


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
    jobs: JobsLike,
    out: str | os.PathLike[str],
    *,
    workers: int = 1,
    scheduler: Any = None,
    timeout: float | None = None,
    worker_memory: int | str | None = None,
    retry_failed: bool = False,
) -> BatchSummary:
    """Run the jobs that are not yet in the result file, and append each result to it as it ends.

    After any interruption the same call goes on from where it was. A job that fails is recorded with its cause, and
    the others go on. Jobs use the cache and the limits on memory and time that are in force here.

    Args:
        jobs: A TOML job file, or the dict that such a file holds. docs/batch.md lists the fields.
        out: The result file, in JSON Lines. `read_results` reads it, and `export_results` makes a table of it.
        workers: The number of local processes.
        scheduler: The address of a Dask scheduler, or a `distributed.Client`, to run on in place of local processes.
        timeout: Stop a job after this many seconds.
        worker_memory: Stop a job whose process needs more than this: bytes, or text such as "8GB". A lower limit
            that the process has already stays. Only Linux enforces it.
        retry_failed: Run the jobs again that failed in an earlier run, and replace their lines.

    Returns:
        The number of jobs with each status. It is true if every one succeeded.

    Raises:
        JobFileError: If a job has a mistake. No job is started.
        InputError: If `out` is no result file or another run is writing to it, or the scheduler cannot be reached.
        BatchError: If the results cannot be written, a worker cannot run this very code, or the cluster is lost.

    Examples:
        >>> scan = {"command": "higgs", "quiver": {"kronecker": "1..3"}, "dim": [1, "1..2"]}
        >>> print(run_batch({"job": [scan]}, os.devnull))
        6 jobs: 6 ok, 0 failed
    """
    settings = read_settings(workers, scheduler, timeout, worker_memory)
    wanted = read_jobs(jobs)
    with closing(ResultFile(path := read_path(out, "out"))) as results:
        if path.suffix.lower() in (*SUFFIXES, ".tsv", ".xlsx"):
            export = spelled("export_results", "'flintquiver export'")
            warn(f"{path} gets JSON Lines, whatever its name. For a table, pass it to {export}.", InputWarning)
        if retry_failed and (failed := {job.id for job in wanted if results.statuses.get(job.id, OK) != OK}):
            results.drop(failed)
        resumed, rounds = {job.id for job in wanted if job.id in results.statuses}, 0
        while remaining := [job for job in wanted if job.id not in results.statuses]:
            if rounds == _MOST_ROUNDS:
                raise BatchError(f"another program keeps cutting results from {path}. Stop it, and run again.")
            if rounds:
                warn(f"{len(remaining)} results were cut from {path}. Their jobs run again.", FlintquiverWarning)
            pool = LocalPool(workers, settings) if scheduler is None else ClusterPool(scheduler, settings)
            _work_through(remaining, pool, results)
            resumed, rounds = resumed - {job.id for job in remaining}, rounds + 1
        return BatchSummary(Counter(results.statuses[job.id] for job in wanted), len(resumed))


def read_settings(workers: int, scheduler: Any, timeout: float | None, worker_memory: object) -> dict[str, Any]:
    """Check the options of a run. Returns all that a child must take over from this process, as plain data."""
    if read_workers(workers) > 1 and scheduler is not None:
        raise InputError("workers counts local processes, and a Dask cluster has its own. Leave one of the two out.")
    if timeout is not None and not (isinstance(timeout, int | float) and 0 < timeout < threading.TIMEOUT_MAX):
        raise InputError(f"timeout is {quoted(timeout)}. Give a positive number of seconds.")
    memory_option = option_name("worker_memory")
    if worker_memory is not None and scheduler is None and sys.platform != "linux":
        warn(f"only Linux enforces {memory_option}, so no job will be stopped by it here.", InputWarning)
    return {
        "cache": cache_settings(),
        # Without a limit of the user's, each child takes that of its own machine.
        "memory_limit": chosen_memory_limit(),
        "slow_route_limit": slow_route_limit(),
        "time_limit": time_limit(),
        "timeout": timeout,
        "worker_memory": None if worker_memory is None else parse_capacity(worker_memory, memory_option),
        "on_command_line": current_interface().on_command_line,
    }


def _work_through(jobs: list[Job], pool: Pool, results: ResultFile) -> None:
    plan = Plan(jobs)
    running: dict[Running, tuple[Hashable, Job]] = {}
    try:
        with progress("Jobs", len(jobs)) as advance:
            while plan or running:
                busy = {lane for lane, _ in running.values()}
                for lane in pool.lanes():
                    if plan and lane not in busy:
                        job = plan.next_for(lane)
                        running[pool.submit(lane, job.task)] = lane, job
                # The time-out lets new workers join, and keeps the bar's clock going.
                for ended in pool.wait(running, seconds=1):
                    outcome, (lane, job) = pool.outcome(ended), running.pop(ended)
                    if outcome is None:
                        running[pool.submit(lane, job.task)] = lane, job
                    else:
                        results.append(job.fields() | outcome)
                        advance(1)
                results.follow()
                advance(0)
    finally:
        try:
            pool.close(running)
        finally:
            results.follow()
