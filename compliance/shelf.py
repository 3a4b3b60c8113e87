"""The facts as of a position: each key's versions, read from a log when they are first needed."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import Any, Protocol, TypeVar

from compliance.events.base import Event
from compliance.events.retraction import Retraction
from compliance.market.calendar import ALWAYS, Span

E = TypeVar("E", bound=Event)
Filed = tuple[str, str, Event]
# Most subjects have no events of most types. Nothing changes this list.
_NONE: list[Any] = []


class Source(Protocol):
    def read(
        self, event_type: type[Event], span: Span, subjects: Collection[str] | None
    ) -> Iterable[Filed]:
        """The subject, key and event of each version filed in `span`, oldest first.

        A version is filed under its own months and those of the versions before it. So whoever
        reads an outage that was later moved to another month reads the move too.
        """


class Shelf:
    """`together` names subjects that are fetched in one read as soon as one of them is needed."""

    def __init__(self, source: Source, span: Span = ALWAYS, together: Collection[str] = ()) -> None:
        self.source = source
        self.span = span
        self._together = frozenset(together)
        self._versions: dict[type[Event], dict[str, list[list[Any]]]] = defaultdict(dict)
        self._indexes: dict[tuple[type[Event], str, str], dict[Any, list[Any]]] = {}
        self._every: dict[type[Event], list[Any]] = {}

    def versions(self, event_type: type[E], subject: str) -> list[list[E]]:
        """For each key, its versions since any retraction.

        Keys are sorted, whatever their order in the log.
        """
        by_subject = self._versions[event_type]
        if subject not in by_subject:
            if event_type in self._every:
                return []
            together = subject in self._together and not event_type.bulky
            self.fetch(event_type, self._together if together else [subject])
        return by_subject[subject]

    def versions_by(self, event_type: type[E], subject: str, field: str) -> dict[Any, list[E]]:
        """Under the field that tells the subject's keys apart. Kept, since many units ask."""
        if (event_type, subject, field) not in self._indexes:
            self._indexes[event_type, subject, field] = {
                getattr(each[0], field): each for each in self.versions(event_type, subject)
            }
        return self._indexes[event_type, subject, field]

    def of(self, event_type: type[E], subject: str) -> list[E]:
        """The current version of each of the subject's keys."""
        keys = self.versions(event_type, subject)
        return [versions[-1] for versions in keys] if keys else []

    def every(self, event_type: type[E]) -> list[E]:
        if event_type not in self._every:
            self.fetch(event_type, None)
            self._every[event_type] = [
                versions[-1]
                for _, keys in sorted(self._versions[event_type].items())
                for versions in keys
            ]
        return self._every[event_type]

    def fetch(self, event_type: type[Event], subjects: Collection[str] | None) -> None:
        by_subject = self._versions[event_type]
        if subjects is not None:
            subjects = [subject for subject in subjects if subject not in by_subject]
            if not subjects or event_type in self._every:
                return
        found: dict[str, dict[str, list[Event]]] = defaultdict(dict)
        for subject, key, event in self.source.read(event_type, self.span, subjects):
            keys = found[subject]
            if type(event) is Retraction:
                keys.pop(key, None)
            elif key in keys:
                keys[key].append(event)
            else:
                keys[key] = [event]
        by_subject.update(dict.fromkeys(subjects or (), _NONE))
        for subject, keys in found.items():
            by_subject[subject] = [keys[key] for key in sorted(keys)]
