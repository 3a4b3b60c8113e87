"""The ledger's steps. Each holds its figures as decided, so a later fact rewrites none of them."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Annotated

from compliance.events import kinds
from compliance.events.base import Event, Fault
from compliance.events.buyers import Percent
from compliance.events.fields import (
    CapacityPrice,
    Day,
    Dollars,
    Id,
    Label,
    Locality,
    MonthName,
    Mw,
    Name,
    Text,
)
from compliance.events.steps import Count, Document, Step
from compliance.market import words

SignedDollars = Annotated[Decimal, kinds.Quantity("$", places=2, least=-(10**12), most=10**12)]
FUNDS = kinds.Choice.of(
    sanction="Sanctions", charge="Charges and fees", interest="Interest on late payments"
)
FundKind = Annotated[str, FUNDS]


class InterestRate(Event, tag="interest_rate", kw_only=True):
    """FERC's interest rate for a calendar quarter."""

    title = "Interest rate"
    key_fields = ("quarter",)

    quarter: Annotated[
        MonthName, Label("Quarter", "Its first month: January, April, July or October.")
    ]
    percent: Annotated[Percent, Label("Yearly rate")]

    def faults(self) -> Iterator[Fault]:
        if self.quarter.number % 3:
            yield Fault("quarter", "January, April, July or October")
        if 0 < self.percent < Decimal("0.25"):
            yield Fault("percent", "a percentage, such as 7.5 and not 0.075")

    def describe(self) -> str:
        return (
            f"The interest rate is {self.percent}% for the quarter from "
            f"{words.period(self.quarter)}"
        )


class AccountStep(Step, kw_only=True):
    """Numbered within its participant's account."""

    key_fields = ("participant", "entry")

    participant: Id
    entry: Count

    @property
    def what(self) -> str:
        raise NotImplementedError

    def describe(self) -> str:
        return f"{self.participant}: {self.what}"


class Posting(AccountStep, tag="posting", kw_only=True):
    """A change in what a case imposes for one month. The first is the original."""

    title = "Posting"

    case: Id
    notice: Id
    rule: Id
    fund: FundKind
    month: MonthName
    locality: Locality | None = None
    amount: SignedDollars
    text: Text

    @property
    def what(self) -> str:
        return f"{words.money(self.amount)} posted for {self.text}"


class Payment(AccountStep, tag="payment", kw_only=True):
    title = "Payment"

    amount: Dollars
    paid_on: Day
    reference: Name
    case: Annotated[Id | None, Label("For case")] = None

    @property
    def what(self) -> str:
        return (
            f"Payment {self.reference} of {words.money(self.amount)}, on {words.day(self.paid_on)}"
        )


class PaymentReversal(AccountStep, tag="payment_reversal", kw_only=True):
    title = "Payment reversed"

    payment: Count
    amount: Dollars
    text: Annotated[Text, Label("Reason")]

    @property
    def what(self) -> str:
        return f"A payment of {words.money(self.amount)} reversed: {self.text}"


class Payout(AccountStep, tag="payout", kw_only=True):
    title = "Credit paid out"

    amount: Dollars
    reference: Name

    @property
    def what(self) -> str:
        return f"Credit of {words.money(self.amount)} paid out ({self.reference})"


class Interest(AccountStep, tag="interest", kw_only=True):
    """Positive if the participant owes it."""

    title = "Interest"

    claim: Count
    amount: SignedDollars
    notice: Id | None = None
    text: Text

    @property
    def what(self) -> str:
        return self.text


class Rebate(AccountStep, tag="rebate", kw_only=True):
    """Negative if an earlier rebate is taken back."""

    title = "Rebate"

    month: MonthName
    locality: Locality
    amount: SignedDollars
    interest: Dollars = Decimal(0)
    text: Text

    @property
    def what(self) -> str:
        return self.text


class Statement(AccountStep, tag="statement", kw_only=True):
    title = "Statement"

    number: Id
    month: MonthName
    issuer: Name
    addressee: Name
    due: Day
    opening: SignedDollars
    closing: SignedDollars
    lines: Annotated[str, Document()]
    remark: Text | None = None

    @property
    def what(self) -> str:
        return f"Statement {self.number} issued, with a balance of {words.money(self.closing)}"


class Suspension(AccountStep, tag="suspension", kw_only=True):
    title = "Suspension"

    text: Annotated[Text, Label("Reason")]

    @property
    def what(self) -> str:
        return "Suspended from the capacity auctions and from Bilateral Transactions"


class Security(AccountStep, tag="security", kw_only=True):
    title = "Security posted"

    amount: Dollars
    reference: Name

    @property
    def what(self) -> str:
        return f"Security of {words.money(self.amount)} posted ({self.reference})"


class Reinstatement(AccountStep, tag="reinstatement", kw_only=True):
    title = "Reinstatement"

    @property
    def what(self) -> str:
        return "Reinstated in the capacity markets"


class FundStep(Step, kw_only=True):
    """Numbered within the month whose money it moves."""

    key_fields = ("month", "entry")

    month: MonthName
    entry: Count
    amount: SignedDollars


class ReplacementPurchase(FundStep, tag="replacement_purchase", kw_only=True):
    """Negative if it cancels an earlier one."""

    title = "Purchase of replacement capacity"

    locality: Locality
    supplier: Name
    ucap_mw: Annotated[Mw, Label("UCAP")]
    price: CapacityPrice
    days: Count
    cancels: Count | None = None

    def describe(self) -> str:
        bought = (
            f"{words.mw(self.ucap_mw)} in {self.locality} from {self.supplier} at "
            f"{self.shown('price')}, for {self.days} days of {words.period(self.month)}"
        )
        return f"{'Cancelled' if self.cancels else 'Bought'}: {bought}"


class RateScheduleCredit(FundStep, tag="rate_schedule_credit", kw_only=True):
    """Negative if a refund must be recovered through that charge."""

    title = "Rate Schedule 1 credit"

    fund: FundKind
    locality: Locality | None = None
    applies_to: Annotated[MonthName, Label("Charge of")]

    def describe(self) -> str:
        verb = "reduces" if self.amount > 0 else "is added to"
        return (
            f"{words.money(abs(self.amount))} of {words.period(self.month)}'s money {verb} the "
            f"Rate Schedule 1 charge of {words.period(self.applies_to)}"
        )


ACCOUNT_STEPS: tuple[type[AccountStep], ...] = (
    Posting,
    Payment,
    PaymentReversal,
    Payout,
    Interest,
    Rebate,
    Statement,
    Suspension,
    Security,
    Reinstatement,
)
FUND_STEPS: tuple[type[FundStep], ...] = (ReplacementPurchase, RateScheduleCredit)
