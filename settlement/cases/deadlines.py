"""A participant's deadlines: those that the rules foresee, and its notices' dates to respond."""

from collections.abc import Collection
from datetime import date

from django.db.models import Q

from settlement.assessment.models import Alert
from settlement.cases.models import Case
from settlement.cases.state import Stage


def of(participant: str) -> list[Alert]:
    return _deadlines(Q(participant=participant), Q(participant=participant))


def falling_on(days: Collection[date]) -> list[Alert]:
    return _deadlines(Q(due__in=days), Q(respond_by__in=days))


def _deadlines(alerts: Q, cases: Q) -> list[Alert]:
    responses = [
        Alert(
            matter="response",
            participant=case.participant,
            ref=case.pk,
            due=case.respond_by,
            text=f"Respond to the notice on {case}",
            cost=case.noticed,
            consequence="The ISO may impose the amount in full without hearing you.",
        )
        for case in Case.objects.filter(cases, stage=Stage.NOTICED)
    ]
    # The ISO's own tasks have no date, so none of them is among these.
    foreseen = Alert.objects.filter(alerts).exclude(due=None)
    return sorted([*foreseen, *responses], key=lambda each: (each.due, each.text))
