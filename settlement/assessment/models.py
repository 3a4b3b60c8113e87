from functools import cached_property

import msgspec
from django.db import models
from django.urls import reverse

from compliance.market import words
from settlement.money import MoneyField
from settlement.tariff import findings
from settlement.tariff.catalogue import RULES


class Run(models.Model):
    class State(models.TextChoices):
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"

    state = models.TextField(choices=State.choices, default=State.RUNNING)
    today = models.DateField()
    position = models.BigIntegerField()
    rules_version = models.TextField()
    rebuild = models.BooleanField(default=False)
    started_by = models.TextField()
    started_at = models.DateTimeField()
    finished_at = models.DateTimeField(null=True)
    # Set on a nightly run: the night that it stands for.
    night = models.DateField(null=True)
    previous = models.ForeignKey("self", models.SET_NULL, null=True, related_name="+")
    planned = models.BooleanField(default=False)
    units = models.IntegerField(default=0)
    new = models.IntegerField(default=0)
    changed = models.IntegerField(default=0)
    withdrawn = models.IntegerField(default=0)
    error = models.TextField(blank=True)

    class Meta:
        verbose_name = "assessment run"
        constraints = [
            models.UniqueConstraint(
                fields=["state"], condition=models.Q(state="running"), name="one_run_at_a_time"
            ),
            models.UniqueConstraint(
                fields=["night"], condition=~models.Q(state="failed"), name="one_run_a_night"
            ),
        ]

    def __str__(self) -> str:
        return f"Run {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("admin:settlement_run_change", args=[self.pk])

    @classmethod
    def current(cls) -> "Run | None":
        """The run that the current findings come from."""
        return cls.objects.filter(state=cls.State.DONE).order_by("pk").last()

    @property
    def outcome(self) -> str:
        return f"{self.new:,} new, {self.changed:,} changed, {self.withdrawn:,} withdrawn"


class Share(models.Model):
    """A part of a run that one process does. Its result waits here until all are in."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="shares")
    units = models.BinaryField()
    claimed_at = models.DateTimeField(null=True)
    done = models.BooleanField(default=False)
    results = models.BinaryField(null=True)


class AssessedUnit(models.Model):
    """What a unit's current findings depend on: the events that it read, and a range of dates."""

    pk = models.CompositePrimaryKey("scope", "term", "subject")
    scope = models.TextField()
    term = models.TextField()
    subject = models.TextField()
    first_month = models.SmallIntegerField()
    last_month = models.SmallIntegerField(db_index=True)
    reads = models.TextField()
    holds_from = models.DateField(db_index=True)
    holds_until = models.DateField(db_index=True)


class Alert(models.Model):
    """A deadline or a task, as of the last run."""

    matter = models.TextField()
    participant = models.TextField(db_index=True)
    subject = models.TextField()
    ref = models.TextField(blank=True)
    text = models.TextField()
    due = models.DateField(null=True)
    cost = MoneyField(null=True)
    consequence = models.TextField(blank=True)
    scope = models.TextField()
    term = models.TextField()
    unit_subject = models.TextField()

    class Meta:
        indexes = [
            models.Index(fields=["scope", "term", "unit_subject"]),
            models.Index(fields=["matter", "ref"]),
        ]


class Standing(models.TextChoices):
    FINAL = "final"
    PROVISIONAL = "provisional"
    WAITING = "waiting"
    WITHDRAWN = "withdrawn"


class FindingQuerySet(models.QuerySet["Finding"]):
    def current(self) -> "FindingQuerySet":
        return self.exclude(status=Standing.WITHDRAWN)

    def in_order(self) -> "FindingQuerySet":
        return self.order_by("period", "rule", "participant", "subject")


class Finding(models.Model):
    """The latest version of a finding, as lists and totals need it."""

    id = models.CharField(max_length=20, primary_key=True)
    rule = models.TextField()
    participant = models.TextField()
    subject = models.TextField()
    period = models.TextField()
    # The period's last month, by which periods of any length can be sorted and filtered together.
    month = models.TextField()
    status = models.TextField(choices=Standing.choices)
    amount = MoneyField(null=True)
    summary = models.TextField()
    waiting_for = models.TextField(blank=True)
    version = models.IntegerField()
    digest = models.TextField()
    # Empty for a flag, which no notice follows.
    case = models.TextField(db_index=True)
    scope = models.TextField()
    term = models.TextField()
    unit_subject = models.TextField()

    objects = FindingQuerySet.as_manager()

    class Meta:
        indexes = [
            models.Index(fields=["scope", "term", "unit_subject"]),
            models.Index(fields=["month", "period", "id"]),
            models.Index(fields=["participant"]),
            models.Index(fields=["subject"]),
            models.Index(fields=["status", "rule"]),
        ]

    def __str__(self) -> str:
        return f"{self.about}, {words.period(self.period)}"

    def get_absolute_url(self) -> str:
        return reverse("admin:settlement_finding_change", args=[self.pk])

    @property
    def about(self) -> str:
        return RULES[self.rule].named(self.subject)

    @property
    def title(self) -> str:
        return RULES[self.rule].title

    @cached_property
    def latest(self) -> "FindingVersion":
        return self.versions.get(number=self.version)


class FindingVersion(models.Model):
    """Written once. A withdrawal keeps the working of the version that it withdraws."""

    finding = models.ForeignKey(Finding, models.CASCADE, related_name="versions", db_index=False)
    number = models.IntegerField()
    run = models.ForeignKey(Run, models.PROTECT, related_name="versions")
    status = models.TextField(choices=Standing.choices)
    amount = MoneyField(null=True)
    working = models.TextField()
    why = models.TextField(blank=True)
    causes = models.JSONField(default=list)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["finding", "number"], name="numbered_versions")
        ]

    @cached_property
    def explained(self) -> findings.Finding:
        return msgspec.json.decode(self.working, type=findings.Finding)
