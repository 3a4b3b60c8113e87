"""E-mail is written here with the step that causes it, and sent until a server takes it."""

import hashlib
import logging
from collections.abc import Sequence
from datetime import datetime, timedelta

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import models

logger = logging.getLogger(__name__)
LONGEST_PAUSE = timedelta(minutes=30)


class Mail(models.Model):
    # What it is about, hashed, so that a repeated task writes no second copy.
    key = models.CharField(max_length=64, unique=True)
    to = models.JSONField()
    subject = models.TextField()
    body = models.TextField()
    written_at = models.DateTimeField()
    next_try = models.DateTimeField(null=True, db_index=True)
    tries = models.IntegerField(default=0)
    sent_at = models.DateTimeField(null=True)
    error = models.TextField(blank=True)

    class Meta:
        verbose_name = "e-mail"


def address_of(path: str) -> str:
    return str(settings.SITE_ADDRESS).rstrip("/") + path


def post(about: str, to: Sequence[str], subject: str, body: str, now: datetime) -> None:
    fields = {
        "to": list(to),
        "subject": " ".join(subject.split()),
        "body": body,
        "written_at": now,
        "next_try": now if to else None,
        "error": "" if to else "No e-mail address is recorded.",
    }
    Mail.objects.get_or_create(key=hashlib.sha256(about.encode()).hexdigest(), defaults=fields)


def deliver(now: datetime) -> None:
    """A worker killed between sending and saying so sends again, under the same Message-ID."""
    for mail in Mail.objects.filter(next_try__lte=now).order_by("tries", "pk")[:500]:
        pause = min(
            timedelta(seconds=settings.LEASE_SECONDS) * 2 ** min(mail.tries + 1, 10), LONGEST_PAUSE
        )
        row = Mail.objects.filter(pk=mail.pk)
        if not row.filter(tries=mail.tries, sent_at=None).update(
            tries=mail.tries + 1, next_try=now + pause
        ):
            continue
        headers = {"Message-ID": f"<{mail.key[:32]}@icap-ledger>"}
        try:
            EmailMessage(mail.subject, mail.body, to=mail.to, headers=headers).send()
        except (OSError, ValueError) as error:
            logger.warning("E-mail %s was not sent: %s", mail.pk, error)
            row.update(error=str(error) or type(error).__name__)
            if isinstance(error, ConnectionError | TimeoutError):
                return
        else:
            row.update(sent_at=now, next_try=None, error="")
