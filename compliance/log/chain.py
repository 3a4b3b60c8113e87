"""The hash chain, and the checkpoints that let it be checked from outside."""

import hashlib
import re
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any, NamedTuple

import msgspec

from compliance.errors import Refusal

GENESIS = "0" * 64

# Every stored column is hashed. Those that only file an event decide which rules read it, so a
# change to one of them is tampering too.
HASHED = (
    "position",
    "recorded_at",
    "author",
    "source",
    "line",
    "version",
    "type",
    "subject",
    "key",
    "first_month",
    "last_month",
    "effect",
    "replaces",
    "body",
)

_encode = msgspec.json.Encoder().encode


def stamp(moment: datetime) -> str:
    return moment.astimezone(UTC).strftime("%Y-%m-%d %H:%M:%S.%f")


def link(previous: str, row: Sequence[Any]) -> str:
    """`row` holds the HASHED columns, with the time as `stamp` writes it."""
    return hashlib.sha256(_encode((previous, row))).hexdigest()


class Checkpoint(NamedTuple):
    position: int
    hash: str

    def __str__(self) -> str:
        return f"{self.position}:{self.hash}"

    @classmethod
    def parse(cls, text: str) -> "Checkpoint":
        if not (match := re.fullmatch(r"(\d{1,18}):([0-9a-f]{64})", "".join(text.lower().split()))):
            raise Refusal("A checkpoint is a position, a colon and 64 hexadecimal digits.")
        return cls(int(match[1]), match[2])
