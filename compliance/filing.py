"""Whether an event that arrives is new, a correction, a retraction or a duplicate."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from msgspec import Struct

from compliance.events import codec
from compliance.events.base import Event
from compliance.events.retraction import Retraction
from compliance.market.calendar import Span
from compliance.shelf import Filed


class Effect(StrEnum):
    NEW = "new"
    CORRECTED = "corrected"
    RETRACTED = "retracted"
    DUPLICATE = "duplicate"

    # Enum's own is written in Python, and an import counts effects by the million.
    __hash__ = str.__hash__


class Entry(Struct, array_like=True, gc=False):
    """An event made ready for a log."""

    type: str
    subject: str
    key: str
    first_month: int
    last_month: int
    retracts: bool
    body: str
    line: int

    @classmethod
    def of(cls, event: Event, line: int = 0) -> "Entry":
        return cls(
            event.filed_as.type_name(),
            event.subject,
            event.key,
            *event.span,
            type(event) is Retraction,
            codec.encode(event),
            line,
        )


class Latest(Struct, gc=False):
    """The last version of a key that a log holds."""

    position: int
    span: Span
    retracts: bool
    body: str


class Change(NamedTuple):
    """All that an assessment needs to know of a new event to tell what it touches."""

    type: str
    subject: str
    span: Span


class NothingToRetract(Exception):
    pass


_span = lru_cache(maxsize=4096)(Span)


def file(entry: Entry, latest: Latest | None) -> tuple[Effect, Span]:
    """The entry's effect, and the months that it is filed under."""
    span = _span(entry.first_month, entry.last_month)
    if latest is None:
        if entry.retracts:
            raise NothingToRetract
        return Effect.NEW, span
    span = span.joined(latest.span)
    if latest.retracts:
        return Effect.DUPLICATE if entry.retracts else Effect.NEW, span
    if entry.body == latest.body:
        return Effect.DUPLICATE, span
    return Effect.RETRACTED if entry.retracts else Effect.CORRECTED, span


class MemoryLog:
    """A log with no database, for `calc`. It files events exactly as the stored log does."""

    def __init__(self, events: Iterable[Event] = ()) -> None:
        self._bodies: list[str] = []
        self._latest: dict[str, Latest] = {}
        self._rows: dict[str, dict[str, list[tuple[int, Span, str]]]] = defaultdict(dict)
        for event in events:
            self.add(Entry.of(event))

    @property
    def position(self) -> int:
        return len(self._bodies)

    def at(self, position: int) -> Event:
        return codec.decode(self._bodies[position - 1], position=position)

    def latest(self, key: str) -> Latest | None:
        return self._latest.get(key)

    def add(self, entry: Entry) -> Effect:
        effect, span = file(entry, self._latest.get(entry.key))
        if effect is not Effect.DUPLICATE:
            self._bodies.append(entry.body)
            self._latest[entry.key] = Latest(self.position, span, entry.retracts, entry.body)
            rows = self._rows[entry.type].setdefault(entry.subject, [])
            rows.append((self.position, span, entry.key))
        return effect

    def read(
        self, event_type: type[Event], span: Span, subjects: Collection[str] | None
    ) -> Iterator[Filed]:
        by_subject = self._rows[event_type.type_name()]
        for subject in by_subject if subjects is None else subjects:
            for position, filed, key in by_subject.get(subject, ()):
                if filed.overlaps(span):
                    yield subject, key, self.at(position)

    def changes(self, after: int = 0) -> set[Change]:
        return {
            Change(name, subject, span)
            for name, by_subject in self._rows.items()
            for subject, rows in by_subject.items()
            for position, span, _ in rows
            if position > after
        }
