"""Inviting users, and letting one back in."""

from datetime import datetime

from axes.utils import reset
from django.conf import settings
from django.contrib.auth.models import User
from django.contrib.auth.tokens import default_token_generator
from django.db.models import Q, QuerySet
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode

from compliance import outbox
from compliance.access.models import Account, Role
from compliance.directory import Participant


def create(
    name: str,
    role: str,
    email: str = "",
    participant: str = "",
    event_types: list[str] | None = None,
) -> User:
    user = User.objects.create_user(name, email)
    Account.objects.create(
        user=user, role=role, participant=participant, event_types=event_types or []
    )
    return user


def send_password_link(user: User, now: datetime) -> str:
    """The old password stops working, which also ends the user's sessions and earlier links."""
    user.set_unusable_password()
    user.save()
    reset(username=user.username)
    token = default_token_generator.make_token(user)
    path = reverse("set-password", args=[urlsafe_base64_encode(str(user.pk).encode()), token])
    if user.email:
        days = settings.PASSWORD_RESET_TIMEOUT // 86400
        body = (
            f"Your user name is {user.username}. Choose your password within "
            f"{days} days, at:\n\n{outbox.address_of(path)}"
        )
        outbox.post(
            f"password:{user.pk}:{user.password}",
            [user.email],
            "Your ICAP Ledger account",
            body,
            now,
        )
    return path


def addresses_of(participant: str) -> list[str]:
    """The participant's own address, and those of its users."""
    listed = Participant.objects.filter(pk=participant).values_list("email", flat=True)
    users = User.objects.filter(
        account__role=Role.PARTICIPANT, account__participant=participant, is_active=True
    )
    return sorted({*listed, *users.values_list("email", flat=True)} - {""})


def officers() -> QuerySet[User]:
    roles = (Role.ADMINISTRATOR, Role.APPROVER, Role.OFFICER)
    return User.objects.filter(
        Q(account__role__in=roles) | Q(account=None, is_superuser=True), is_active=True
    ).order_by("username")
