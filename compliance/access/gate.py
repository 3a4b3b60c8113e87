"""Every request passes here. A route that the permission table does not name is refused."""

from collections.abc import Mapping
from typing import Any

from django.conf import settings
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin
from django.utils.module_loading import import_string
from django_otp import user_has_device

from compliance import clock
from compliance.access import rate_limit
from compliance.access.actors import Actor
from compliance.access.models import Role, Token
from compliance.api.errors import error_response
from compliance.intake import limits
from compliance.market import words

# Stands for the roles of a route that needs no sign-in.
PUBLIC: frozenset[Role] = frozenset()
Permissions = Mapping[str, tuple[frozenset[Role], frozenset[Role]]]
API = "/api/"
_BY_TOKEN = (API, "/metrics/")
_PROBES = ("health", "ready")


class Gate(MiddlewareMixin):
    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        """Before anything reads the body."""
        length = request.headers.get("Content-Length", "")
        if length.isdecimal() and int(length) > limits.FILE_BYTES + limits.MB:
            message = f"A file is limited to {limits.FILE_BYTES // limits.MB:,} MB."
            return _refusal(request, 413, "too_large", message)
        return None

    def process_view(self, request: HttpRequest, *_: Any) -> HttpResponse | None:
        # PostgreSQL refuses a NUL in text, so nothing can be named with one.
        if "\0" in request.path or "%00" in request.META.get("QUERY_STRING", ""):
            raise Http404
        route = request.resolver_match.view_name if request.resolver_match else ""
        permissions: Permissions = import_string(settings.PERMISSIONS)
        if route not in permissions:
            raise PermissionDenied
        read, write = permissions[route]
        roles = read if request.method in ("GET", "HEAD", "OPTIONS") else write
        refusal = None
        if roles is not PUBLIC and request.path.startswith(_BY_TOKEN):
            refusal = _by_token(request, roles)
        elif roles is not PUBLIC:
            refusal = _by_session(request, route, roles)
        if route not in _PROBES and (wait := rate_limit.seconds_to_wait(request, clock.now())):
            message = f"Too many requests. Try again in {words.count(wait, 'second')}."
            refusal = _refusal(request, 429, "throttled", message)
            refusal["Retry-After"] = wait
        return refusal


def _refusal(request: HttpRequest, status: int, code: str, message: str) -> HttpResponse:
    if request.path.startswith(API):
        return error_response(status, code, message)
    return HttpResponse(message, "text/plain", status)


def _by_token(request: HttpRequest, roles: frozenset[Role]) -> HttpResponse | None:
    scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
    actor = (
        Actor.of(Token.user_of(secret.strip())) if scheme.lower() in ("bearer", "token") else None
    )
    if actor is None:
        response = error_response(
            401, "not_authenticated", "Send a valid token as: Authorization: Bearer TOKEN"
        )
        response["WWW-Authenticate"] = "Bearer"
        return response
    if actor.role not in roles:
        return error_response(403, "permission_denied", "Your role does not allow this.")
    request.actor = actor  # type: ignore[attr-defined]
    return None


def _by_session(request: HttpRequest, route: str, roles: frozenset[Role]) -> HttpResponse | None:
    if not request.user.is_authenticated:
        return redirect_to_login(request.get_full_path())
    actor = Actor.of(request.user)
    if actor is None or actor.role not in roles:
        raise PermissionDenied
    verified = getattr(request.user, "otp_device", None) is not None
    if (
        route != "two-step"
        and not verified
        and (settings.REQUIRE_TOTP or user_has_device(request.user))
    ):
        return redirect_to_login(request.get_full_path(), "two-step")
    request.actor = actor  # type: ignore[attr-defined]
    return None
