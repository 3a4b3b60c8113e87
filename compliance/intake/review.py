"""The checks that need the rest of the log: unknown names are errors, odd values are warnings.

They run once the whole import is in, since a bid may stand before the resource that it names.
"""

from datetime import date
from functools import cache

from compliance.events import kinds
from compliance.events.base import Event
from compliance.events.bids import Bid
from compliance.events.capacity import Rating
from compliance.events.catalogue import EVENT_TYPES
from compliance.events.parameters import ParameterChange
from compliance.events.parsing import did_you_mean
from compliance.events.parties import Resource
from compliance.events.retraction import Retraction
from compliance.intake.checks import CHECKS
from compliance.intake.problems import MOST_LISTED, Place, Report
from compliance.market import words
from compliance.market.calendar import Month
from compliance.market.quantities import Number
from compliance.shelf import Shelf, Source


@cache
def _naming_fields(event_type: type[Event]) -> list[tuple[str, str]]:
    found = []
    for field in event_type.fields().values():
        kind = field.kind.item if isinstance(field.kind, kinds.Several) else field.kind
        if isinstance(kind, kinds.Identifier) and kind.names:
            found.append((field.name, kind.names))
    return found


_NAMED = {
    EVENT_TYPES.get(what) for each in EVENT_TYPES.values() for _, what in _naming_fields(each)
}


def known_names(shelf: Shelf, what: str) -> set[str]:
    if what == "site":
        sites = (each.csr_site for each in shelf.every(Resource))
        return {site for site in sites if site}
    return {event.subject for event in shelf.every(EVENT_TYPES[what])}


class Review:
    """Keeps only what the checks need, never every event."""

    def __init__(self, report: Report) -> None:
        self._report = report
        self._names: dict[tuple[str, str], tuple[Place, str]] = {}
        self._to_check: dict[str, tuple[Event, Place]] = {}
        self._highest_bids: dict[tuple[str, int], tuple[Number, Place]] = {}
        # Names that this import introduces are known to it, even if it goes on to retract them.
        self._introduced: set[tuple[str, str]] = set()
        self._days: dict[date, Place] = {}

    def notice(self, event: Event, place: Place, replayed: bool = False) -> None:
        """`replayed` marks an exported event, which was checked against the log as it was then."""
        if isinstance(event, Resource) and event.csr_site:
            self._introduced.add(("site", event.csr_site))
        if type(event) in _NAMED:
            self._introduced.add((event.type_name(), event.subject))
        for name, what in _naming_fields(type(event)):
            value = getattr(event, name)
            for each in value if isinstance(value, tuple) else (value,):
                if each is not None and (what, each) not in self._names:
                    self._names[what, each] = (place, name)
        if happened := event.happened:
            self._days.setdefault(happened, place)
        if isinstance(event, Retraction) or (replayed and not isinstance(event, ParameterChange)):
            self._to_check.pop(event.key, None)
        elif type(event) in CHECKS:
            self._to_check[event.key] = (event, place)
        if isinstance(event, Bid) and (limit := event.uol_mw):
            highest = max(filter(None, limit), default=0) if isinstance(limit, tuple) else limit
            key = (event.resource, event.span.first)
            if highest > self._highest_bids.get(key, (0,))[0]:
                self._highest_bids[key] = (highest, place)

    def finish(self, source: Source, today: date) -> None:
        shelf = Shelf(source, together={name for what, name in self._names if what == "resource"})
        self._check_names(shelf)
        self._report.raise_errors()
        for event, place in self._to_check.values():
            if check := CHECKS.get(type(event)):
                check(event, shelf, place, self._report)
        self._report.raise_errors()
        self._warn_of_future(today)
        self._warn_of_high_bids(shelf)

    def _check_names(self, shelf: Shelf) -> None:
        for (what, name), (place, field) in self._names.items():
            if (what, name) in self._introduced:
                continue
            found = (
                name in known_names(shelf, what)
                if what == "site"
                else shelf.of(EVENT_TYPES[what], name)
            )
            if not found:
                listed = self._report.errors.count < MOST_LISTED
                hint = did_you_mean(name, known_names(shelf, what)) if listed else ""
                named = "a resource's csr_site" if what == "site" else f"a recorded {what}"
                self._report.error(place, field, name, f"the id of {named}{hint}")

    def _warn_of_future(self, today: date) -> None:
        if future := sorted(day for day in self._days if day > today):
            others = f", as are {words.count(len(future) - 1, 'other day')}" if future[1:] else ""
            message = f"the date is in the future (today is {words.day(today)}){others}"
            self._report.warn(self._days[future[0]], message)

    def _warn_of_high_bids(self, shelf: Shelf) -> None:
        for (resource, number), (highest, place) in self._highest_bids.items():
            month = Month.numbered(number)
            ratings = [each for each in shelf.of(Rating, resource) if each.touches(month.first_day)]
            if ratings and highest > ratings[-1].dmnc_mw:
                self._report.warn(
                    place,
                    f"{resource} bid {words.mw(highest)} in {words.period(month)}, "
                    f"above its DMNC of {words.mw(ratings[-1].dmnc_mw)}",
                )
