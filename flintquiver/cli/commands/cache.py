"""The command cache."""

import json
import sys

import click

from flintquiver.cli import options
from flintquiver.cli.pairs import no_effect
from flintquiver.formats.writing import plain
from flintquiver.invariants.cache import cache_info, clear_cache, export_cache, import_cache, verify_cache


@click.group("cache")
def command() -> None:
    """Look after the results that are kept on disk.

    \b
    Example:
      flintquiver cache info --cache my-cache
      flintquiver cache export saved.gz --cache my-cache
      flintquiver cache import saved.gz --cache other-cache
    """


@command.command()
@options.format_choice("text", "json")
@options.cache_options
def info(output_format: str) -> None:
    """Show where the cache is, what it holds, and its hits and misses."""
    state = cache_info()
    click.echo(json.dumps(plain(state)) if output_format == "json" else str(state))


@command.command()
@click.option("--recompute", type=int, default=0, metavar="N", help="Also compute a sample of N entries again.")
@click.option("--seed", type=int, default=0, help="Draw another sample.")
@options.cache_options
def verify(recompute: int, seed: int) -> int:
    """Check every entry. The exit status is 1 if any is damaged or wrong."""
    if not recompute:
        no_effect("no --recompute", "seed")
    verification = verify_cache(recompute, seed=seed)
    click.echo(str(verification))
    return 0 if verification else 1


@command.command()
@click.option("--yes", is_flag=True, help="Do not ask first.")
@options.cache_options
def clear(yes: bool) -> int:
    """Remove every entry."""
    if not yes:
        state = cache_info()
        if not sys.stdin.isatty():
            raise click.UsageError(f"This would remove {state.entries.total()} entries. Add --yes to go ahead.")
        if not click.confirm(f"Remove {state.entries.total()} entries from {state.folder}?", err=True):
            return 1
    click.echo(f"{clear_cache()} entries removed")
    return 0


@command.command()
@click.argument("file", shell_complete=options.complete_files)
@options.cache_options
def export(file: str) -> None:
    """Write every entry to a new FILE."""
    click.echo(f"{export_cache(file)} entries written")


@command.command("import")
@click.argument("file", shell_complete=options.complete_files)
@options.cache_options
def import_(file: str) -> int:
    """Add the entries of an exported FILE. The exit status is 1 if any is damaged or conflicts."""
    outcome = import_cache(file)
    click.echo(str(outcome))
    return 1 if outcome.damaged or outcome.conflicting else 0
