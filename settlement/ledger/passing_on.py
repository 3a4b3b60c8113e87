"""MST 5.12.12 and 5.14.3: a month's leftover money is rebated, or reduces Rate Schedule 1."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction

from django.db.models import QuerySet, Sum

from compliance.errors import Conflict, Refusal
from compliance.events import money
from compliance.events.capacity import SpotPrice
from compliance.log.append import Stamp, writing
from compliance.market import words
from compliance.market.calendar import Month
from compliance.market.quantities import NO_DOLLARS, cents, split, total
from settlement import present
from settlement.ledger import books, funds
from settlement.ledger.journal import Fund, Kind
from settlement.ledger.models import JournalEntry
from settlement.tariff.facts import Facts, Missing
from settlement.tariff.interest import Rates
from settlement.tariff.obligations import lses_in
from settlement.tariff.working import Working


@dataclass(frozen=True)
class Share:
    participant: str
    amount: Decimal
    interest: Decimal
    text: str


@dataclass
class Plan:
    """What closing would do with one fund."""

    fund: Fund
    credit: Decimal = NO_DOLLARS
    rebates: list[Share] = field(default_factory=list)
    interest_working: list[str] = field(default_factory=list)
    waits_for: str = ""

    @property
    def rebated(self) -> Decimal:
        return total(each.amount for each in self.rebates)

    @property
    def interest(self) -> Decimal:
        return total(each.interest for each in self.rebates)


def plans(month: Month, today: date) -> list[Plan]:
    facts, found = present.facts_on(today, month.span), []
    for fund, position in funds.positions(month).items():
        try:
            # A purchase made ahead of collection is no deficit while the money is still to come.
            if position.held > 0:
                found.append(_surplus(facts, fund, position.held, today))
            elif (deficit := position.held + position.outstanding) < 0:
                found.append(_deficit(fund, -deficit))
        except Missing as missing:
            found.append(Plan(fund, waits_for=str(missing)))
    return found


def summary(planned: list[Plan]) -> str:
    """What an officer confirms, so that closing does no more and no less than they saw."""
    return ";".join(
        f"{each.fund.kind} {each.fund.locality} {each.credit} {each.rebated} {each.interest}"
        for each in planned
    )


def close(month: Month, stamp: Stamp, seen: str | None = None) -> list[Plan]:
    """May be repeated as more comes in. A fund that waits for data holds up no other."""
    if stamp.today <= month.last_day:
        raise Refusal(f"{words.period(month)} has not ended.")
    with writing(stamp) as writer:
        planned = plans(month, stamp.today)
        if seen is not None and seen != summary(planned):
            raise Conflict(
                "The month's money changed after you opened the page, so nothing was done."
            )
        for plan in planned:
            fund = plan.fund
            if plan.credit:
                following = Month.of(stamp.today).shifted(1)
                books.add_fund_step(
                    writer,
                    money.RateScheduleCredit,
                    month,
                    fund=fund.kind,
                    locality=fund.locality or None,
                    amount=plan.credit,
                    applies_to=following,
                )
            for share in plan.rebates:
                with books.opened(writer, share.participant) as book:
                    book.add(
                        money.Rebate,
                        month=month,
                        locality=fund.locality,
                        amount=share.amount,
                        interest=share.interest,
                        text=share.text,
                    )
    return planned


def _surplus(facts: Facts, fund: Fund, held: Decimal, today: date) -> Plan:
    month = Month(fund.month)
    if fund.kind != "charge":
        return Plan(fund, credit=held)
    posted = facts.one(SpotPrice, fund.locality, month=month)
    if posted is None:
        raise Missing(
            f"the {fund.locality} spot price for {words.period(month)}, "
            "which says whether there was a shortage"
        )
    if not posted.shortage:
        return Plan(fund, credit=held)
    shares = _shares(facts, month, fund.locality)
    interest, working = _interest(Rates(facts), fund, held, today)
    amounts, interests, whole = split(held, shares), split(interest, shares), sum(shares.values())
    rebates = [
        Share(
            name,
            amounts[name],
            interests[name],
            f"{fund.title}, {words.period(month)}: {words.money(held)} × its share "
            f"of {words.number(share / whole * 100, 4)}%",
        )
        for name, share in shares.items()
        if amounts[name] or interests[name]
    ]
    return Plan(fund, rebates=rebates, interest_working=working)


def _shares(facts: Facts, month: Month, locality: str) -> dict[str, Fraction]:
    """Rest of State is the NYCA share less the locational ones, with NYC inside G-J."""
    working, shares = Working(facts), {}
    for lse in lses_in(facts, month):
        share = lse.share(working, locality)
        if locality == "NYCA":
            share -= lse.share(working, "G-J") + lse.share(working, "LI")
        if share > 0:
            shares[lse.name] = share
    if not shares:
        raise Missing(f"the LSEs' loads in {locality} for {words.period(month)}")
    return shares


def _entries(fund: Fund, kind: Kind) -> QuerySet[JournalEntry]:
    return JournalEntry.objects.filter(
        fund=fund.kind, month=fund.month, locality=fund.locality, kind=kind
    )


def _interest(rates: Rates, fund: Fund, held: Decimal, today: date) -> tuple[Decimal, list[str]]:
    """The oldest money was spent or passed on first, so what is left is the newest."""
    interest, working = Fraction(0), []
    for since, collected in (
        _entries(fund, Kind.COLLECTED)
        .values_list("since")
        .annotate(Sum("amount"))
        .order_by("-since")
    ):
        if since and (part := min(held, collected)) > 0:
            held -= part
            accrual = rates.accrual(since, today)
            interest += Fraction(part) * accrual.factor
            working.append(
                f"{words.money(part)} collected on {words.day(since)}: {accrual.how or 'no days'}"
            )
    return cents(interest), working


def _deficit(fund: Fund, deficit: Decimal) -> Plan:
    """Money that was passed on has been refunded. It comes back the way that it went."""
    sums = _entries(fund, Kind.REBATE).values_list("participant").annotate(Sum("amount"))
    rebated = {name: amount for name, amount in sorted(sums) if amount > 0}
    back = min(deficit, total(rebated.values()))
    text = (
        f"{fund.title}, {words.period(fund.month)}: its part of {words.money(back)} "
        "that was rebated and has since been refunded"
    )
    rebates = (
        [
            Share(name, -amount, NO_DOLLARS, text)
            for name, amount in split(back, rebated).items()
            if amount
        ]
        if back
        else []
    )
    return Plan(fund, credit=back - deficit, rebates=rebates)
