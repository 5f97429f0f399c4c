"""Keys, and the envelope around each stored value."""

import json
from hashlib import blake2b
from typing import Any

from flintquiver.limits import refusing_long_numbers

FORMAT_VERSION = 1

_PREFIX = f"{FORMAT_VERSION}:"
_CHECKSUM_BYTES = 16


def make_key(kind: str, description: object) -> str:
    """The description is plain data that holds all that the value depends on, enough to compute it again."""
    try:
        return f"{_PREFIX}{kind}:{json.dumps(description, separators=(',', ':'), sort_keys=True)}"
    except ValueError:
        with refusing_long_numbers():  # only here, since every lookup makes a key
            raise


def kind_of(key: str) -> str | None:
    """None if the key is not one of this format version."""
    parts = key.split(":", 2)
    return parts[1] if key.startswith(_PREFIX) and len(parts) == 3 else None


def description_of(key: str) -> Any:
    return json.loads(key.split(":", 2)[2])


def seal(key: str, payload: bytes) -> bytes:
    """The format version, a checksum of the key and the payload, and the payload."""
    checksum = blake2b(key.encode(errors="replace") + b"\0", digest_size=_CHECKSUM_BYTES)
    checksum.update(payload)
    return bytes([FORMAT_VERSION]) + checksum.digest() + payload


def unseal(key: str, record: bytes) -> bytes | None:
    """The payload, or None if the record is damaged or belongs to another key."""
    payload = record[1 + _CHECKSUM_BYTES :]
    return payload if seal(key, payload) == record else None
