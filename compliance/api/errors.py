"""The API's one error format."""

from collections.abc import Iterator
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.views import defaults

from compliance.errors import Conflict, Refusal
from compliance.intake.problems import BadInput, Problems


def error_response(
    status: int, code: str, message: str, details: list[dict[str, Any]] | None = None
) -> JsonResponse:
    return JsonResponse(
        {"error": {"code": code, "message": message, "details": details or []}}, status=status
    )


def listed(problems: Problems) -> list[dict[str, Any]]:
    return [
        {"line": each.place.line or None, "field": each.field, "message": each.message}
        for each in problems.listed
    ]


def handle(error: Exception, context: dict[str, Any]) -> HttpResponse | None:
    # Imported here: the gate uses this module before the apps have loaded.
    from rest_framework.exceptions import APIException, ValidationError

    match error:
        case BadInput():
            return error_response(
                400, "invalid", str(error).partition(":\n")[0] + ".", listed(error.errors)
            )
        case Conflict():
            return error_response(409, "conflict", str(error))
        case Refusal():
            return error_response(422, "refused", str(error))
        case Http404():
            return _not_found()
        case ValidationError():
            return error_response(
                400, "invalid", "The request is not valid.", list(_details(error.detail))
            )
        case APIException():
            return error_response(error.status_code, error.default_code, str(error.detail))
    return None


def _details(detail: Any, field: str = "") -> Iterator[dict[str, Any]]:
    if isinstance(detail, dict):
        for name, inner in detail.items():
            yield from _details(inner, field or str(name))
    elif isinstance(detail, list):
        for inner in detail:
            yield from _details(inner, field)
    else:
        yield {"line": None, "field": field, "message": str(detail)}


def _not_found() -> HttpResponse:
    return error_response(404, "not_found", "There is no such thing, or it is not yours to see.")


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return (
        _not_found()
        if request.path.startswith("/api/")
        else defaults.page_not_found(request, exception)
    )


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if request.path.startswith("/api/"):
        return error_response(400, "invalid", "The request is too large, or is malformed.")
    return defaults.bad_request(request, exception)


def server_error(request: HttpRequest) -> HttpResponse:
    if request.path.startswith("/api/"):
        return error_response(500, "server_error", "Something went wrong, and it has been logged.")
    return defaults.server_error(request)
