"""Notices a run that failed or never came, and tells the officers once."""

from datetime import datetime, timedelta
from typing import NamedTuple

from django.urls import reverse

from compliance import outbox
from compliance.access import users
from compliance.market import words
from settlement.assessment import nightly
from settlement.assessment.models import Finding, Run
from settlement.tariff.rules.failure import FAILED

# How long after its hour a nightly run may take to finish.
GRACE = timedelta(hours=2)


class Trouble(NamedTuple):
    subject: str
    text: str
    link: str


def troubles(now: datetime) -> list[Trouble]:
    found, night = [], nightly.night_due(now - GRACE)
    ended = Run.objects.exclude(state=Run.State.RUNNING).order_by("pk").last()
    if ended and ended.state == Run.State.FAILED:
        text = f"{ended} failed, so the findings may be out of date."
        found.append(Trouble("An assessment failed", text, ended.get_absolute_url()))
    elif ended and nightly.night_due(ended.started_at) < night:
        text = f"The nightly run of {words.day(night)} was missed, so the findings are out of date."
        link = reverse("admin:settlement_run_changelist")
        found.append(Trouble("The nightly assessment was missed", text, link))
    if count := Finding.objects.filter(status="waiting", rule=FAILED.name).count():
        text = f"{words.count(count, 'subject')} could not be assessed, since a rule failed."
        link = f"{reverse('admin:settlement_finding_changelist')}?rule={FAILED.name}"
        found.append(Trouble("A rule failed", text, link))
    return found


def tell_officers(now: datetime) -> list[Trouble]:
    """Each kind of trouble is one e-mail a night."""
    found = troubles(now)
    for each in found:
        to = [officer.email for officer in users.officers() if officer.email]
        body = f"{each.text}\n\n{outbox.address_of(each.link)}"
        outbox.post(f"{each.subject}:{nightly.night_due(now - GRACE)}", to, each.subject, body, now)
    return found
