"""A participant's deadlines: from the rules, its notices and its statements."""

from collections.abc import Collection
from datetime import date

from django.db.models import Q, Sum

from settlement.assessment.models import Alert
from settlement.cases import files
from settlement.cases.models import Case
from settlement.cases.state import Stage
from settlement.ledger.models import OpenDebt

COLUMNS = {
    "Due": "due",
    "Participant": "participant",
    "What": "text",
    "If it is missed": "consequence",
    "Cost": "cost",
}


def of(participant: str) -> list[Alert]:
    return _deadlines(Q(participant=participant), Q(participant=participant))


def falling_on(days: Collection[date]) -> list[Alert]:
    return _deadlines(Q(due__in=days), Q(respond_by__in=days))


def _deadlines(alerts: Q, cases: Q) -> list[Alert]:
    awaited = {case.pk: case for case in Case.objects.filter(cases, stage=Stage.NOTICED)}
    ceilings = {file.id: file.state.ceiling for file in files.files_of(awaited)}
    responses = [
        Alert(
            matter="response",
            participant=case.participant,
            ref=case.pk,
            due=case.respond_by,
            text=f"Respond to the notice on {case}",
            cost=ceilings[case.pk],
            consequence="The ISO may impose the amount in full without hearing you.",
        )
        for case in awaited.values()
    ]
    unpaid = (
        OpenDebt.objects.filter(alerts)
        .exclude(due=None)
        .values_list("participant", "statement", "due")
    )
    bills = [
        Alert(
            matter="payment",
            participant=participant,
            ref=number,
            due=due,
            text=f"Pay statement {number}",
            cost=amount,
            consequence="Interest is added to this amount, at FERC's rate.",
        )
        for participant, number, due, amount in unpaid.annotate(Sum("outstanding"))
    ]
    # The ISO's own tasks have no date, so none of them is among these.
    foreseen = Alert.objects.filter(alerts).exclude(due=None)
    return sorted([*foreseen, *responses, *bills], key=lambda each: (each.due, each.text))
