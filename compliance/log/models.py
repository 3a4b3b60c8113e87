from functools import cached_property
from typing import Any

from django.db import models
from django.urls import reverse

from compliance.events import codec
from compliance.events.base import Event
from compliance.filing import Effect
from compliance.log.chain import Checkpoint


class Head(models.Model):
    """One row. Writers lock it, so positions have no gaps and follow commit order."""

    position = models.BigIntegerField()
    hash = models.CharField(max_length=64)

    @classmethod
    def checkpoint(cls) -> Checkpoint:
        return Checkpoint(*cls.objects.values_list("position", "hash").get())


class StoredEvent(models.Model):
    """Triggers refuse every change to these rows."""

    position = models.BigIntegerField(primary_key=True)
    recorded_at = models.DateTimeField()
    author = models.TextField()
    source = models.TextField()
    line = models.IntegerField()
    version = models.SmallIntegerField()
    # A retraction is filed under the type, subject and key of what it retracts.
    type = models.TextField()
    subject = models.TextField()
    key = models.TextField()
    first_month = models.SmallIntegerField()
    last_month = models.SmallIntegerField()
    effect = models.TextField(
        choices=[
            (Effect.NEW.value, "New"),
            (Effect.CORRECTED.value, "Correction"),
            (Effect.RETRACTED.value, "Retraction"),
        ]
    )
    replaces = models.BigIntegerField(null=True)
    # Text, since jsonb would rewrite the bytes that were hashed.
    body = models.TextField()
    hash = models.CharField(max_length=64)

    class Meta:
        verbose_name = "event"
        indexes = [
            models.Index(
                fields=["type", "subject", "last_month", "first_month"], name="event_shelf"
            ),
            models.Index(fields=["key"], name="event_key"),
        ]

    def __str__(self) -> str:
        return f"Event {self.position}"

    def get_absolute_url(self) -> str:
        return reverse("admin:compliance_storedevent_change", args=[self.position])

    @cached_property
    def event(self) -> Event:
        return codec.decode(self.body, self.version, self.position)

    def exported(self) -> dict[str, Any]:
        envelope = {
            name: getattr(self, name)
            for name in (
                "position",
                "recorded_at",
                "author",
                "source",
                "line",
                "version",
                "effect",
                "replaces",
                "hash",
            )
        }
        return {**codec.from_json(codec.encode(self.event)), "log": envelope}


class Receipt(models.Model):
    """Remembers a file by the digest of its events, so that sending it again changes nothing."""

    digest = models.CharField(max_length=64, primary_key=True)
    name = models.TextField()
    author = models.TextField()
    recorded_at = models.DateTimeField()
