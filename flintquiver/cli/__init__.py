"""The command line."""

from flintquiver.cli.program import main

__all__ = ["main"]
