"""The first page: what needs attention, the amounts, what waits, and the last run."""

from collections import defaultdict
from decimal import Decimal
from typing import Any

from django.db.models import Count, Min, Sum
from django.http import HttpRequest

from compliance import clock
from compliance.market import words
from settlement.admin import attention
from settlement.admin.first_steps import first_steps
from settlement.assessment import totals
from settlement.assessment.models import Finding, Run, Standing
from settlement.tariff.catalogue import RULES
from settlement.tariff.findings import Chart, Series

MONTHS_SHOWN = 12


def context(request: HttpRequest, given: dict[str, Any]) -> dict[str, Any]:
    run = Run.current()
    waiting = Finding.objects.filter(status=Standing.WAITING).values("waiting_for")
    return given | {
        "run": run,
        "first_steps": (steps := first_steps()),
        "next_step": next((each for each in steps if not each.done), None),
        "totals": totals.by_status(Finding.objects.current()),
        "attention": attention.items(run, clock.now()),
        "waiting": waiting.annotate(findings=Count("*"), example=Min("pk")).order_by(
            "-findings", "waiting_for"
        )[:8],
        **_amounts(),
    }


def _amounts() -> dict[str, Any]:
    sums = (
        Finding.objects.filter(amount__gt=0)
        .values_list("rule", "month", "status")
        .annotate(Sum("amount"))
    )
    by_rule: dict[str, dict[str, Decimal]] = defaultdict(lambda: defaultdict(Decimal))
    by_status: dict[tuple[str, str], Decimal] = defaultdict(Decimal)
    for rule, month, status, amount in sums:
        by_rule[rule][month] += amount
        by_status[status, month] += amount
    months = sorted({month for _, month in by_status})[-MONTHS_SHOWN:]
    series = [
        Series("Final", [str(by_status["final", month]) for month in months], "blue"),
        Series("Provisional", [str(by_status["provisional", month]) for month in months], "amber"),
    ]
    return {
        "months": months,
        "chart": Chart(
            "Amounts by month",
            "Month in which the period ends",
            "Dollars",
            [words.period(m) for m in months],
            series,
        ),
        "by_rule": [
            (rule, [(month, by_rule[name].get(month)) for month in months])
            for name, rule in RULES.items()
            if by_rule[name].keys() & months
        ],
        "by_month": [sum(by_status[status, month] for status in Standing) for month in months],
    }
