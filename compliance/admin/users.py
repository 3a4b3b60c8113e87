"""Administrators invite users, reset passwords and issue tokens."""

from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.models import User
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.core.paginator import Paginator
from django.db.models import F
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django_otp.plugins.otp_totp.models import TOTPDevice

from compliance import clock
from compliance.access import users
from compliance.access.actors import Actor, actor_of
from compliance.access.models import Account, Role, Token
from compliance.admin.site import crumb, page
from compliance.directory import Participant
from compliance.events.catalogue import EVENT_TYPES, STEP_TYPES
from compliance.intake.admission import OFFICERS_ONLY
from compliance.spreadsheets import rows_of


class AccountForm(forms.Form):
    username = forms.CharField(
        label="User name", max_length=150, validators=[UnicodeUsernameValidator()]
    )
    email = forms.EmailField(label="E-mail", required=False)
    role = forms.ChoiceField(
        choices=Role.choices,
        initial=Role.OFFICER,
        help_text="An approver is an officer who can also approve large "
        "amounts. An auditor only reads.",
    )
    participant = forms.ModelChoiceField(
        Participant.objects.order_by("name"),
        required=False,
        empty_label="—",
        help_text="Only for a participant's user.",
    )
    event_types = forms.MultipleChoiceField(
        label="For a data feed: what it may record",
        required=False,
        widget=forms.CheckboxSelectMultiple,
        choices=[
            (name, each.title)
            for name, each in EVENT_TYPES.items()
            if name not in (*STEP_TYPES, *OFFICERS_ONLY)
        ],
    )

    def clean_username(self) -> str:
        name: str = self.cleaned_data["username"]
        if (
            not self.fields["username"].disabled
            and User.objects.filter(username__iexact=name).exists()
        ):
            raise forms.ValidationError("That name is taken.")
        return name

    def clean(self) -> None:
        role, participant = self.cleaned_data.get("role"), self.cleaned_data.get("participant")
        if (role == Role.PARTICIPANT) != bool(participant):
            self.add_error(
                "participant", "Choose a participant for a participant's user, and for nobody else."
            )

    @property
    def account(self) -> dict[str, Any]:
        given = self.cleaned_data
        return {
            "role": given["role"],
            "participant": given["participant"].pk if given["participant"] else "",
            "event_types": given["event_types"] if given["role"] == Role.FEED else [],
        }


def listing(request: HttpRequest) -> HttpResponse:
    everyone = User.objects.select_related("account").order_by("-is_active", "username")
    return page(
        request,
        "access/users.html",
        "Users",
        export=lambda: rows_of(
            everyone.annotate(role=F("account__role"), participant=F("account__participant")),
            {
                "User": "username",
                "Role": "role",
                "Participant": "participant",
                "E-mail": "email",
                "Active": "is_active",
                "Last signed in": "last_login",
            },
        ),
        listing=Paginator(everyone, 100).get_page(request.GET.get("page")),
    )


def invite(request: HttpRequest) -> HttpResponse:
    form = AccountForm(request.POST or None)
    if not form.is_valid():
        return page(
            request, "access/invite.html", "Invite a user", [crumb("Users", "users")], form=form
        )
    user = users.create(
        form.cleaned_data["username"], email=form.cleaned_data["email"], **form.account
    )
    if form.account["role"] != Role.FEED:
        _send_link(request, user)
    return redirect("user", user.pk)


def detail(request: HttpRequest, user_id: int) -> HttpResponse:
    user = get_object_or_404(User, pk=user_id)
    action = request.POST.get("action")
    actor = Actor.of(User(pk=user.pk, is_superuser=user.is_superuser))
    initial = {"username": user.username, "email": user.email}
    account = (
        {"role": actor.role, "participant": actor.participant, "event_types": actor.event_types}
        if actor
        else {}
    )
    form = AccountForm(request.POST if action == "save" else None, initial=initial | account)
    form.fields["username"].disabled = True
    # Nobody can lock the last administrator out, since none can demote themselves.
    form.fields["role"].disabled = own = user == actor_of(request).user
    secret = None
    if action == "token":
        secret = Token.issue(
            user,
            " ".join(request.POST.get("name", "").replace("\0", "").split())[:100] or "Token",
            clock.now(),
        )
    elif form.is_valid():
        Account.objects.update_or_create(user=user, defaults=form.account)
        User.objects.filter(pk=user.pk).update(email=form.cleaned_data["email"])
        messages.success(request, "Saved.")
        return redirect("user", user.pk)
    elif action and action != "save":
        _act(request, user, action, own)
        return redirect("user", user.pk)
    return page(
        request,
        "access/user.html",
        user.username,
        [crumb("Users", "users")],
        person=user,
        form=form,
        own=own,
        secret=secret,
        tokens=user.tokens.order_by("-pk"),
        two_step=TOTPDevice.objects.filter(user=user, confirmed=True).exists(),
    )


def _act(request: HttpRequest, user: User, action: str, own: bool) -> None:
    if action == "password" and not own:
        _send_link(request, user)
    elif action == "two-step":
        TOTPDevice.objects.filter(user=user).delete()
        messages.success(request, "The authenticator is removed.")
    elif action == "active" and not own:
        User.objects.filter(pk=user.pk).update(is_active=not user.is_active)
    elif action.removeprefix("revoke-").isdecimal():
        user.tokens.filter(pk=action.removeprefix("revoke-"), revoked_at=None).update(
            revoked_at=clock.now()
        )
        messages.success(request, "The token is revoked.")


def _send_link(request: HttpRequest, user: User) -> None:
    link = request.build_absolute_uri(users.send_password_link(user, clock.now()))
    sent = f"It was also e-mailed to {user.email}." if user.email else "Pass it on yourself."
    messages.success(request, f"{user.username} can choose a password at {link} {sent}")
