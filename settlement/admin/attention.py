"""What an officer should look at today, most urgent first."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

from django.db.models import Count, Sum
from django.urls import reverse

from compliance.log.models import Head
from compliance.market import words
from settlement.assessment.models import Alert, Finding, Run, Standing
from settlement.tariff.alerts import Matter


@dataclass(frozen=True)
class Item:
    tone: str
    text: str
    link: str


def items(run: Run | None, now: datetime) -> list[Item]:
    return [*_runs(run), *_alerts(), *_findings(run)]


def _runs(run: Run | None) -> Iterator[Item]:
    last = Run.objects.order_by("pk").last()
    if last and last.state == Run.State.FAILED:
        yield Item(
            "failed", f"{last} failed, so the findings may be out of date.", last.get_absolute_url()
        )
    position = Head.checkpoint().position
    if not position:
        yield Item(
            "provisional",
            "The log is empty. Start by uploading your participants and resources.",
            reverse("upload"),
        )
    elif unassessed := position - (run.position if run else 0):
        text = f"{words.count(unassessed, 'event')} arrived since the last assessment."
        yield Item("provisional", text, reverse("admin:settlement_run_changelist"))


_ALERTS = {
    Matter.DETERMINATION: ("Fuel outages that await a determination", "firm-fuel"),
    Matter.REFERRAL: ("Referrals due to FERC", "firm-fuel"),
    Matter.OVERSALE: ("Oversales that can still be covered", "deadlines"),
    Matter.PERFORMANCE_DATA: ("Portfolios that still owe performance data for a call", "scrs"),
    Matter.INFORMATION: ("Requests for information still open", "deadlines"),
}


def _alerts() -> Iterator[Item]:
    counts = dict(Alert.objects.values_list("matter").annotate(Count("pk")))
    for matter, (text, route) in _ALERTS.items():
        if matter in counts:
            yield Item("provisional", f"{text}: {counts[matter]:,}.", reverse(route))


def _findings(run: Run | None) -> Iterator[Item]:
    if run and (run.changed or run.withdrawn):
        yield Item(
            "provisional",
            "The last run changed or withdrew "
            f"{words.count(run.changed + run.withdrawn, 'finding')}.",
            run.get_absolute_url(),
        )
    final = Finding.objects.filter(status=Standing.FINAL)
    listing = reverse("admin:settlement_finding_changelist")
    if count := final.filter(amount__gt=0).count():
        total = words.money(final.aggregate(total=Sum("amount"))["total"])
        yield Item(
            "final",
            f"{words.count(count, 'final finding')} to review, for {total}.",
            f"{listing}?status=final",
        )
