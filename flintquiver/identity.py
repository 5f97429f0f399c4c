"""Telling whether another process runs the same code as this one. Two checkouts can differ under one version number."""

from collections.abc import Iterator
from hashlib import blake2b
from importlib.resources import files
from importlib.resources.abc import Traversable

from flintquiver.version import __version__


def _sources(folder: Traversable) -> Iterator[bytes]:
    for entry in sorted(folder.iterdir(), key=lambda entry: entry.name):
        if entry.is_dir() and entry.name.isidentifier() and entry.name != "__pycache__":
            yield from _sources(entry)
        elif entry.name.endswith(".py") and entry.name.removesuffix(".py").isidentifier():
            yield entry.read_bytes().replace(b"\r\n", b"\n")


_DIGEST = blake2b(b"\0".join(_sources(files("flintquiver"))), digest_size=6).hexdigest()

IDENTITY = f"flintquiver {__version__} (source {_DIGEST})"
