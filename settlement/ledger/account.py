"""A participant's account, from its steps alone: what it owes, what paid for what, and the entries.

Credits meet debts oldest first. Money counts as collected only once it has met a debt.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from typing import Any

from compliance.events import money
from compliance.market.calendar import Month
from compliance.market.quantities import NO_DOLLARS, total
from settlement.ledger.journal import NO_FUND, Book, Entry, Fund, Kind


@dataclass
class Credit:
    amount: Decimal
    day: date
    # The number of the payment that it came from, if it did.
    payment: int | None = None
    case: str = ""


@dataclass
class Debt:
    amount: Decimal
    day: date
    text: str
    fund: Fund = NO_FUND
    case: str = ""
    rule: str = ""
    notice: str = ""
    statement: str = ""
    due: date | None = None
    met_by: list[Credit] = field(default_factory=list)

    @property
    def outstanding(self) -> Decimal:
        return self.amount - total(each.amount for each in self.met_by)


@dataclass(frozen=True)
class Claim:
    """Money on which interest is due for some days. Positive if the participant owes it."""

    principal: Decimal
    start: date
    end: date
    why: str
    notice: str
    payment: int | None


@dataclass
class _Cut:
    """An unpaid amount that was taken off. A payment from before then may yet be recorded."""

    amount: Decimal
    day: date
    notice: str


class Account:
    def __init__(self, participant: str, steps: Iterable[money.AccountStep] = ()) -> None:
        self.participant = participant
        self.steps: list[money.AccountStep] = []
        self.entries: list[Entry] = []
        self.debts: list[Debt] = []
        self.credits: list[Credit] = []
        self.claims: list[Claim] = []
        self.billed_claims: set[int] = set()
        self.reversed: set[int] = set()
        self.statement: money.Statement | None = None
        self.stated = 0
        self.suspension: money.Suspension | None = None
        self.security = NO_DOLLARS
        self._originals: dict[tuple[str, Fund], int] = {}
        self._unpaid: list[Debt] = []
        self._cuts: list[_Cut] = []
        for step in steps:
            self.take(step)

    @property
    def balance(self) -> Decimal:
        return total(entry.owed for entry in self.entries)

    @property
    def unstated(self) -> list[Entry]:
        return [entry for entry in self.entries[self.stated :] if entry.owed]

    @property
    def unbilled_claims(self) -> dict[int, Claim]:
        return {
            number: each
            for number, each in enumerate(self.claims, 1)
            if each.principal and number not in self.billed_claims
        }

    @property
    def unpaid_purchases(self) -> Decimal:
        """For capacity that the ISO bought on its behalf (5.14.2.1)."""
        return total(each.outstanding for each in self.debts if each.rule == "spot_purchase")

    @property
    def reinstatement_due(self) -> bool:
        return bool(self.suspension) and self.unpaid_purchases <= self.security

    def posted_for(self, case: str) -> dict[Fund, Decimal]:
        posted: dict[Fund, Decimal] = {}
        for debt in self.debts:
            if debt.case == case:
                posted[debt.fund] = posted.get(debt.fund, NO_DOLLARS) + debt.amount
        return posted

    def take(self, step: money.AccountStep) -> None:
        self.steps.append(step)
        match step:
            case money.Posting():
                self._post(step)
            case money.Payment():
                self._receive(step)
            case money.PaymentReversal():
                self._reverse(step)
            case money.Payout():
                self._enter(Kind.PAYOUT, Book.RECEIVABLE, Book.CASH, step.amount)
                self._owe(Debt(step.amount, step.day, step.what))
            case money.Interest():
                self._bill_interest(step)
            case money.Rebate():
                self._rebate(step)
            case money.Statement():
                self.statement, self.stated = step, len(self.entries)
                for debt in self.debts:
                    if not debt.statement:
                        debt.statement, debt.due = step.number, step.due
            case money.Suspension():
                self.suspension = step
            case money.Security():
                self.security += step.amount
            case money.Reinstatement():
                self.suspension = None
        self._settle()

    def _enter(self, kind: Kind, debit: Book, credit: Book, amount: Decimal, **more: Any) -> None:
        step = self.steps[-1]
        fields: dict[str, Any] = {
            "day": step.day,
            "text": step.what,
            "participant": self.participant,
        } | more
        if amount:
            self.entries.append(
                Entry(step.position, kind=kind, debit=debit, credit=credit, amount=amount, **fields)
            )

    def _owe(self, debt: Debt) -> None:
        self.debts.append(debt)
        self._unpaid.append(debt)

    def _post(self, step: money.Posting) -> None:
        fund = Fund(step.fund, step.month, step.locality or "")
        original = self._originals.setdefault((step.case, fund), step.position)
        kind, corrects = (
            (Kind.IMPOSED, None) if original == step.position else (Kind.TRUE_UP, original)
        )
        self._enter(
            kind,
            Book.RECEIVABLE,
            Book.UNCOLLECTED,
            step.amount,
            text=step.text,
            fund=fund,
            notice=step.notice,
            corrects=corrects,
        )
        if step.amount > 0:
            self._owe(
                Debt(step.amount, step.day, step.text, fund, step.case, step.rule, step.notice)
            )
            return
        # What is unpaid goes first, so that no more is refunded than must be.
        lowered = [
            each for each in reversed(self.debts) if (each.case, each.fund) == (step.case, fund)
        ]
        less = -step.amount
        for debt in lowered:
            debt.amount -= (cut := min(less, debt.outstanding))
            less -= cut
            self._cuts.append(_Cut(cut, step.day, debt.notice))
        for debt in lowered:
            while less and debt.met_by:
                freed = self._undo(debt, debt.met_by[-1], min(less, debt.met_by[-1].amount))
                debt.amount, less = debt.amount - freed.amount, less - freed.amount
                self._claim(-freed.amount, freed.day, step.day, "refunded", debt, freed)
                self.credits.append(Credit(freed.amount, step.day, freed.payment))

    def _receive(self, step: money.Payment) -> None:
        """Interest follows the day of a payment, however late or out of order it is recorded."""
        self._enter(Kind.PAYMENT, Book.CASH, Book.RECEIVABLE, step.amount, day=step.paid_on)
        self.credits.append(paid := Credit(step.amount, step.paid_on, step.entry, step.case or ""))
        for debt in self.debts:
            late = [each for each in debt.met_by if debt.due and each.day > max(debt.due, paid.day)]
            self.credits += [self._undo(debt, each, each.amount) for each in late]
        self._unpaid = [each for each in self.debts if each.outstanding]
        self.credits.sort(key=lambda each: each.day)
        self._settle()
        for cut in self._cuts:
            if cut.day > paid.day and (part := min(cut.amount, paid.amount)):
                cut.amount, paid.amount = cut.amount - part, paid.amount - part
                self._add_claim(Claim(-part, paid.day, cut.day, "refunded", cut.notice, step.entry))
                self.credits.append(Credit(part, cut.day, step.entry))

    def _reverse(self, step: money.PaymentReversal) -> None:
        self.reversed.add(step.payment)
        original = self.steps[step.payment - 1].position
        self._enter(Kind.PAYMENT, Book.CASH, Book.RECEIVABLE, -step.amount, corrects=original)
        self.credits = [each for each in self.credits if each.payment != step.payment]
        refunds = [
            each for each in self.claims if each.payment == step.payment and each.why == "refunded"
        ]
        for each in refunds:
            self._cuts.append(_Cut(-each.principal, each.end, each.notice))
            self._add_claim(replace(each, principal=-each.principal, why="that was never paid"))
        for debt in self.debts:
            for credit in [each for each in debt.met_by if each.payment == step.payment]:
                self._undo(debt, credit, credit.amount)
        self._unpaid = [each for each in self.debts if each.outstanding]

    def _bill_interest(self, step: money.Interest) -> None:
        self.billed_claims.add(step.claim)
        notice = step.notice or ""
        if step.amount > 0:
            fund = Fund("interest", Month.of(step.day))
            self._enter(
                Kind.INTEREST,
                Book.RECEIVABLE,
                Book.UNCOLLECTED,
                step.amount,
                fund=fund,
                notice=notice,
            )
            self._owe(Debt(step.amount, step.day, step.text, fund, notice=notice))
        elif step.amount:
            self._enter(
                Kind.INTEREST, Book.INTEREST_PAID, Book.RECEIVABLE, -step.amount, notice=notice
            )
            self.credits.append(Credit(-step.amount, step.day))

    def _rebate(self, step: money.Rebate) -> None:
        fund = Fund("charge", step.month, step.locality)
        self._enter(Kind.REBATE, Book.HELD, Book.RECEIVABLE, step.amount, fund=fund)
        self._enter(
            Kind.INTEREST,
            Book.INTEREST_PAID,
            Book.RECEIVABLE,
            step.interest,
            fund=fund,
            text=f"Its share of the interest on: {fund.title}, {step.shown('month')}",
        )
        if step.amount < 0:
            self._owe(Debt(-step.amount, step.day, step.text))
        else:
            self.credits.append(Credit(step.amount + step.interest, step.day))

    def _settle(self) -> None:
        for credit in self.credits:
            for debt in sorted(
                self._unpaid, key=lambda each: not (credit.case and each.case == credit.case)
            ):
                if not credit.amount:
                    break
                if part := min(credit.amount, debt.outstanding):
                    credit.amount -= part
                    debt.met_by.append(met := replace(credit, amount=part))
                    self._collect(debt, met, part, "paid late")
            self._unpaid = [each for each in self._unpaid if each.outstanding]
        self.credits = [each for each in self.credits if each.amount]

    def _undo(self, debt: Debt, met: Credit, part: Decimal) -> Credit:
        met.amount -= part
        debt.met_by = [each for each in debt.met_by if each.amount]
        self._collect(debt, met, -part, "no longer counted as paid late")
        return replace(met, amount=part)

    def _collect(self, debt: Debt, met: Credit, amount: Decimal, why: str) -> None:
        if debt.fund != NO_FUND:
            since = max(met.day, debt.day)
            self._enter(
                Kind.COLLECTED,
                Book.UNCOLLECTED,
                Book.HELD,
                amount,
                text=debt.text,
                fund=debt.fund,
                notice=debt.notice,
                since=since,
            )
        if debt.due:
            self._claim(amount, debt.due, met.day, why, debt, met)

    def _claim(
        self, principal: Decimal, start: date, end: date, why: str, debt: Debt, met: Credit
    ) -> None:
        if start < end:
            self._add_claim(Claim(principal, start, end, why, debt.notice, met.payment))

    def _add_claim(self, claim: Claim) -> None:
        """One that undoes a claim not yet billed cancels it, so that neither is billed."""
        for number, earlier in self.unbilled_claims.items():
            same = replace(earlier, principal=claim.principal, why=claim.why) == claim
            if same and 0 < -claim.principal / earlier.principal <= 1:
                self.claims[number - 1] = replace(
                    earlier, principal=earlier.principal + claim.principal
                )
                return
        self.claims.append(claim)
