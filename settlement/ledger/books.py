"""Appends the ledger's steps, and keeps its tables in step with them.

Callers hold the log's lock.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import groupby
from typing import Any, TypeVar

from compliance import bulk
from compliance.events import money
from compliance.log.append import Writer, append_step
from compliance.log.models import StoredEvent
from compliance.market.calendar import Month
from settlement.ledger import journal
from settlement.ledger.account import Account
from settlement.ledger.models import Balance, JournalEntry, OpenDebt, Statement

A = TypeVar("A", bound=money.AccountStep)
F = TypeVar("F", bound=money.FundStep)
_ACCOUNT_STEPS = StoredEvent.objects.filter(
    type__in=[each.type_name() for each in money.ACCOUNT_STEPS]
)
_FUND_STEPS = StoredEvent.objects.filter(type__in=[each.type_name() for each in money.FUND_STEPS])


def account_of(participant: str) -> Account:
    rows = _ACCOUNT_STEPS.filter(subject=participant).order_by("position")
    return Account(
        participant, (row.event for row in rows if isinstance(row.event, money.AccountStep))
    )


def fund_steps(month: str) -> list[money.FundStep]:
    rows = _FUND_STEPS.filter(subject=month).order_by("position")
    return [row.event for row in rows if isinstance(row.event, money.FundStep)]


class OpenAccount:
    def __init__(self, writer: Writer, participant: str) -> None:
        self.writer = writer
        self.account = account_of(participant)

    def add(self, kind: type[A], **fields: Any) -> A:
        stamp, account = self.writer.stamp, self.account
        step = kind(
            participant=account.participant,
            entry=len(account.steps) + 1,
            day=stamp.today,
            by=stamp.author,
            **fields,
        )
        step.position = append_step(self.writer, step)
        account.take(step)
        return step


@contextmanager
def opened(writer: Writer, participant: str) -> Iterator[OpenAccount]:
    book = OpenAccount(writer, participant)
    steps, entries = len(book.account.steps), len(book.account.entries)
    yield book
    if len(book.account.steps) > steps:
        _store(book.account, steps, entries)


def add_fund_step(writer: Writer, kind: type[F], month: Month, **fields: Any) -> F:
    number = _FUND_STEPS.filter(subject=month).count() + 1
    step = kind(month=month, entry=number, day=writer.stamp.today, by=writer.stamp.author, **fields)
    step.position = append_step(writer, step)
    _enter([journal.of_fund_step(step)])
    return step


def _enter(entries: Iterable[journal.Entry]) -> None:
    rows = (
        JournalEntry(
            line=line,
            fund=entry.fund.kind,
            month=str(entry.fund.month),
            locality=entry.fund.locality,
            **{
                name: str(value) if isinstance(value, str) else value
                for name, value in vars(entry).items()
                if name != "fund"
            },
        )
        for _, of_one_step in groupby(entries, lambda each: each.position)
        for line, entry in enumerate(of_one_step, 1)
    )
    bulk.insert_models(JournalEntry, rows)


def _store(account: Account, steps_stored: int = 0, entries_stored: int = 0) -> None:
    name = account.participant
    _enter(account.entries[entries_stored:])
    Statement.objects.bulk_create(
        Statement(step.number, name, step.position, step.month, step.day, step.due, step.closing)
        for step in account.steps[steps_stored:]
        if isinstance(step, money.Statement)
    )
    OpenDebt.objects.filter(participant=name).delete()
    OpenDebt.objects.bulk_create(
        OpenDebt(
            participant=name,
            text=debt.text,
            fund=debt.fund.kind,
            month=debt.fund.month,
            locality=debt.fund.locality,
            statement=debt.statement,
            due=debt.due,
            outstanding=debt.outstanding,
        )
        for debt in account.debts
        if debt.outstanding
    )
    Balance(
        participant=name,
        amount=account.balance,
        unstated=bool(account.unstated or account.unbilled_claims),
        interest_unbilled=bool(account.unbilled_claims),
        last_statement_month=account.statement.month if account.statement else "",
        suspended=bool(account.suspension),
        reinstatement_due=account.reinstatement_due,
    ).save()


def rebuild() -> None:
    for model in (JournalEntry, Balance, OpenDebt, Statement):
        model.objects.all().delete()
    for participant in set(_ACCOUNT_STEPS.values_list("subject", flat=True)):
        _store(account_of(participant))
    for month in set(_FUND_STEPS.values_list("subject", flat=True)):
        _enter(map(journal.of_fund_step, fund_steps(month)))
