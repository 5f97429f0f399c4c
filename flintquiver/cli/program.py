"""The program: its commands, and how it ends."""

import errno
import io
import os
import pkgutil
import re
import sys
import warnings
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from importlib.util import find_spec

import click

from flintquiver.cli import commands
from flintquiver.errors import BatchError, CacheError, FlintquiverError, FlintquiverWarning, UncertainError
from flintquiver.limits import refusing_long_numbers
from flintquiver.memo.location import use_cache
from flintquiver.version import __version__
from flintquiver.wording import wording

FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130


class Program(click.Group):
    """Finds the commands among the files of `cli/commands`, and imports only the one that is to run."""

    def list_commands(self, ctx: click.Context | None = None) -> list[str]:
        return sorted(module.name.replace("_", "-") for module in pkgutil.iter_modules(commands.__path__))

    def get_command(self, ctx: click.Context | None, cmd_name: str) -> click.Command | None:
        module = f"{commands.__name__}.{cmd_name.replace('-', '_')}"
        if not re.fullmatch("[a-z][a-z-]*", cmd_name) or find_spec(module) is None:
            return None
        command: click.Command = import_module(module).command
        return command


@click.group(cls=Program, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, message="flintquiver %(version)s")
def program() -> None:
    """Exact BPS indices of quiver moduli spaces.

    \b
    Example:
      flintquiver coulomb '[[0,4,-4],[-4,0,4],[4,-4,0]]' --dim 1,1,1 --fi 1/2,1/6,-2/3
      y^-2 + 2 + y^2 + OmS(1,1,1)
    """


@wording(on_command_line=True)
def main(arguments: Sequence[str] | None = None) -> int:
    """Run the program and return its exit status. Each failure that a user can cause ends in one line."""
    if isinstance(sys.stdout, io.TextIOWrapper) and sys.stdout.errors in ("strict", "surrogateescape"):
        # A label or a help text may hold a letter that the encoding of the output lacks.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings(), refusing_long_numbers():
            warnings.simplefilter("default", FlintquiverWarning)
            warnings.showwarning = lambda message, *place, **more: click.echo(f"warning: {message}", err=True)
            try:
                return program.main(arguments, "flintquiver", standalone_mode=False) or 0
            finally:
                use_cache(None)  # writes the counts of hits and misses
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return BAD_INPUT
    except click.UsageError as error:
        command = error.ctx.command_path if error.ctx else "flintquiver"
        return _fail(f"{error.format_message()} See '{command} --help'.", BAD_INPUT)
    except FlintquiverError as error:
        return _fail(str(error), FAILED if isinstance(error, BatchError | CacheError | UncertainError) else BAD_INPUT)
    except MemoryError:
        return _fail("out of memory. Use smaller ranks, or a larger machine.", FAILED)
    except OSError as error:
        return _fail(_system_failure(error), FAILED)
    except (click.Abort, KeyboardInterrupt):  # a second Ctrl-C comes after click has returned
        click.echo("Interrupted.", err=True)
        return INTERRUPTED


def _system_failure(error: OSError) -> str:
    if error.filename is not None or error.errno not in (
        errno.ENOSPC,
        errno.EDQUOT,
        errno.EFBIG,
        errno.EIO,
        errno.EBADF,
    ):
        return f"the operating system refused: {error}. Mend that, and run the command again."
    # Python flushes standard output once more as it exits, and would report the same failure at length.
    with suppress(OSError, ValueError), open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), sys.stdout.fileno())
    return f"cannot write the output: {error.strerror}. It is incomplete. Make room, or send it elsewhere."


def _fail(message: str, status: int) -> int:
    click.echo(f"error: {' '.join(message.split())}", err=True)
    return status
