"""The command cache."""

import json
import sys

import click

from flintquiver.cli import options
from flintquiver.cli.output import note
from flintquiver.cli.pairs import no_effect
from flintquiver.formats.writing import plain
from flintquiver.invariants.cache import cache_info, clear_cache, export_cache, import_cache, prune_cache, verify_cache
from flintquiver.limits import format_size
from flintquiver.memo.location import cache_settings


@click.group("cache")
def command() -> None:
    """Look after the results that are kept on disk.

    \b
    Example:
      flintquiver cache info --cache my-cache
      flintquiver cache export saved.gz --cache my-cache
      flintquiver cache import saved.gz --cache other-cache
      flintquiver cache prune --cache-size 10GB --cache my-cache
    """


@command.command()
@options.format_choice("text", "json")
@options.cache_options
def info(output_format: str) -> None:
    """Show where the cache is, what it holds, and its hits and misses."""
    _warn_of_options_for_writing()
    state = cache_info()
    click.echo(json.dumps(plain(state)) if output_format == "json" else str(state))


@command.command()
@click.option("--recompute", type=int, default=0, metavar="N", help="Also compute a sample of N entries again.")
@click.option("--seed", type=int, default=0, help="Draw another sample.")
@options.cache_options
def verify(recompute: int, seed: int) -> int:
    """Check every entry. The exit status is 1 if any is damaged or wrong."""
    _warn_of_options_for_writing()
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
    _warn_of_options_for_writing()
    if not yes:
        state = cache_info()
        if not _is_confirmed(f"{state.entries.total()} entries", state.folder):
            return 1
    click.echo(f"{clear_cache()} entries removed")
    return 0


@command.command()
@click.option("--yes", is_flag=True, help="Do not ask first.")
@options.cache_options
def prune(yes: bool) -> int:
    """Remove the oldest entries until the cache fits in --cache-size."""
    no_effect("cache prune", "store_everything")
    folder, size_limit, _ = cache_settings()
    if size_limit is None:
        raise click.UsageError("Give the size to keep, as in --cache-size 10GB.")
    size = f"{size_limit}B"
    if not yes and (plan := prune_cache(size, dry_run=True)).removed and not _is_confirmed(str(plan), folder):
        return 1
    pruning = prune_cache(size)
    click.echo(f"removed {pruning}" if pruning.removed else "0 entries removed")
    if pruning.size_after > size_limit:
        note(f"the cache stays above --cache-size, since it takes {format_size(pruning.size_after)} even empty.")
    return 0


@command.command()
@click.argument("file", shell_complete=options.complete_files)
@options.cache_options
def export(file: str) -> None:
    """Write every entry to a new FILE."""
    _warn_of_options_for_writing()
    click.echo(f"{export_cache(file)} entries written")


@command.command("import")
@click.argument("file", shell_complete=options.complete_files)
@options.cache_options
def import_(file: str) -> int:
    """Add the entries of an exported FILE. The exit status is 1 if any is damaged or conflicts."""
    no_effect("cache import", "store_everything")
    outcome = import_cache(file)
    click.echo(str(outcome))
    return 1 if outcome.damaged or outcome.conflicting else 0


def _is_confirmed(loss: str, folder: str) -> bool:
    if not sys.stdin.isatty():
        raise click.UsageError(f"This would remove {loss}. Add --yes to go ahead.")
    return click.confirm(f"In {folder}, remove {loss}?", err=True)


def _warn_of_options_for_writing() -> None:
    name = f"cache {click.get_current_context().info_name}"
    no_effect(f"{name}. To shrink the cache, use 'cache prune'", "cache_size")
    no_effect(name, "store_everything")
