"""The ledger's tables. All are derived from the log, and `rebuild` makes them anew."""

from functools import cached_property

from django.db import models

from compliance.events import money
from compliance.log.models import StoredEvent
from settlement.ledger.journal import BOOKS, KINDS
from settlement.money import MoneyField

_BOOKS = [(book.value, title) for book, title in BOOKS.items()]


class JournalEntry(models.Model):
    position = models.BigIntegerField()
    line = models.IntegerField()
    day = models.DateField(db_index=True)
    kind = models.TextField(choices=[(kind.value, title) for kind, title in KINDS.items()])
    debit = models.TextField(choices=_BOOKS)
    credit = models.TextField(choices=_BOOKS)
    amount = MoneyField()
    text = models.TextField()
    participant = models.TextField(blank=True, db_index=True)
    fund = models.TextField(blank=True)
    month = models.TextField(blank=True, db_index=True)
    locality = models.TextField(blank=True)
    notice = models.TextField(blank=True)
    corrects = models.BigIntegerField(null=True)
    since = models.DateField(null=True)

    class Meta:
        verbose_name_plural = "journal entries"
        constraints = [models.UniqueConstraint(fields=["position", "line"], name="entered_once")]


class Balance(models.Model):
    participant = models.CharField(max_length=100, primary_key=True)
    amount = MoneyField()
    # It has entries or interest that no statement has shown yet.
    unstated = models.BooleanField()
    interest_unbilled = models.BooleanField()
    last_statement_month = models.TextField(blank=True)
    suspended = models.BooleanField()
    reinstatement_due = models.BooleanField()


class OpenDebt(models.Model):
    participant = models.TextField(db_index=True)
    text = models.TextField()
    fund = models.TextField(blank=True)
    month = models.TextField(blank=True)
    locality = models.TextField(blank=True)
    statement = models.TextField(blank=True)
    due = models.DateField(null=True, db_index=True)
    outstanding = MoneyField()


class Statement(models.Model):
    """Finds a statement's event by its number."""

    number = models.CharField(max_length=20, primary_key=True)
    participant = models.TextField(db_index=True)
    position = models.BigIntegerField(unique=True)
    month = models.TextField()
    day = models.DateField()
    due = models.DateField()
    closing = MoneyField()

    @cached_property
    def issued(self) -> money.Statement:
        event = StoredEvent.objects.get(position=self.position).event
        if not isinstance(event, money.Statement):
            raise TypeError(f"Event {self.position} is no statement.")
        return event
