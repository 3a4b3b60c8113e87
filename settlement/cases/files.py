"""A case's file: its steps and its findings as they now are. `refresh` keeps the lists in step."""

import hashlib
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from compliance import bulk
from compliance.events import steps
from compliance.log.models import StoredEvent
from compliance.market.quantities import total
from settlement.assessment.models import Finding, Standing
from settlement.cases.models import Case, Notice
from settlement.cases.state import Stage, State, findings_in

STEP_NAMES = [each.type_name() for each in steps.CASE_STEPS]
_PAGE = 1000


@dataclass
class CaseFile:
    id: str
    state: State
    findings: list[Finding]

    @property
    def final(self) -> list[Finding]:
        return [each for each in self.findings if each.status == Standing.FINAL and each.amount]

    @property
    def amount(self) -> Decimal:
        return total(each.amount for each in self.final)

    @property
    def at_issue(self) -> Decimal:
        return self.state.notice.amount if self.state.notice else self.amount

    @cached_property
    def noticed(self) -> dict[str, Decimal | None]:
        return (
            {each.id: each.amount for each in findings_in(self.state.notice)}
            if self.state.notice
            else {}
        )

    @property
    def unsettled(self) -> list[Finding]:
        """Noticed findings that have no final amount now. That is not the same as none."""
        return [
            each
            for each in self.findings
            if each.pk in self.noticed and each.status != Standing.FINAL
        ]

    @property
    def changed(self) -> bool:
        if self.state.stage is Stage.DISMISSED and self.state.dismissal:
            return self.amount > self.state.dismissal.amount
        if self.state.notice is None:
            return False
        if self.state.stage is Stage.WITHDRAWN:
            return self.amount > self.state.notice.amount
        return self.noticed != {each.pk: each.amount for each in self.final}

    @property
    def version(self) -> str:
        """Changes with every step and amount, so that nobody acts on what they did not see."""
        amounts = repr([(each.pk, each.amount) for each in self.final])
        return f"{len(self.state.history)}-{hashlib.sha256(amounts.encode()).hexdigest()[:10]}"

    @property
    def case(self) -> Case:
        state, notice = self.state, self.state.notice
        if state.history:
            step = state.history[0]
            participant, rule, subject, month = (
                step.participant,
                step.rule,
                step.about,
                str(step.month),
            )
        else:
            first = self.findings[0]
            participant, rule, subject, month = (
                first.participant,
                first.rule,
                first.subject,
                first.month,
            )
        return Case(
            id=self.id,
            participant=participant,
            rule=rule,
            subject=subject,
            month=month,
            stage=state.stage.value,
            amount=self.amount,
            noticed=notice.amount if notice else None,
            imposed=state.imposed,
            assignee=state.assignee,
            respond_by=notice.respond_by if notice else None,
            changed=self.changed,
        )


def files_of(ids: Collection[str]) -> Iterator[CaseFile]:
    """Leaves out an id that has neither a final finding nor a step."""
    listed = sorted(ids)
    for start in range(0, len(listed), _PAGE):
        page = listed[start : start + _PAGE]
        taken, findings = defaultdict(list), defaultdict(list)
        for row in StoredEvent.objects.filter(type__in=STEP_NAMES, subject__in=page).order_by(
            "position"
        ):
            if isinstance(row.event, steps.CaseStep):
                taken[row.subject].append(row.event)
        for finding in Finding.objects.current().filter(case__in=page).order_by("period"):
            findings[finding.case].append(finding)
        for each in page:
            file = CaseFile(each, State.after(taken[each]), findings[each])
            if file.final or file.state.history:
                yield file


def file_of(case: str) -> CaseFile | None:
    return next(files_of([case]), None)


def refresh(ids: Collection[str]) -> None:
    """The caller holds the log's lock, so that no step can come between reading and writing."""
    listed = sorted(ids)
    for start in range(0, len(listed), _PAGE):
        page = listed[start : start + _PAGE]
        files = list(files_of(page))
        Case.objects.filter(pk__in=page).delete()
        bulk.insert_models(Case, [file.case for file in files])
        Notice.objects.bulk_create(
            (
                Notice(
                    step.number, step.case, step.participant, step.position, step.day, step.amount
                )
                for file in files
                for step in file.state.history
                if isinstance(step, steps.Notice)
            ),
            ignore_conflicts=True,
        )


def rebuild() -> None:
    Case.objects.all().delete()
    Notice.objects.all().delete()
    with_steps = StoredEvent.objects.filter(type__in=STEP_NAMES).values_list("subject", flat=True)
    refresh(
        {*with_steps, *Finding.objects.current().exclude(case="").values_list("case", flat=True)}
    )
