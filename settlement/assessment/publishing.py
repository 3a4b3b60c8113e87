"""Turns a run's results into the current findings, in one transaction."""

import hashlib
import logging
import zlib
from collections.abc import Callable
from datetime import datetime
from decimal import Decimal
from typing import Any

import msgspec
from django.db import transaction
from django.db.models import Q
from msgspec import Struct

from compliance import bulk
from compliance.log.append import Stamp, writing
from compliance.market.calendar import Month, term
from settlement.assessment.causes import Causes
from settlement.assessment.models import (
    Alert,
    AssessedUnit,
    Finding,
    FindingVersion,
    Run,
    Share,
    Standing,
)
from settlement.cases import files
from settlement.cases.state import case_id
from settlement.tariff import alerts, findings
from settlement.tariff.catalogue import RULES
from settlement.tariff.engine import Result, Unit
from settlement.tariff.findings import Nature
from settlement.tariff.rules import failure

logger = logging.getLogger(__name__)
_FINDING = (
    "id",
    "rule",
    "participant",
    "subject",
    "period",
    "month",
    "status",
    "summary",
    "waiting_for",
    "case",
    "digest",
    "scope",
    "term",
    "unit_subject",
)
_UNIT = (
    "scope",
    "term",
    "subject",
    "first_month",
    "last_month",
    "reads",
    "holds_from",
    "holds_until",
)


class Found(Struct, array_like=True):
    columns: list[str]
    amount: Decimal | None
    working: str

    def __getitem__(self, name: str) -> str:
        return self.columns[_FINDING.index(name)]


class Prepared(Struct):
    """A share's rows. Its worker makes them, to spare the one process that publishes."""

    units: list[tuple[str, str, str, int, int, str, str, str]]
    found: list[Found]
    alerts: list[tuple[Unit, alerts.Alert]]
    failed: list[Unit]


def prepare(results: list[Result]) -> Prepared:
    prepared = Prepared(
        [],
        [],
        [(result.unit, each) for result in results for each in result.alerts],
        [result.unit for result in results if result.failed],
    )
    for result in results:
        reads = msgspec.json.encode(result.reads, enc_hook=str).decode()
        holds = result.holds_from.isoformat(), result.holds_until.isoformat()
        prepared.units.append((*result.unit, *result.unit.window, reads, *holds))
        for each in result.findings:
            prepared.found.append(_found(each, result.unit))
    return prepared


def _found(each: findings.Finding, unit: Unit) -> Found:
    working = msgspec.json.encode(each, enc_hook=str)
    month = str(Month.numbered(term(each.period).span.last))
    columns = [
        *(each.id, each.rule, each.participant, each.subject, each.period, month),
        *(each.status.value, each.summary, each.waiting_for),
        case_id(each.participant, each.rule, each.subject, month)
        if each.participant and RULES[each.rule].nature is not Nature.FLAG
        else "",
        *(hashlib.sha256(working).hexdigest()[:32], *unit),
    ]
    return Found(columns, each.amount, working.decode())


def publish(run_id: int, now: Callable[[], datetime]) -> None:
    with transaction.atomic():
        run = Run.objects.select_for_update().filter(pk=run_id, state=Run.State.RUNNING).first()
        if run is None:
            return
        if run.rebuild:
            AssessedUnit.objects.all().delete()
            Alert.objects.all().delete()
        publisher = _Publisher(run)
        for share_id in run.shares.order_by("pk").values_list("pk", flat=True):
            packed = Share.objects.values_list("results", flat=True).get(pk=share_id)
            publisher.add(msgspec.msgpack.decode(zlib.decompress(packed or b""), type=Prepared))
        publisher.withdraw_the_rest()
        with writing(Stamp(run.started_by, now())):
            files.refresh(publisher.cases - {""})
        run.shares.all().delete()
        run.state, run.finished_at = Run.State.DONE, now()
        run.save()
    logger.info(
        "%s is done", run, extra={"run": run.pk, "units": run.units, "outcome": run.outcome}
    )


class _Publisher:
    def __init__(self, run: Run) -> None:
        self.run = run
        self.causes = Causes(run)
        self.seen: set[str] = set()
        self.cases: set[str] = set()
        # Withdrawals come last, since a finding can move from one unit to another.
        self.unconfirmed: set[str] = set()
        if run.rebuild:
            self.unconfirmed = set(Finding.objects.current().values_list("pk", flat=True))

    def add(self, share: Prepared) -> None:
        scope, period = share.units[0][:2]
        if not self.run.rebuild:
            subjects = [unit[2] for unit in share.units]
            AssessedUnit.objects.filter(scope=scope, term=period, subject__among=subjects).delete()
            redone = Q(scope=scope, term=period, unit_subject__among=subjects)
            Alert.objects.filter(redone).delete()
            earlier = Finding.objects.current().filter(redone)
            self.unconfirmed.update(earlier.values_list("pk", flat=True))
        for unit in share.failed:
            held = Finding.objects.current().filter(
                scope=scope, term=period, unit_subject=unit.subject
            )
            share.found += [
                _found(
                    failure.held_back(each.rule, each.participant, each.subject, each.period), unit
                )
                for each in held.exclude(rule=failure.FAILED.name)
            ]
        bulk.insert(AssessedUnit, _UNIT, share.units)
        Alert.objects.bulk_create(
            Alert(
                scope=scope, term=period, unit_subject=unit.subject, **msgspec.structs.asdict(each)
            )
            for unit, each in share.alerts
        )
        ids = [found["id"] for found in share.found]
        if len(self.seen.union(ids)) != len(self.seen) + len(ids):
            raise RuntimeError(f"Two findings of {period} have the same identity.")
        self.seen.update(ids)
        digests = dict(Finding.objects.filter(pk__in=ids).values_list("pk", "digest"))
        self._insert([found for found in share.found if found["id"] not in digests])
        for found in share.found:
            if digests.get(found["id"], found["digest"]) != found["digest"]:
                columns = dict(zip(_FINDING, found.columns, strict=True))
                self._revise(
                    Finding.objects.get(pk=found["id"]),
                    found.working,
                    columns | {"amount": found.amount},
                )
                self.run.changed += 1

    def _insert(self, new: list[Found]) -> None:
        cents = Finding._meta.get_field("amount").get_prep_value
        bulk.insert(
            Finding,
            (*_FINDING, "amount", "version"),
            ((*f.columns, cents(f.amount), 1) for f in new),
        )
        bulk.insert(
            FindingVersion,
            ("finding_id", "number", "run_id", "status", "amount", "working", "why", "causes"),
            (
                (f["id"], 1, self.run.pk, f["status"], cents(f.amount), f.working, "", "[]")
                for f in new
            ),
        )
        self.run.new += len(new)
        self.cases.update(found["case"] for found in new)

    def withdraw_the_rest(self) -> None:
        for finding_id in sorted(self.unconfirmed - self.seen):
            finding = Finding.objects.get(pk=finding_id)
            withdrawn = {
                "status": Standing.WITHDRAWN,
                "amount": None,
                "digest": "",
                "waiting_for": "",
            }
            self._revise(finding, finding.latest.working, withdrawn)
            self.run.withdrawn += 1

    def _revise(self, finding: Finding, working: str, columns: dict[str, Any]) -> None:
        before = finding.latest
        for name, value in columns.items():
            setattr(finding, name, value)
        self.cases.add(finding.case)
        finding.version += 1
        finding.save()
        version = FindingVersion(
            finding=finding,
            number=finding.version,
            run=self.run,
            status=finding.status,
            amount=finding.amount,
            working=working,
        )
        unit = Unit(finding.scope, finding.term, finding.unit_subject)
        version.why, version.causes = self.causes.of(unit, before.explained, version.explained)
        version.save()
