"""The stored log as of a position."""

from collections.abc import Collection, Iterator

from django.db.models import QuerySet

from compliance.events import codec
from compliance.events.base import Event
from compliance.filing import Change
from compliance.log.models import Head, StoredEvent
from compliance.market.calendar import ALWAYS, Span
from compliance.shelf import Filed

_PAGE = 5000


class StoredLog:
    """Positions follow commit order, so reading up to one needs no transaction to be consistent."""

    def __init__(self, position: int | None = None) -> None:
        self.position = Head.checkpoint().position if position is None else position

    def rows(self, span: Span = ALWAYS) -> QuerySet[StoredEvent]:
        rows = StoredEvent.objects.filter(position__lte=self.position)
        if span != ALWAYS:
            rows = rows.filter(first_month__lte=span.last, last_month__gte=span.first)
        return rows

    def read(
        self, event_type: type[Event], span: Span, subjects: Collection[str] | None
    ) -> Iterator[Filed]:
        rows = self.rows(span).filter(type=event_type.type_name())
        names = list(subjects or ())
        pages = [rows.filter(subject__in=names[i : i + _PAGE]) for i in range(0, len(names), _PAGE)]
        decode = codec.decode
        for page in [rows] if subjects is None else pages:
            found = sorted(page.values_list("position", "subject", "key", "body", "version"))
            for position, subject, key, body, version in found:
                yield subject, key, decode(body, version, position)

    def changes(self, after: int = 0) -> set[Change]:
        rows = self.rows().filter(position__gt=after)
        filed = rows.values_list("type", "subject", "first_month", "last_month").distinct()
        return {Change(name, subject, Span(first, last)) for name, subject, first, last in filed}

    def scan(self, after: int = 0) -> Iterator[StoredEvent]:
        while page := list(self.rows().filter(position__gt=after).order_by("position")[:_PAGE]):
            yield from page
            after = page[-1].position
