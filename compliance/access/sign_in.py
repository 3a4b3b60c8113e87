"""Signing in, the second step, and passwords."""

from base64 import b32encode
from typing import Any

import django_otp
import segno
from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import views
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.utils.http import url_has_allowed_host_and_scheme
from django_otp.plugins.otp_totp.models import TOTPDevice

from compliance.access.actors import actor_of

sign_in = views.LoginView.as_view(template_name="access/sign_in.html")
sign_out = views.LogoutView.as_view(next_page="sign-in")
change_password = views.PasswordChangeView.as_view(
    template_name="access/password.html",
    success_url=reverse_lazy("home"),
    title="Change your password",
)
set_password = views.PasswordResetConfirmView.as_view(
    template_name="access/password.html",
    success_url=reverse_lazy("sign-in"),
    title="Choose your password",
)


def home(request: HttpRequest) -> HttpResponse:
    return redirect("admin:index" if actor_of(request).is_staff else "portal")


class CodeForm(forms.Form):
    code = forms.CharField(
        label="Six-digit code",
        max_length=12,
        widget=forms.TextInput(
            {"autocomplete": "one-time-code", "inputmode": "numeric", "autofocus": True}
        ),
    )


@transaction.atomic
def two_step(request: HttpRequest) -> HttpResponse:
    """Asks for a code. For a user with no authenticator yet, it sets one up first."""
    user = actor_of(request).user
    devices = TOTPDevice.objects.select_for_update().filter(user=user).order_by("-confirmed", "pk")
    device = devices.first() or TOTPDevice.objects.create(
        user=user, name="Authenticator", confirmed=False
    )
    form = CodeForm(request.POST or None)
    if form.is_valid():
        if device.verify_token(form.cleaned_data["code"].replace(" ", "")):
            if not device.confirmed:
                device.confirmed = True
                device.save()
                messages.success(request, "Two-step sign-in is on.")
            django_otp.login(request, device)
            onward = request.GET.get("next", "")
            safe = onward.startswith("/") and url_has_allowed_host_and_scheme(
                onward, allowed_hosts=None
            )
            return redirect(onward if safe else "home")
        form.add_error(
            "code", "That code is not right, or came too soon after a wrong one. Try the next."
        )
    context: dict[str, Any] = {"form": form, "required": settings.REQUIRE_TOTP}
    if not device.confirmed:
        context |= {
            "image": segno.make(device.config_url).svg_data_uri(scale=4, light="#fff"),
            "key": b32encode(device.bin_key).decode(),
        }
    return render(request, "access/two_step.html", context)
