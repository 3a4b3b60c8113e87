"""Money in and out of a participant's account, and suspension for not paying (5.14.2.1)."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from decimal import Decimal

from compliance import outbox
from compliance.access import users
from compliance.errors import Refusal
from compliance.events import money
from compliance.log.append import Stamp, writing
from compliance.market import words
from settlement.ledger import books
from settlement.ledger.books import OpenAccount


@contextmanager
def _account(participant: str, stamp: Stamp) -> Iterator[OpenAccount]:
    with writing(stamp) as writer, books.opened(writer, participant) as book:
        yield book


def _check_new(
    book: OpenAccount,
    kind: type[money.Payment | money.Payout | money.Security],
    amount: Decimal,
    reference: str,
) -> None:
    """The bank's reference is what stops a form that is sent twice from counting twice."""
    if amount <= 0:
        raise Refusal("Give an amount above zero.")
    for step in book.account.steps:
        if (
            isinstance(step, kind)
            and step.reference == reference
            and step.entry not in book.account.reversed
        ):
            raise Refusal(f"That reference is already recorded: {step.what}.")


def receive(
    participant: str, stamp: Stamp, amount: Decimal, paid_on: date, reference: str, case: str = ""
) -> money.AccountStep:
    with _account(participant, stamp) as book:
        _check_new(book, money.Payment, amount, reference)
        if paid_on > stamp.today:
            raise Refusal("A payment cannot be dated in the future.")
        if case and not book.account.posted_for(case):
            raise Refusal(f"Nothing has been imposed on this participant in case {case}.")
        return book.add(
            money.Payment, amount=amount, paid_on=paid_on, reference=reference, case=case or None
        )


def reverse(participant: str, stamp: Stamp, payment: int, text: str) -> money.AccountStep:
    with _account(participant, stamp) as book:
        paid = next((each for each in book.account.steps if each.entry == payment), None)
        if not isinstance(paid, money.Payment) or payment in book.account.reversed:
            raise Refusal("There is no such payment to reverse.")
        return book.add(money.PaymentReversal, payment=payment, amount=paid.amount, text=text)


def pay_out(participant: str, stamp: Stamp, amount: Decimal, reference: str) -> money.AccountStep:
    with _account(participant, stamp) as book:
        _check_new(book, money.Payout, amount, reference)
        if amount > -book.account.balance:
            raise Refusal(
                "The account is in credit by only "
                f"{words.money(max(-book.account.balance, Decimal(0)))}."
            )
        return book.add(money.Payout, amount=amount, reference=reference)


def suspend(participant: str, stamp: Stamp, text: str) -> money.AccountStep:
    with _account(participant, stamp) as book:
        if book.account.suspension:
            raise Refusal("It is already suspended.")
        if book.account.unpaid_purchases <= book.account.security:
            raise Refusal(
                "Only a supplier that has neither paid for nor secured a purchase "
                "made on its behalf can be suspended."
            )
        purchases = [each for each in book.account.debts if each.rule == "spot_purchase"]
        if not any(each.outstanding and each.due and each.due < stamp.today for each in purchases):
            raise Refusal("The purchase is not overdue yet. It must first be billed, and fall due.")
        return _told(
            book.add(money.Suspension, text=text),
            stamp,
            f"{text}\n\nYou will be reinstated once you pay or post security (MST 5.14.2.1).",
        )


def secure(participant: str, stamp: Stamp, amount: Decimal, reference: str) -> money.AccountStep:
    with _account(participant, stamp) as book:
        _check_new(book, money.Security, amount, reference)
        return book.add(money.Security, amount=amount, reference=reference)


def reinstate(participant: str, stamp: Stamp) -> money.AccountStep:
    with _account(participant, stamp) as book:
        if not book.account.suspension:
            raise Refusal("It is not suspended.")
        return _told(book.add(money.Reinstatement), stamp, "")


def _told(step: money.AccountStep, stamp: Stamp, more: str) -> money.AccountStep:
    outbox.post(
        step.key,
        users.addresses_of(step.participant),
        step.title,
        f"{step.what}. {more}".strip(),
        stamp.now,
    )
    return step
