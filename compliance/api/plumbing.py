"""How the API reads and writes JSON, knows its caller, and pages."""

from typing import IO, Any

import msgspec
from rest_framework import authentication, exceptions, pagination, parsers, renderers
from rest_framework.request import Request

from compliance.events import codec

MOST_BYTES = 32 << 20


class ExactParser(parsers.BaseParser):
    """DRF's own parser reads decimals as floats."""

    media_type = "application/json"

    def parse(self, stream: IO[Any], media_type: Any = None, parser_context: Any = None) -> Any:
        body = stream.read(MOST_BYTES + 1)
        if len(body) > MOST_BYTES:
            raise exceptions.ParseError(
                f"The body is over {MOST_BYTES >> 20} MB. Send it as a file, or in batches."
            )
        try:
            return codec.from_json(body)
        except (msgspec.DecodeError, ValueError, RecursionError, ArithmeticError) as error:
            raise exceptions.ParseError(f"The body is not JSON: {error}") from None


class ExactRenderer(renderers.BaseRenderer):
    media_type = "application/json"
    format = "json"

    def render(
        self, data: Any, accepted_media_type: Any = None, renderer_context: Any = None
    ) -> bytes:
        return codec.to_json(data).encode()


class GateAuthentication(authentication.BaseAuthentication):
    """The gate has already checked the token."""

    def authenticate(self, request: Request) -> Any:
        actor = getattr(request._request, "actor", None)
        return (actor.user, None) if actor else None


class Cursor(pagination.CursorPagination):
    ordering = "pk"
    page_size = 100
    page_size_query_param = "limit"
    max_page_size = 1000

    def paginate_queryset(self, *args: Any, **kwargs: Any) -> Any:
        try:
            return super().paginate_queryset(*args, **kwargs)
        except ValueError:
            raise exceptions.NotFound(self.invalid_cursor_message) from None
