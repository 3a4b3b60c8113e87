"""What an officer should look at today, most urgent first."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime

from django.db.models import Count, Q, Sum
from django.urls import reverse

from compliance.events.catalogue import STEP_TYPES
from compliance.log.models import StoredEvent
from compliance.market import words
from compliance.market.hours import day_of
from compliance.outbox import Mail
from settlement import present
from settlement.admin.cases import ready_to_decide
from settlement.assessment.models import Alert, Run
from settlement.cases.models import Case
from settlement.cases.state import Stage
from settlement.ledger import statements
from settlement.ledger.models import Balance, OpenDebt
from settlement.operations import watch
from settlement.tariff.alerts import Matter
from settlement.tariff.interest import Rates, quarter_of

MOST_COUNTED = 10_000


@dataclass(frozen=True)
class Item:
    tone: str
    text: str
    link: str


def items(run: Run | None, now: datetime) -> list[Item]:
    troubles = [Item("failed", each.text, each.link) for each in watch.troubles(now)]
    return [
        *troubles,
        *_runs(run),
        *_mail(),
        *_cases(),
        *_money(day_of(now)),
        *_alerts(),
        *_findings(run),
    ]


def _runs(run: Run | None) -> Iterator[Item]:
    if (
        unassessed := StoredEvent.objects.filter(position__gt=run.position if run else 0)
        .exclude(type__in=STEP_TYPES)[:MOST_COUNTED]
        .count()
    ):
        text = (
            f"{'At least ' * (unassessed == MOST_COUNTED)}{words.count(unassessed, 'event')} "
            "arrived since the last assessment."
        )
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


def _cases() -> Iterator[Item]:
    listing = reverse("admin:settlement_case_changelist")
    queues = {
        "changed": ("failed", "Cases whose findings have changed", Q(changed=True)),
        "proposed": ("provisional", "Amounts that await approval", Q(stage=Stage.PROPOSED)),
        "ready": ("provisional", "Cases ready to decide", ready_to_decide()),
        "disputed": ("provisional", "Disputes without an outcome", Q(stage=Stage.DISPUTED)),
        "review": ("final", "Cases to review", Q(stage=Stage.REVIEW)),
    }
    counts = Case.objects.aggregate(
        **{f"n_{key}": Count("pk", filter=queue[2]) for key, queue in queues.items()}
    )
    for key, (tone, text, _) in queues.items():
        if count := counts[f"n_{key}"]:
            yield Item(tone, f"{text}: {count:,}.", f"{listing}?stage={key}")


def _money(today: date) -> Iterator[Item]:
    accounts = reverse("accounts")
    for name in Balance.objects.filter(reinstatement_due=True).values_list("pk", flat=True):
        yield Item(
            "failed",
            f"{name} has paid or posted security, and must be reinstated.",
            reverse("account", args=[name]),
        )
    if overdue := OpenDebt.objects.filter(due__lt=today).aggregate(total=Sum("outstanding"))[
        "total"
    ]:
        yield Item("provisional", f"Overdue: {words.money(overdue)}.", accounts)
    if count := statements.due_one(today).count():
        yield Item("final", f"Statements to issue this month: {count:,}.", accounts)
    if Balance.objects.exists() and quarter_of(today) not in Rates(present.facts_on(today)).percent:
        yield Item(
            "provisional",
            "No interest rate is recorded for this quarter.",
            f"{reverse('parameters')}#rates",
        )


def _mail() -> Iterator[Item]:
    if count := Mail.objects.filter(sent_at=None).exclude(error="").count():
        yield Item("failed", f"E-mails that could not be sent: {count:,}.", reverse("outbox"))
