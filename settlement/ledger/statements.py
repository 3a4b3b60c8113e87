"""Monthly statements. Each shows all that came since the one before, and never changes."""

from datetime import date
from decimal import Decimal
from fractions import Fraction

import msgspec
from django.conf import settings
from django.db.models import Q, QuerySet
from django.urls import reverse

from compliance import outbox
from compliance.access import users
from compliance.directory import Participant
from compliance.errors import Refusal
from compliance.events import money
from compliance.log.append import Stamp, writing
from compliance.log.models import StoredEvent
from compliance.market import words
from compliance.market.calendar import Month, business_days_after
from compliance.market.quantities import NO_DOLLARS, cents
from settlement import present
from settlement.ledger import books
from settlement.ledger.journal import KINDS, Entry
from settlement.ledger.models import Balance
from settlement.tariff.facts import Missing
from settlement.tariff.interest import Rates


class Line(msgspec.Struct):
    day: date
    kind: str
    text: str
    notice: str
    amount: Decimal

    @classmethod
    def of(cls, entry: Entry) -> "Line":
        return cls(entry.day, KINDS[entry.kind], entry.text, entry.notice, cents(entry.owed))


def lines_of(statement: money.Statement) -> list[Line]:
    return msgspec.json.decode(statement.lines, type=list[Line])


def due_one(today: date) -> QuerySet[Balance]:
    """Those with anything new or anything owing, and no statement yet this month."""
    return Balance.objects.filter(
        Q(unstated=True) | ~Q(amount=0), last_statement_month__lt=Month.of(today)
    )


def issue_all(stamp: Stamp) -> list[money.Statement]:
    with writing(stamp):
        return [
            issue(name, stamp) for name in sorted(due_one(stamp.today).values_list("pk", flat=True))
        ]


def issue(participant: str, stamp: Stamp) -> money.Statement:
    month = Month.of(stamp.today)
    with writing(stamp) as writer, books.opened(writer, participant) as book:
        account, earlier = book.account, book.account.statement
        if earlier and earlier.month >= month:
            raise Refusal(
                f"{earlier.number} is its statement for {words.period(earlier.month)}. "
                "What has come since goes on the next month's."
            )
        if not (account.unstated or account.unbilled_claims or account.balance):
            raise Refusal("There is nothing to put on a statement.")
        remark = _bill_interest(book)
        addressee = Participant.objects.filter(pk=participant).first()
        issued = StoredEvent.objects.filter(type=money.Statement.type_name()).count()
        statement = book.add(
            money.Statement,
            number=f"S-{stamp.today.year}-{issued + 1:05d}",
            month=month,
            issuer=settings.ISSUER,
            addressee=addressee.name if addressee else participant,
            due=business_days_after(stamp.today, present.parameter("payment_days", stamp.today)),
            opening=earlier.closing if earlier else NO_DOLLARS,
            closing=account.balance,
            lines=msgspec.json.encode([Line.of(entry) for entry in account.unstated]).decode(),
            remark=remark,
        )
        link = outbox.address_of(reverse("statement", args=[statement.number]))
        subject = f"Statement {statement.number}, {words.period(month)}"
        outbox.post(
            statement.key,
            users.addresses_of(participant),
            subject,
            f"{what_to_do(statement)}\n\nRead it at {link}",
            stamp.now,
        )
    return statement


def what_to_do(statement: money.Statement) -> str:
    if statement.closing > 0:
        earlier = (
            " Amounts from earlier statements keep their own due dates."
            if statement.opening > 0
            else ""
        )
        return (
            f"Please pay {words.money(statement.closing)} by "
            f"{words.day(statement.due)}. Late payments bear interest.{earlier}"
        )
    return (
        f"Your account is in credit by {words.money(-statement.closing)}."
        if statement.closing
        else "Nothing is due."
    )


def _bill_interest(book: books.OpenAccount) -> str | None:
    """Interest whose rate is missing is left for a later statement, and this one says so."""
    rates = Rates(present.facts_on(book.writer.stamp.today))
    waiting: dict[int, str] = {}
    # Interest credited can meet an overdue debt, which is then itself paid late.
    while claims := {
        n: each for n, each in book.account.unbilled_claims.items() if n not in waiting
    }:
        for number, claim in claims.items():
            try:
                accrual = rates.accrual(claim.start, claim.end)
            except Missing as missing:
                waiting[number] = str(missing)
                continue
            days = f"{words.day(claim.start)} to {words.day(claim.end)}"
            book.add(
                money.Interest,
                claim=number,
                amount=cents(accrual.factor * Fraction(claim.principal)),
                notice=claim.notice or None,
                text=f"Interest on {words.money(abs(claim.principal))} "
                f"{claim.why}, {days}: {accrual.how}",
            )
    return (
        f"Some interest is not on this statement: it waits for {min(waiting.values())}."
        if waiting
        else None
    )
