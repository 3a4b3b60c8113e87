"""Counts and sums of findings, by status."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from django.db.models import Count, QuerySet, Sum

from compliance.market import words
from compliance.market.quantities import NO_DOLLARS
from settlement.assessment.models import Finding
from settlement.tariff import findings
from settlement.tariff.findings import Status


class Total(NamedTuple):
    findings: int = 0
    amount: Decimal = NO_DOLLARS


def by_status(stored: QuerySet[Finding]) -> dict[str, Total]:
    rows = stored.order_by().values("status").annotate(count=Count("*"), total=Sum("amount"))
    found = {row["status"]: Total(row["count"], row["total"] or NO_DOLLARS) for row in rows}
    return {status.value: found.get(status, Total()) for status in Status}


def counted(listed: Iterable[Finding | findings.Finding]) -> dict[str, Total]:
    totals = {status.value: Total() for status in Status}
    for each in listed:
        if total := totals.get(each.status):
            totals[each.status] = Total(total.findings + 1, total.amount + (each.amount or 0))
    return totals


def in_words(totals: dict[str, Total]) -> str:
    parts = [
        f"{total.findings:,} {status}"
        + ("" if status == Status.WAITING else f", {words.money(total.amount)}")
        for status, total in totals.items()
        if total.findings
    ]
    return f"Findings: {'; '.join(parts) or 'none'}."
