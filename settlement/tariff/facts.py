"""All that a rule can see, with a record of what it looked at.

A rule reaches events and the date only through `Facts`. So its findings stand until an event
arrives among those that it read, or the date leaves the range that it could not tell apart.
"""

from collections import defaultdict
from collections.abc import Collection
from datetime import date
from typing import Any

from compliance.events.base import Event
from compliance.market.calendar import DAY, Term, days_from
from compliance.shelf import E, Shelf
from settlement.tariff.findings import Status

ANY_SUBJECT = "*"
_MOST_SUBJECTS = 30


class Missing(Exception):
    """An input that the rule needs is not recorded. The text completes “It waits for …”."""


class Facts:
    def __init__(self, shelf: Shelf, today: date) -> None:
        self._shelf = shelf
        self._today = today
        self._read: dict[type[Event], set[str]] = defaultdict(set)
        self.holds_from = date.min
        self.holds_until = date.max

    def versions(self, event_type: type[E], subject: str) -> list[list[E]]:
        self._read[event_type].add(subject)
        return self._shelf.versions(event_type, subject)

    def versions_by(self, event_type: type[E], subject: str, field: str) -> dict[Any, list[E]]:
        self._read[event_type].add(subject)
        return self._shelf.versions_by(event_type, subject, field)

    def of(self, event_type: type[E], subject: str) -> list[E]:
        self._read[event_type].add(subject)
        return self._shelf.of(event_type, subject)

    def where(self, event_type: type[E], subject: str, **match: Any) -> list[E]:
        found = self.of(event_type, subject)
        for name, value in match.items() if found else ():
            found = [each for each in found if getattr(each, name) == value]
        return found

    def one(self, event_type: type[E], subject: str, **match: Any) -> E | None:
        return next(iter(self.where(event_type, subject, **match)), None)

    def every(self, event_type: type[E]) -> list[E]:
        self._read[event_type].add(ANY_SUBJECT)
        return self._shelf.every(event_type)

    def expect(self, subjects: Collection[str], *event_types: type[Event]) -> None:
        """Fetches in one read what will be asked for subject by subject."""
        for event_type in event_types:
            self._shelf.fetch(event_type, subjects)

    def passed(self, day: date) -> bool:
        """Whether the day is over: an assessment looks only at the days before its own."""
        if day < self._today:
            self.holds_from = max(self.holds_from, day + DAY)
            return True
        self.holds_until = min(self.holds_until, day)
        return False

    def days_passed(self, first: date, last: date) -> list[date]:
        if last < first or self.passed(last):
            return list(days_from(first, last))
        if not self.passed(first):
            return []
        self.holds_from = self.holds_until = self._today
        return list(days_from(first, self._today - DAY))

    def status_of(self, term: Term) -> Status:
        return Status.FINAL if self.passed(term.last_day) else Status.PROVISIONAL

    @property
    def reads(self) -> dict[str, list[str]]:
        """For each type of event, the subjects that were looked up, found or not."""
        return {
            event_type.type_name(): [ANY_SUBJECT]
            if ANY_SUBJECT in subjects or len(subjects) > _MOST_SUBJECTS
            else sorted(subjects)
            for event_type, subjects in self._read.items()
        }
