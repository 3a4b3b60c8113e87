"""Why a finding changed between two runs."""

from datetime import date

import msgspec
from django.db.models import Q

from compliance.log.models import StoredEvent
from compliance.log.reading import StoredLog
from compliance.market import words
from settlement.assessment.models import AssessedUnit, Run
from settlement.tariff.engine import Unit
from settlement.tariff.facts import ANY_SUBJECT
from settlement.tariff.findings import Finding

MOST_CAUSES = 25


class Causes:
    def __init__(self, run: Run) -> None:
        self.run = run
        self.since = run.previous.position if run.previous else 0
        self.log = StoredLog(run.position)

    def of(self, unit: Unit, before: Finding, after: Finding) -> tuple[str, list[int]]:
        """A sentence, and the positions of the events behind it."""
        previous = self.run.previous or self.run
        events = self._cited(before, after)
        date_moved = previous.today != self.run.today
        withdrawn = before == after
        if not events and (withdrawn or not date_moved):
            events = self._read_by(unit, after)
        reasons = ["new events were recorded"] if events else []
        if date_moved and not events:
            reasons.append(f"the date of assessment moved to {words.day(self.run.today)}")
        if previous.rules_version != self.run.rules_version:
            reasons.append("the rules were upgraded")
        return f"{words.sentence_case(words.listed(reasons)) or 'It was assessed anew'}.", events[
            :MOST_CAUSES
        ]

    def _cited(self, before: Finding, after: Finding) -> list[int]:
        """New events that the finding now uses, and those that replaced one that it used."""
        keys = StoredEvent.objects.filter(position__in=before.events).values("key")
        replaced = self.log.rows().filter(position__gt=self.since, key__in=keys)
        used = {position for position in after.events if position > self.since}
        return sorted(used.union(replaced.values_list("position", flat=True)))

    def _read_by(self, unit: Unit, finding: Finding) -> list[int]:
        """A withdrawn finding cites nothing new, so look among all that its unit read."""
        assessed = AssessedUnit.objects.filter(
            scope=unit.scope, term=unit.term, subject=unit.subject
        ).first()
        read = Q(pk__in=[])
        for name, subjects in msgspec.json.decode(assessed.reads if assessed else "{}").items():
            read |= (
                Q(type=name) if subjects == [ANY_SUBJECT] else Q(type=name, subject__in=subjects)
            )
        rows = self.log.rows(unit.window).filter(read, position__gt=self.since).order_by("position")
        found = list(rows[:500])
        if len(finding.period) == len("2026-07-14"):
            day = date.fromisoformat(finding.period)
            replaced = StoredEvent.objects.in_bulk([row.replaces for row in found if row.replaces])
            found = [
                row
                for row in found
                if row.event.touches(day) or replaced.get(row.replaces, row).event.touches(day)
            ]
        return [row.position for row in found]
