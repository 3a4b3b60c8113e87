"""Journal entries. Each moves one amount from one account to another, so the books must balance."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from compliance.events import money


class Book(StrEnum):
    CASH = "cash"
    RECEIVABLE = "receivable"
    UNCOLLECTED = "uncollected"
    HELD = "held"
    RATE_SCHEDULE_1 = "rate_schedule_1"
    INTEREST_PAID = "interest_paid"


BOOKS = {
    Book.CASH: "Cash",
    Book.RECEIVABLE: "Participants' accounts",
    Book.UNCOLLECTED: "Imposed, not yet collected",
    Book.HELD: "Collected, not yet passed on",
    Book.RATE_SCHEDULE_1: "Applied to Rate Schedule 1",
    Book.INTEREST_PAID: "Interest allowed",
}


class Kind(StrEnum):
    IMPOSED = "imposed"
    TRUE_UP = "true_up"
    PAYMENT = "payment"
    PAYOUT = "payout"
    INTEREST = "interest"
    COLLECTED = "collected"
    SPENT = "spent"
    REBATE = "rebate"
    CREDITED = "credited"


KINDS = {
    Kind.IMPOSED: "Imposed",
    Kind.TRUE_UP: "True-up",
    Kind.PAYMENT: "Payment",
    Kind.PAYOUT: "Paid out",
    Kind.INTEREST: "Interest",
    Kind.COLLECTED: "Collected",
    Kind.SPENT: "Replacement capacity",
    Kind.REBATE: "Rebate",
    Kind.CREDITED: "Rate Schedule 1",
}


class Fund(NamedTuple):
    """Money that goes the same way: of one kind, for one month and, for a charge, one locality."""

    kind: str
    month: str
    locality: str = ""

    @property
    def title(self) -> str:
        place = "Rest of State" if self.locality == "NYCA" else self.locality
        return money.FUNDS.show(self.kind) + (f", {place}" if place else "")


NO_FUND = Fund("", "")


@dataclass(frozen=True)
class Entry:
    """A negative amount reverses: the entry keeps the accounts of the one that it corrects."""

    position: int
    day: date
    kind: Kind
    debit: Book
    credit: Book
    amount: Decimal
    text: str
    participant: str = ""
    fund: Fund = NO_FUND
    notice: str = ""
    corrects: int | None = None
    # For money collected, or no longer so: the day on which it came in.
    since: date | None = None

    @property
    def owed(self) -> Decimal:
        """What it adds to the participant's balance."""
        return self.amount * ((self.debit is Book.RECEIVABLE) - (self.credit is Book.RECEIVABLE))


def of_fund_step(step: money.FundStep) -> Entry:
    if isinstance(step, money.ReplacementPurchase):
        kind, book, fund = Kind.SPENT, Book.CASH, Fund("charge", step.month, step.locality)
    elif isinstance(step, money.RateScheduleCredit):
        kind, book, fund = (
            Kind.CREDITED,
            Book.RATE_SCHEDULE_1,
            Fund(step.fund, step.month, step.locality or ""),
        )
    else:
        raise TypeError(step)
    return Entry(
        step.position, step.day, kind, Book.HELD, book, step.amount, step.describe(), fund=fund
    )
