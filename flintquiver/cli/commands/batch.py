"""The command batch."""

import shlex
from pathlib import Path
from typing import Any

import click

from flintquiver.batch.estimate import estimate_batch
from flintquiver.batch.result_file import is_stream
from flintquiver.batch.run import read_settings, run_batch
from flintquiver.cli import options
from flintquiver.cli.output import note
from flintquiver.errors import InputWarning, warn


@click.command("batch")
@click.argument("jobs", shell_complete=options.complete_files)
@click.option(
    "--out",
    metavar="FILE",
    shell_complete=options.complete_files,
    help="The result file, in JSON Lines. A run goes on from what it holds.  [required, but for --dry-run]",
)
@click.option("--dry-run", is_flag=True, help="Only check the jobs, count them, and estimate their time.")
@options.workers_option
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster instead.")
@click.option("--timeout", type=float, metavar="SECONDS", help="Stop a job after this long.")
@click.option("--worker-memory", metavar="SIZE", help="Stop a job whose process needs more.")
@click.option("--retry-failed", is_flag=True, help="Run the jobs again that failed in an earlier run.")
@options.run_options
def command(dry_run: bool, **arguments: Any) -> int:
    """Run the jobs of a TOML file, and append each result to a file.

    The exit status is 1 if any job has failed. 'flintquiver export' makes a table of the results.

    \b
    A job file, jobs.toml:
      [[job]]
      command = "higgs"
      quiver = { kronecker = 3 }
      for = { n = "1..2" }
      dim = [1, "n"]

    \b
    Example:
      flintquiver batch jobs.toml --out results.jsonl
      2 jobs: 2 ok, 0 failed
    """
    if dry_run:
        jobs, out, retry_failed = (arguments.pop(name) for name in ("jobs", "out", "retry_failed"))
        # The options of the run itself are taken, so that a command line can be tried just by adding --dry-run.
        read_settings(**arguments)
        estimate = estimate_batch(jobs, out, retry_failed=retry_failed)
        click.echo(str(estimate))
        if estimate.failing:
            note(f"the first job that would fail: {estimate.first_cause}")
        if (timeout := arguments["timeout"]) and estimate.longest > timeout:
            warn(f"the longest job is likely to be stopped by --timeout {timeout:g}.", InputWarning)
        return 0
    if arguments["out"] is None:
        raise click.UsageError("Missing option '--out'.")
    out = arguments["out"]
    is_kept = not is_stream(Path(out))
    try:
        summary = run_batch(**arguments)
    except KeyboardInterrupt:
        if is_kept:
            note(f"the jobs that have ended are in {out}. The same command goes on from there.")
        raise
    click.echo(str(summary))
    if not summary and is_kept:
        # A wall or an error lies in the job itself, and would only come again.
        stopped = ", ".join(sorted(summary.statuses.keys() - {"ok", "wall", "error"}))
        retry = f" To run the jobs with the status {stopped} again, add --retry-failed." if stopped else ""
        note(f"the cause of each failure is in the column error of: flintquiver export {shlex.quote(out)}.{retry}")
    elif not summary:
        note(f'the cause of each failure went to {out}, in the field "error". To keep them, give --out a file.')
    return 0 if summary else 1
