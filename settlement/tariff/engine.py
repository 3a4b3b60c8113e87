"""Splits an assessment into units of work and evaluates them, with or without a database."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from itertools import groupby
from typing import NamedTuple

from msgspec import Struct

from compliance.filing import Change, MemoryLog
from compliance.market.calendar import Month, Span, term
from compliance.shelf import Shelf, Source
from settlement.tariff.alerts import Alert
from settlement.tariff.catalogue import SCOPES
from settlement.tariff.facts import ANY_SUBJECT, Facts
from settlement.tariff.findings import Finding

SUBJECTS_AT_ONCE = 400


class Unit(NamedTuple):
    scope: str
    term: str
    subject: str

    @property
    def window(self) -> Span:
        return SCOPES[self.scope].window(term(self.term))


class Result(Struct):
    """A unit's findings, and what they depend on."""

    unit: Unit
    findings: list[Finding]
    alerts: list[Alert]
    reads: dict[str, list[str]]
    holds_from: date
    holds_until: date


def units_opened_by(changes: Iterable[Change]) -> set[Unit]:
    scopes = defaultdict(list)
    for scope in SCOPES.values():
        for event_type in scope.opened_by:
            scopes[event_type.type_name()].append(scope)
    opened = {
        (scope.name, number, "" if scope.subjects else change.subject)
        for change in changes
        for scope in scopes.get(change.type, ())
        for number in range(change.span.first, change.span.last + 1)
    }
    return {
        Unit(name, str(SCOPES[name].term(Month.numbered(number))), each)
        for name, number, subject in opened
        for each in SCOPES[name].subjects or (subject,)
    }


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
        # A zone or the whole market is a share's worth by itself.
        size = 1 if SCOPES[alike[0].scope].subjects else SUBJECTS_AT_ONCE
        for start in range(0, len(alike), size):
            yield alike[start : start + size]


def evaluate(source: Source, share: list[Unit], today: date) -> list[Result]:
    scope, period = SCOPES[share[0].scope], term(share[0].term)
    shelf = Shelf(source, scope.window(period), together=[unit.subject for unit in share])
    results = []
    for unit in share:
        facts = Facts(shelf, today)
        assess = scope.assess if facts.passed(period.first_day) else scope.before_it_begins
        found = list(assess(facts, unit.subject, period))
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
