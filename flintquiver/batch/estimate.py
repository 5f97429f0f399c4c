"""A dry run: how many jobs a file stands for, and how long they would take."""

import os
from operator import itemgetter
from typing import NamedTuple

from flintquiver.batch.commands import compute, plan_of, problem_of
from flintquiver.batch.jobs import Job, JobsLike, read_jobs
from flintquiver.batch.plan import group_of
from flintquiver.batch.result_file import is_stream
from flintquiver.batch.results import OK, plain_records, read_path
from flintquiver.errors import FlintquiverError, SizeLimitError, WallError
from flintquiver.formats.options import restored_arguments
from flintquiver.limits import format_duration
from flintquiver.memo.audit import Audit
from flintquiver.memo.location import current_store, using_store
from flintquiver.progress import tracked
from flintquiver.quivers.lattice import fits_in
from flintquiver.wording import wording

_JOB_MICROSECONDS = 2000
"""For passing a job to its process and writing its line."""

_TRIAL_MICROSECONDS = 2 * 10**6
"""For trying jobs that lie on a wall, all together."""

_SPEEDUP_WITH_STORED_SUBQUIVERS = 8
"""Fitted to scans of three-node cycles. What remains is to look them up, and to read the chamber."""


class BatchEstimate(NamedTuple):
    """What a run of a job file would do.

    Attributes:
        jobs: The number of different jobs in the file.
        done: How many of them the result file holds already.
        refused: How many of the others are past the limit on memory or time.
        seconds: The estimated time of the rest, on one core.
        longest: That of the longest one. More workers cannot bring the run below this.
        failing: How many jobs would fail for another cause than a limit, such as a wall. Quick jobs on a wall are
            tried, and the others are counted even if the index does not jump there. Any other cause that shows only
            in the course of the work is not counted.
        first_cause: The message of the first of those.
    """

    jobs: int
    done: int
    refused: int
    seconds: float
    longest: float
    failing: int = 0
    first_cause: str = ""

    def __str__(self) -> str:
        counts = [f"{self.jobs - self.done - self.refused - self.failing} to run"]
        others = {"from earlier runs": self.done, "past a limit": self.refused, "would fail": self.failing}
        counts += [f"{count} {words}" for words, count in others.items() if count]
        total, longest = (format_duration(round(10**6 * seconds)) for seconds in (self.seconds, self.longest))
        time = f"; {total} on one core, and {longest} for the longest" if self.seconds else ""
        return f"{self.jobs} jobs: {', '.join(counts)}{time}"


def estimate_batch(
    jobs: JobsLike, out: str | os.PathLike[str] | None = None, *, retry_failed: bool = False
) -> BatchEstimate:
    """Check a job file, count its jobs and estimate their time, without writing anything.

    The estimates are those behind `set_time_limit`, and can be off by a factor of a few. They allow for the results
    that the cache holds and for the sub-quivers that the jobs share, but not for sub-quivers from earlier runs.

    Args:
        jobs: A TOML job file, or the dict that such a file holds.
        out: The result file of earlier runs, whose jobs are then left out. It need not exist.
        retry_failed: Count the jobs that failed in an earlier run as still to do.

    Returns:
        The counts and the times. It prints as one line.

    Raises:
        JobFileError: If a job has a mistake.
        InputError: If `out` is no result file.

    Examples:
        >>> scan = {"command": "higgs", "quiver": "1---2", "dim": ["a", "b"], "for": {"a": "1..9", "b": "a..9"}}
        >>> estimate_batch({"job": [scan]}).jobs
        45
    """
    wanted, done = read_jobs(jobs), set()
    if out is not None and os.path.exists(path := read_path(out, "out")) and not is_stream(path):
        done = {record["id"] for record in plain_records(path) if record["status"] == OK or not retry_failed}
    remaining = [job for job in wanted if job.id not in done]
    times: list[tuple[int, Job]] = []
    causes: list[str] = []
    allowance = _TRIAL_MICROSECONDS
    store = current_store()
    with using_store(store and Audit(store).trusting()), wording(in_job=True):
        for job in tracked("Estimating", remaining):
            try:
                time = plan_of(job.task).estimate().microseconds
                if wall := _wall_of(job):
                    # A job on a wall succeeds if the index is the same on both sides, and only the work can tell.
                    if time + _JOB_MICROSECONDS > allowance:
                        raise wall
                    allowance -= time + _JOB_MICROSECONDS
                    compute(job.task)
                times.append((time, job))
            except SizeLimitError:
                pass
            except FlintquiverError as error:
                causes.append(str(error))
    total = _with_sharing(times) if store else sum(time for time, _ in times)
    longest = max((time + _JOB_MICROSECONDS for time, _ in times), default=0)
    counts = len(wanted), len(wanted) - len(remaining), len(remaining) - len(times) - len(causes)
    seconds = (total + _JOB_MICROSECONDS * len(times)) / 10**6
    return BatchEstimate(*counts, seconds, longest / 10**6, len(causes), causes[0] if causes else "")


def _wall_of(job: Job) -> WallError | None:
    """The error that names the wall on which the FI parameters of the job lie, if they lie on one."""
    # A moduli space exists on a wall too.
    if job.task.get("fi") is not None and job.task["command"] != "moduli":
        try:
            problem_of(restored_arguments(job.task)).require_no_wall()
        except WallError as error:
            return error
    return None


def _with_sharing(times: list[tuple[int, Job]]) -> int:
    """On the fast Coulomb route, the longest job of a group solves the sub-quivers of all the jobs inside its box."""
    total = 0
    boxes: dict[str, list[int]] = {}
    for time, job in sorted(times, key=itemgetter(0), reverse=True):
        task, is_inside = job.task, False
        if task["command"] in ("coulomb", "attractor") and task["method"] == "auto" and "zero_potential" not in task:
            is_inside = (group := group_of(job)) in boxes and fits_in(task["dim"], boxes[group])
            boxes.setdefault(group, task["dim"])
        total += time // _SPEEDUP_WITH_STORED_SUBQUIVERS if is_inside else time
    return total
