from functools import cached_property

from django.db import models
from django.urls import reverse

from compliance.events import steps
from compliance.log.models import StoredEvent
from compliance.market import words
from settlement.cases.state import STAGES, Stage
from settlement.money import MoneyField
from settlement.tariff.catalogue import RULES
from settlement.tariff.findings import Nature, Rule


class Case(models.Model):
    """For lists. It is derived from the findings and the log, and no guard trusts it."""

    id = models.CharField(max_length=20, primary_key=True)
    participant = models.TextField(db_index=True)
    rule = models.TextField()
    subject = models.TextField()
    month = models.TextField()
    stage = models.TextField(
        choices=[(stage.value, label) for stage, label in STAGES.items()], db_index=True
    )
    amount = MoneyField()
    noticed = MoneyField(null=True)
    imposed = MoneyField()
    assignee = models.TextField(blank=True)
    respond_by = models.DateField(null=True)
    # Its findings are no longer those of its notice, or of its dismissal.
    changed = models.BooleanField()

    class Meta:
        indexes = [models.Index(fields=["month", "id"])]

    def __str__(self) -> str:
        return f"{self.about}, {words.period(self.month)}"

    def get_absolute_url(self) -> str:
        return reverse("admin:settlement_case_change", args=[self.pk])

    @property
    def under(self) -> Rule:
        return RULES[self.rule]

    @property
    def about(self) -> str:
        return self.under.named(self.subject)

    @property
    def is_charge(self) -> bool:
        return self.under.nature is Nature.CHARGE

    @property
    def outward_stage(self) -> Stage:
        """A participant is not told that a decision awaits approval."""
        return Stage.RESPONDED if self.stage == Stage.PROPOSED else Stage(self.stage)

    @property
    def outward_stage_in_words(self) -> str:
        return STAGES[self.outward_stage]


class Notice(models.Model):
    """Finds a notice's event by its number."""

    number = models.CharField(max_length=20, primary_key=True)
    case = models.CharField(max_length=20, db_index=True)
    participant = models.TextField(db_index=True)
    position = models.BigIntegerField(unique=True)
    day = models.DateField()
    amount = MoneyField()

    @cached_property
    def issued(self) -> steps.Notice:
        event = StoredEvent.objects.get(position=self.position).event
        if not isinstance(event, steps.Notice):
            raise TypeError(f"Event {self.position} is no notice.")
        return event


class Attachment(models.Model):
    """The log holds its hash, and its name."""

    sha256 = models.CharField(max_length=64, primary_key=True)
    content = models.BinaryField()
