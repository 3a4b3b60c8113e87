"""An event's canonical bytes, and the way back from them."""

import operator
from collections.abc import Callable
from decimal import Decimal
from functools import reduce
from typing import Any

import msgspec

from compliance.errors import Refusal
from compliance.events.base import Event
from compliance.events.catalogue import EVENT_TYPES

SCHEMA_VERSION = 1

# Stored bytes never change. When a field does, raise SCHEMA_VERSION and add the step here that
# turns an event of the version before into one of the next.
UPGRADES: dict[int, Callable[[dict[str, Any]], dict[str, Any]]] = {}

_encoder = msgspec.json.Encoder(enc_hook=str, decimal_format="number")
_typed = msgspec.json.Decoder(
    reduce(operator.or_, EVENT_TYPES.values()), dec_hook=lambda kind, value: kind(value)
)
_untyped = msgspec.json.Decoder(float_hook=Decimal)


def to_json(value: Any) -> str:
    """JSON in which a decimal keeps its digits."""
    return _encoder.encode(value).decode()


def from_json(text: str | bytes) -> Any:
    """JSON in which no number passes through a float."""
    return _untyped.decode(text)


def encode(event: Event) -> str:
    return to_json(event.replace() if event.position else event)


def decode(body: str, version: int = SCHEMA_VERSION, position: int = 0) -> Event:
    if version > SCHEMA_VERSION:
        raise Refusal(f"Event {position} was stored by a later release. Upgrade ICAP Ledger.")
    if version < SCHEMA_VERSION:
        fields = from_json(body)
        for step in range(version, SCHEMA_VERSION):
            fields = UPGRADES[step](fields)
        body = to_json(fields)
    event: Event = _typed.decode(body)
    event.position = position
    return event
