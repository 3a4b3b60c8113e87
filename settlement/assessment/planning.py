"""Which units new events, or a new date, can have changed."""

from collections.abc import Collection
from datetime import date
from functools import reduce
from operator import or_

import msgspec
from django.db.models import Q

from compliance.filing import Change
from compliance.log.reading import StoredLog
from settlement.assessment.models import AssessedUnit, Run
from settlement.tariff.engine import OPENED, Changes, Unit, units_opened_by

_UNIT = ("scope", "term", "subject")


def units_to_assess(run: Run) -> set[Unit]:
    log = StoredLog(run.position)
    if run.rebuild or run.previous is None:
        return units_opened_by(log.changes(types=list(OPENED)))
    return touched_by(set(log.changes(after=run.previous.position))) | out_of_date(run.today)


def touched_by(changes: Collection[Change]) -> set[Unit]:
    if not changes:
        return set()
    index = Changes(changes)
    named = [Q(reads__contains=f'"{name}":') for name in {change.type for change in changes}]
    near = AssessedUnit.objects.filter(
        reduce(or_, named),
        last_month__gte=min(change.span.first for change in changes),
        first_month__lte=max(change.span.last for change in changes),
    )
    read_them = {
        unit
        for *key, reads in near.values_list(*_UNIT, "reads").iterator(5000)
        if index.touch((unit := Unit(*key)).window, msgspec.json.decode(reads))
    }
    return read_them | units_opened_by(changes)


def out_of_date(today: date) -> set[Unit]:
    stale = AssessedUnit.objects.filter(Q(holds_until__lt=today) | Q(holds_from__gt=today))
    return {Unit(*key) for key in stale.values_list(*_UNIT)}
