"""Splits an assessment into units of work and evaluates them, with or without a database."""

import logging
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from functools import cache
from itertools import groupby
from typing import NamedTuple

from msgspec import Struct

from compliance.errors import Refusal
from compliance.filing import Change, MemoryLog
from compliance.market.calendar import Month, Span, term
from compliance.shelf import Shelf, Source
from settlement.tariff.alerts import Alert
from settlement.tariff.catalogue import SCOPES
from settlement.tariff.facts import ANY_SUBJECT, Facts
from settlement.tariff.findings import Finding
from settlement.tariff.rules import failure

logger = logging.getLogger(__name__)
SUBJECTS_AT_ONCE = 400
ZONES_AT_ONCE = 4


class Unit(NamedTuple):
    scope: str
    term: str
    subject: str

    @property
    def window(self) -> Span:
        return _window(self.scope, self.term)


@cache
def _window(scope: str, period: str) -> Span:
    return SCOPES[scope].window(term(period))


class Result(Struct):
    """A unit's findings, and what they depend on."""

    unit: Unit
    findings: list[Finding]
    alerts: list[Alert]
    reads: dict[str, list[str]]
    holds_from: date
    holds_until: date
    failed: bool = False


OPENED = {
    event_type.type_name(): [each for each in SCOPES.values() if event_type in each.opened_by]
    for scope in SCOPES.values()
    for event_type in scope.opened_by
}


def units_opened_by(changes: Iterable[Change]) -> set[Unit]:
    opened: dict[tuple[str, Span], set[str]] = defaultdict(set)
    for change in changes:
        if change.type in OPENED:
            opened[change.type, change.span].add(sys.intern(change.subject))
    units: set[Unit] = set()
    for (name, span), subjects in opened.items():
        for scope in OPENED[name]:
            months = map(Month.numbered, range(span.first, span.last + 1))
            for period in {str(scope.term(month)) for month in months}:
                units.update(Unit(scope.name, period, each) for each in scope.subjects or subjects)
    return units


class Changes:
    """New events, indexed to tell quickly whether a unit read any of them."""

    def __init__(self, changes: Iterable[Change]) -> None:
        self._spans: dict[tuple[str, str], set[Span]] = defaultdict(set)
        for change in changes:
            self._spans[change.type, change.subject].add(change.span)
            self._spans[change.type, ANY_SUBJECT].add(change.span)

    def touch(self, window: Span, reads: Mapping[str, list[str]]) -> bool:
        return any(
            span.overlaps(window)
            for name, subjects in reads.items()
            for subject in subjects
            for span in self._spans.get((name, subject), ())
        )


def shares(units: Iterable[Unit]) -> Iterator[list[Unit]]:
    """Units of one scope and term, whose events can be read together."""
    for _, group in groupby(sorted(units), key=lambda unit: unit[:2]):
        alike = list(group)
        size = ZONES_AT_ONCE if SCOPES[alike[0].scope].subjects else SUBJECTS_AT_ONCE
        for start in range(0, len(alike), size):
            yield alike[start : start + size]


def evaluate(
    source: Source, share: list[Unit], today: date, outages: tuple[type[Exception], ...] = ()
) -> list[Result]:
    """An error fails only its own unit, unless it is one of the source's `outages`."""
    scope, period = SCOPES[share[0].scope], term(share[0].term)
    shelf = Shelf(source, scope.window(period), together=[unit.subject for unit in share])
    begins, results = period.first_day, []
    for unit in share:
        facts = Facts(shelf, today)
        assess = scope.assess if facts.passed(begins) else scope.before_it_begins
        try:
            found = list(assess(facts, unit.subject, period))
        except Exception as error:
            if isinstance(error, (*outages, Refusal)):
                raise
            logger.exception("A rule failed on %s", unit)
            # It holds for no date, so every run tries it again.
            failed = [failure.finding(*unit, error)]
            results.append(Result(unit, failed, [], facts.reads, date.min, date.min, failed=True))
            continue
        findings = [each for each in found if isinstance(each, Finding)]
        alerts = [each for each in found if isinstance(each, Alert)]
        results.append(
            Result(unit, findings, alerts, facts.reads, facts.holds_from, facts.holds_until)
        )
    return results


def findings_of(source: Source, units: Iterable[Unit], today: date) -> list[Finding]:
    results = (result for share in shares(units) for result in evaluate(source, share, today))
    return sorted(
        (each for result in results for each in result.findings), key=lambda each: each.order
    )


def assess(log: MemoryLog, today: date) -> list[Finding]:
    return findings_of(log, units_opened_by(log.changes()), today)
