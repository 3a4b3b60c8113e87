"""A month's money, fund by fund: what was imposed, and where each dollar of it is."""

from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal

import msgspec
from django.db.models import F, Q, Sum

from compliance.market.calendar import Month
from compliance.market.quantities import NO_DOLLARS
from settlement.assessment.models import Finding, FindingVersion, Standing
from settlement.ledger.journal import Book, Fund, Kind
from settlement.ledger.models import JournalEntry, OpenDebt
from settlement.tariff.catalogue import RULES


@dataclass
class Position:
    imposed: Decimal = NO_DOLLARS
    collected: Decimal = NO_DOLLARS
    spent: Decimal = NO_DOLLARS
    rebated: Decimal = NO_DOLLARS
    credited: Decimal = NO_DOLLARS
    rebate_interest: Decimal = NO_DOLLARS
    # These two are counted apart from those above, so that comparing them checks something:
    # the first from the participants' unpaid debts, the second from the account's balance.
    outstanding: Decimal = NO_DOLLARS
    held: Decimal = NO_DOLLARS

    @property
    def reconciles(self) -> bool:
        passed_on = self.spent + self.rebated + self.credited
        return (
            self.imposed == self.collected + self.outstanding
            and self.collected == passed_on + self.held
        )


_COLUMNS = {
    Kind.COLLECTED: "collected",
    Kind.SPENT: "spent",
    Kind.REBATE: "rebated",
    Kind.CREDITED: "credited",
    Kind.INTEREST: "rebate_interest",
}


def positions(month: Month) -> dict[Fund, Position]:
    found: dict[Fund, Position] = defaultdict(Position)
    sums = (
        JournalEntry.objects.filter(month=month)
        .values_list("fund", "locality", "kind", "debit", "credit")
        .annotate(Sum("amount"))
    )
    for fund, locality, kind, debit, credit, amount in sums:
        position = found[Fund(fund, month, locality)]
        column = "imposed" if credit == Book.UNCOLLECTED else _COLUMNS[Kind(kind)]
        setattr(position, column, getattr(position, column) + amount)
        position.held += amount * ((credit == Book.HELD) - (debit == Book.HELD))
    for fund, locality, amount in (
        OpenDebt.objects.filter(month=month)
        .values_list("fund", "locality")
        .annotate(Sum("outstanding"))
    ):
        found[Fund(fund, month, locality)].outstanding = amount
    return dict(sorted(found.items()))


class _Months(msgspec.Struct):
    months: dict[str, Decimal] = {}


def assessed(month: Month) -> dict[str, Decimal]:
    """By kind of fund: the month's part of the final findings."""
    found: dict[str, Decimal] = defaultdict(Decimal)
    final = Finding.objects.filter(status=Standing.FINAL, amount__gt=0)
    longer = Q(period=month.period, month=month.period.months[-1]) | Q(
        period=month.year, month=month.year.months[-1]
    )
    for rule, amount in (
        final.filter(month=month).exclude(longer).values_list("rule").annotate(Sum("amount"))
    ):
        found[RULES[rule].nature] += amount or 0
    versions = FindingVersion.objects.filter(
        finding__in=final.filter(longer), number=F("finding__version")
    )
    for rule, working in versions.values_list("finding__rule", "working").iterator():
        found[RULES[rule].nature] += msgspec.json.decode(working, type=_Months).months.get(month, 0)
    return found


def trial_balance() -> dict[Book, Decimal]:
    """Debits less credits, for each account."""
    balances = dict.fromkeys(Book, NO_DOLLARS)
    for debit, credit, amount in JournalEntry.objects.values_list("debit", "credit").annotate(
        Sum("amount")
    ):
        balances[Book(debit)] += amount
        balances[Book(credit)] -= amount
    return balances
