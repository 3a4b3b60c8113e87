"""What goes into a notice, and when one may be issued."""

from typing import Any

import msgspec
from django.db.models import F

from compliance.directory import Participant
from compliance.errors import Refusal
from compliance.events.steps import Notice
from compliance.log.append import Writer
from compliance.log.chain import Checkpoint
from compliance.log.models import StoredEvent
from compliance.market import words
from compliance.market.calendar import business_days_after
from settlement import present
from settlement.assessment.models import AssessedUnit, FindingVersion, Run
from settlement.cases import letters
from settlement.cases.files import CaseFile
from settlement.cases.state import SETTLED, Stage
from settlement.tariff.engine import Changes, Unit


def may_follow(file: CaseFile) -> bool:
    if file.state.stage in (Stage.REVIEW, Stage.DISMISSED, Stage.WITHDRAWN):
        return bool(file.state.capped(file.amount))
    return file.changed


def check_assessed(file: CaseFile, writer: Writer) -> Run:
    """No letter or decision may rest on findings that the log has overtaken."""
    run = Run.current()
    earlier = file.state.notice
    if (
        run is None
        or run.today > writer.stamp.today
        or (earlier and run.today < earlier.assessed_on)
    ):
        raise Refusal("The last assessment was not made as of today. Assess first.")
    changes = Changes(writer.log.changes(after=run.position))
    for unit in {Unit(each.scope, each.term, each.unit_subject) for each in file.findings}:
        assessed = AssessedUnit.objects.filter(
            scope=unit.scope, term=unit.term, subject=unit.subject
        ).first()
        if assessed is None or changes.touch(unit.window, msgspec.json.decode(assessed.reads)):
            raise Refusal(
                "Events that bear on this case have arrived since the "
                "last assessment. Assess first."
            )
    return run


def contents(file: CaseFile, writer: Writer) -> dict[str, Any]:
    state, case, today = file.state, file.case, writer.stamp.today
    if not may_follow(file):
        raise Refusal("There is nothing new to give notice of.")
    run = check_assessed(file, writer)
    if file.unsettled:
        raise Refusal(
            "A finding of the last notice has no final amount now. Supply what it waits for first."
        )
    raises = bool(state.notice and file.amount > state.notice.amount)
    if raises and state.stage is Stage.DISPUTED:
        raise Refusal("Record the dispute's outcome before you give notice of a higher amount.")
    hearing = file.amount and (raises or state.stage not in SETTLED)
    respond_by = (
        business_days_after(today, present.parameter("response_days", today)) if hearing else None
    )
    versions = FindingVersion.objects.filter(finding__in=file.final, number=F("finding__version"))
    workings = versions.order_by("finding__period").values_list("working", flat=True)
    issued = StoredEvent.objects.filter(type=Notice.type_name()).count()
    addressee = Participant.objects.filter(pk=case.participant).first()
    return {
        "number": f"N-{today.year}-{issued + 1:05d}",
        "amends": state.notice.number if state.notice else None,
        "addressee": addressee.name if addressee else case.participant,
        "heading": f"{case.under.title}: {case.about}, {words.period(case.month)}",
        "amount": file.amount,
        "respond_by": respond_by,
        "letter": letters.write(file, respond_by),
        "findings": f"[{','.join(workings)}]",
        "assessed_on": run.today,
        "rules_version": run.rules_version,
        "checkpoint": str(Checkpoint(writer.head.position, writer.head.hash)),
    }
