"""The command batch."""

from typing import Any

import click

from flintquiver.batch.run import run_batch
from flintquiver.cli import options


@click.command("batch")
@click.argument("jobs")
@click.option("--out", required=True, metavar="FILE", help="The result file. A run goes on from what it holds.")
@options.workers_option
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster instead.")
@click.option("--timeout", type=float, metavar="SECONDS", help="Stop a job after this long.")
@click.option("--worker-memory", metavar="SIZE", help="Stop a job whose process needs more.")
@click.option("--retry-failed", is_flag=True, help="Run the jobs again that failed in an earlier run.")
@options.run_options
def command(**arguments: Any) -> int:
    """Run the jobs of a TOML file, and append each result to a file.

    The exit status is 1 if any job has failed.

    \b
    Example:
      flintquiver batch scripts/jobs/kronecker.toml --out results.jsonl --workers 2
    """
    summary = run_batch(**arguments)
    click.echo(str(summary))
    return 0 if summary else 1
