import hashlib
import secrets
from datetime import datetime

from django.conf import settings
from django.contrib.auth.models import User
from django.db import models


class Role(models.TextChoices):
    ADMINISTRATOR = "administrator"
    APPROVER = "approver"
    OFFICER = "officer"
    AUDITOR = "auditor"
    PARTICIPANT = "participant", "Participant's user"
    FEED = "feed", "Data feed"


class Account(models.Model):
    """A superuser with no account is an administrator. Any other user with none can do nothing."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="account")
    role = models.TextField(choices=Role.choices)
    participant = models.CharField(max_length=100, blank=True, db_index=True)
    event_types = models.JSONField(default=list)

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=models.Q(role="participant") ^ models.Q(participant=""),
                name="only_participants_have_one",
            )
        ]


class Token(models.Model):
    """Only its hash is kept. It is random and long, so a fast hash is enough."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="tokens")
    name = models.TextField()
    digest = models.CharField(max_length=64, unique=True)
    issued_at = models.DateTimeField()
    revoked_at = models.DateTimeField(null=True)

    @classmethod
    def issue(cls, user: User, name: str, now: datetime) -> str:
        secret = f"icap_{secrets.token_urlsafe(32)}"
        cls.objects.create(user=user, name=name, digest=_digest(secret), issued_at=now)
        return secret

    @classmethod
    def user_of(cls, secret: str) -> User | None:
        live = cls.objects.filter(digest=_digest(secret), revoked_at=None, user__is_active=True)
        token = live.select_related("user__account").first()
        return token.user if token else None


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()
